"""What must hold before a run is handed to a cluster."""

import sys
from importlib.util import find_spec
from pathlib import Path

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from calcobs.core.errors import InputError, Problem
from calcobs.core.paths import BUNDLED

_BUILT_IN_EXECUTORS = ("local", "dryrun", "touch")
# Snakemake writes a job's command for a shell, and quotes these paths badly or not at all.
_NOT_IN_PYTHONS_PATH = " \t\n$`\\\"'&;|<>()"
_NOT_IN_STUDYS_PATH = '\n$`\\"'


def find_profile(name: str, study: Path) -> str:
    """The profile's file or folder: as Snakemake finds it, or else the one that calcobs ships."""
    from snakemake.cli import get_profile_dir

    if name == "none":
        return name
    for place in name, study / name, BUNDLED / "workflow" / "profiles" / name:
        # Snakemake would look for "folder/" inside that folder.
        if found := get_profile_dir(str(Path(place).expanduser())):
            folder, file = (Path(path).resolve() for path in found)
            _check_executor(file, study)
            return str(file if Path(place).is_file() else folder)
    raise InputError(
        f"--cluster {name}: there is no such profile. Give slurm, or the name, folder or file of a "
        "Snakemake profile"
    )


def _check_executor(profile: Path, study: Path) -> None:
    try:
        executor = str(YAML(typ="safe").load(profile.read_bytes()).get("executor", "local"))
    except (YAMLError, AttributeError):  # Snakemake says what is wrong with it
        return
    if executor in _BUILT_IN_EXECUTORS or executor.startswith("?"):  # or a template decides
        return
    package = f"snakemake-executor-plugin-{executor}"
    if not find_spec(package.replace("-", "_")):
        cause = f"the executor {executor} needs its plug-in: pip install {package}"
        raise InputError(Problem(cause, str(profile)))
    # Slurm's plug-in puts the whole command, with its quotes, in quotes again.
    in_study = _NOT_IN_STUDYS_PATH + "'" * (executor == "slurm")
    for path, barred in (Path(sys.executable), _NOT_IN_PYTHONS_PATH), (study.resolve(), in_study):
        if found := [character for character in path.as_posix() if character in barred]:
            cause = f"a cluster's job cannot take {found[0]!r} in a path; move it to a plainer one"
            raise InputError(Problem(cause, str(path)))
