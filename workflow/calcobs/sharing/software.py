"""The software in a study's archive: calcobs as a wheel, and the versions of all that it needs."""

import ast
import base64
import hashlib
import io
from collections.abc import Iterable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from zipfile import ZipFile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import calcobs
from calcobs.core.paths import BUNDLED, PACKAGE
from calcobs.pipeline.fingerprints import files_in, with_contents
from calcobs.sharing.archive import Contents, add_member

WHEEL = f"calcobs-{calcobs.__version__}-py3-none-any.whl"
# What an installed calcobs carries besides its datasets, as in pyproject.toml.
WORKFLOW_FILES = (
    *("Snakefile", "config.yaml", "profiles"),
    *("workflow/report", "workflow/rules", "workflow/profiles"),
)


def software_files(bundled_data: Iterable[Path], users_code: Iterable[Path]) -> Contents:
    """The files from which pip makes an environment like this one.

    Args:
        bundled_data: The files of the bundled datasets that the wheel is to carry.
        users_code: The user's Python files, whose imports are installed too.
    """
    further = sorted(_imported_packages(users_code) | _plug_ins())
    versions = _versions_needed([*_own_requirements(), *map(Requirement, further)])
    # As constraints, since another operating system needs only some of them, and a few more.
    pins = "".join(f"{name}=={version}\n" for name, version in sorted(versions.items()))
    return {
        WHEEL: _wheel(bundled_data),
        "constraints.txt": pins.encode(),
        "requirements.txt": "\n".join(["-c constraints.txt", f"./{WHEEL}", *further, ""]).encode(),
    }


def _own_requirements() -> list[Requirement]:
    every = map(Requirement, metadata.requires("calcobs") or ())
    return [each for each in every if "extra" not in str(each.marker)]


def _imported_packages(files: Iterable[Path]) -> set[str]:
    """The installed packages that these files import."""
    modules = set()
    for file in files:
        with suppress(SyntaxError, ValueError):
            for node in ast.walk(ast.parse(file.read_bytes())):
                if isinstance(node, ast.Import):
                    modules |= {alias.name for alias in node.names}
                elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                    modules.add(node.module)
    tops = {module.partition(".")[0] for module in modules} - {"calcobs"}
    providers = metadata.packages_distributions() if tops else {}
    return {package for top in tops for package in providers.get(top, ())}


def _plug_ins() -> set[str]:
    entries = metadata.entry_points(group="calcobs.methods")
    return {entry.dist.name for entry in entries if entry.dist}


def _versions_needed(wanted: list[Requirement]) -> dict[str, str]:
    """The installed version of each of these packages, and of all that they need in turn."""
    versions: dict[str, str] = {}
    visited = set()
    while wanted:
        requirement = wanted.pop()
        name, extras = canonicalize_name(requirement.name), frozenset({"", *requirement.extras})
        if name == "calcobs" or (name, extras) in visited:
            continue
        visited.add((name, extras))
        with suppress(metadata.PackageNotFoundError):  # one that this system does not need
            package = metadata.distribution(name)
            versions[name] = package.version
            for needed in map(Requirement, package.requires or ()):
                if not needed.marker or any(needed.marker.evaluate({"extra": e}) for e in extras):
                    wanted.append(needed)
    return versions


def _wheel(bundled_data: Iterable[Path]) -> bytes:
    """The running calcobs as a wheel. An installed copy has no sources for a build tool."""
    code = [path for path in files_in(PACKAGE) if not path.is_relative_to(PACKAGE / "_bundled")]
    workflow = with_contents(BUNDLED / name for name in WORKFLOW_FILES)
    contents: Contents = {f"calcobs/{p.relative_to(PACKAGE).as_posix()}": p for p in code}
    for path in filter(Path.is_file, [*workflow, *bundled_data]):
        contents[f"calcobs/_bundled/{path.relative_to(BUNDLED).as_posix()}"] = path
    about = f"calcobs-{calcobs.__version__}.dist-info"
    contents |= {f"{about}/{name}": text.encode() for name, text in _wheel_metadata().items()}

    record = [f"{about}/RECORD,,"]
    with ZipFile(stream := io.BytesIO(), "w") as wheel:
        for name, content in contents.items():
            data = add_member(wheel, name, content)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
            record.append(f'"{name}",sha256={digest},{len(data)}')
        add_member(wheel, f"{about}/RECORD", "\n".join(record).encode())
    return stream.getvalue()


def _wheel_metadata() -> dict[str, str]:
    installed = metadata.distribution("calcobs")
    fields = [
        *("Metadata-Version: 2.1", "Name: calcobs", f"Version: {calcobs.__version__}"),
        f"Requires-Python: {installed.metadata['Requires-Python']}",
        *(f"Requires-Dist: {requirement}" for requirement in _own_requirements()),
    ]
    return {
        "METADATA": "\n".join([*fields, ""]),
        "WHEEL": "Wheel-Version: 1.0\nGenerator: calcobs\n"
        "Root-Is-Purelib: true\nTag: py3-none-any\n",
        "entry_points.txt": installed.read_text("entry_points.txt") or "",
        "licenses/LICENSE": installed.read_text("licenses/LICENSE") or "",
    }
