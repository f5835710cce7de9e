#!/usr/bin/env bash
# Tries this checkout on Windows Python under Wine, and compares its results with those of Linux.
#
#     apt-get install wine wine64 binutils-mingw-w64-x86-64
#     scripts/try_windows.sh FOLDER                       # every trial in scripts/windows
#     scripts/try_windows.sh FOLDER -k "add and console"  # some of them: pytest takes the rest
#
# It also needs micromamba, and `python` and `uv` from the environment that `make test` builds.
# FOLDER holds Wine's drive C: and Windows Python, and a later call reuses them. The trials' own
# folders stay in FOLDER/wine/drive_c/trials until the next call.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:?Name a folder for Wine and Windows Python.}"
folder=$(realpath "$1")
shift

version=3.11 # the oldest Python that calcobs supports
export WINEPREFIX=$folder/wine WINEDEBUG=-all LC_ALL=C.UTF-8
# NumPy needs Microsoft's own C library, which comes with conda-forge's Python. The other two
# settings keep Wine from offering to download .NET and a browser.
export WINEDLLOVERRIDES='ucrtbase=n,b;mscoree=;mshtml='
unset PYTHONPATH PYTHONUTF8 PYTHONIOENCODING CALCOBS_CACHE

# Windows Python refuses some of Linux's files as its standard streams, but it takes any pipe.
windows() { true | wine "$@" 2>&1 | cat; }

start_wine() {
    mkdir -p "$WINEPREFIX"
    wineserver --persistent
    trap 'wineserver --kill' EXIT # only the programs of this WINEPREFIX
    wine wineboot </dev/null >"$folder/wine.log" 2>&1
    windows winecfg -v win10
}

# Wheels written in Rust take random bytes from a library that Wine 8 lacks. This one has no code,
# and passes the call on to the older function that does the same.
add_missing_library() {
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -e "$library" ] && return
    printf '%s\n' 'LIBRARY bcryptprimitives.dll' EXPORTS \
        'ProcessPrng = advapi32.SystemFunction036' >"$folder/forward.def"
    x86_64-w64-mingw32-as -o "$folder/empty.o" /dev/null
    x86_64-w64-mingw32-ld --shared -e 0 -o "$library" "$folder/empty.o" "$folder/forward.def"
}

install_python() {
    [ -e "$folder/python/python.exe" ] && return
    micromamba create --yes --quiet --prefix "$folder/python" --platform win-64 \
        --override-channels --channel conda-forge "python=$version"
    rm -rf "$folder/python/lib" # Linux's place for pip, which Windows cannot tell from Lib
}

# A user's folder often has a space and letters beyond ASCII. Windows' code page here lacks ė.
make_environment() {
    local environment='C:\Eglė Žukaitė\venv' on_linux="$WINEPREFIX/drive_c/Eglė Žukaitė/venv"
    [ -e "$on_linux/Scripts/pip.exe" ] || windows "$folder/python/python.exe" -m venv "$environment"
    # The wheels are fetched from Linux, so that pip under Wine needs no network.
    uv pip install --quiet --python-platform x86_64-pc-windows-msvc --python-version $version \
        --target "$on_linux/Lib/site-packages" --compile-bytecode \
        --constraints "$checkout/constraints.txt" -r "$checkout/pyproject.toml" hatchling
    export WINEPATH="$environment\\Scripts"
}

start_wine
add_missing_library
install_python
make_environment
python -m pytest "$checkout/scripts/windows" --import-mode=prepend -p no:cacheprovider --verbose \
    --basetemp "$WINEPREFIX/drive_c/trials" --durations 5 "$@"
