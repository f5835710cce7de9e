"""What the Snakefile needs to know. It is read on every run, so it imports nothing heavy.

Each job has an order in results/.plan/: its settings, and the hashes of the data and the code
that it depends on. An order is rewritten only when it changes, and is the job's input. So
Snakemake re-runs just what a change affects, even after its own records were deleted.
"""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import write_text
from calcobs.core.yaml_files import read_yaml
from calcobs.datasets.catalogue import bundled_root, dataset_files, dataset_folders
from calcobs.papers.parts import PARTS
from calcobs.pipeline import fingerprints

RESULTS = Path("results")
ORDERS = RESULTS / ".plan"
METHODS = Path("methods")
DATA = Path("data", "experiments")

_LISTED_FILE = re.compile(r'^ *"(?:csv|png|pdf)": "(.+)",?$', re.MULTILINE)
_CALCULATION = ("core", "tables", "mechanics", "methods", "calc", "pipeline")
_PRESENTATION = ("statistics", "report")


def datasets(folder: Path = Path()) -> dict[str, Path]:
    """The bundled datasets and the study folder's own, which replace them by name."""
    return dataset_folders([bundled_root(), folder / DATA])


def is_bundled(dataset: Path) -> bool:
    return dataset.resolve().parent == bundled_root().resolve()


def order_file(*name: str) -> Path:
    return ORDERS / f"{'.'.join(name)}.json"


def read_order(*name: str) -> Any:
    return json.loads(order_file(*name).read_text(encoding="utf-8"))


class Plan:
    """The plan for the study folder that is the working directory."""

    def __init__(self, overrides: Mapping[str, Any], on_node: bool = False) -> None:
        """`overrides` is Snakemake's `config`: whatever --config and --configfile gave.

        A cluster's node reads the Snakefile again for each job, perhaps hours later. It keeps to
        the orders that the run began with, or an edit meanwhile would mix two configurations.
        """
        self._report_before = _report_time()
        config = read_order("report")["config"] if on_node else _write_orders(overrides)
        self.studies: dict[str, Any] = config["studies"]
        self.remote: bool = config["remote"]
        self.parts = PARTS if config["papers"] else {}

    def has_made_report(self) -> bool:
        """A run that was asked for one table leaves an older report as it is."""
        return self._report_before != _report_time()

    def shards(self, study: str) -> range:
        return range((self.studies[study].get("uncertainty") or {}).get("shards", 0))


def _report_time() -> int | None:
    report = RESULTS / "report.html"
    return report.stat().st_mtime_ns if report.exists() else None


def _write_orders(overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the checked configuration."""
    folders = datasets()
    methods = fingerprints.users_methods(METHODS)
    config = _checked(_merged(read_yaml(Path("config.yaml")), overrides), [*folders], methods)
    data = {name: fingerprints.fingerprint(dataset_files(f), f) for name, f in folders.items()}
    _order(["datasets"], {"remote": config["remote"], "data": data}, "datasets")
    for name, study in config["studies"].items():
        _order(["ratios", name], {"study": study, "methods": methods}, "datasets", "studies")
        _order(["summary", name], {}, *_PRESENTATION)
    _order(["papers"], {}, "papers", "report")
    _order(["report"], {"config": config}, *_PRESENTATION)
    _drop_broken_manifests()
    return config


def _drop_broken_manifests() -> None:
    """Snakemake knows figures only by their manifest, so one that is deleted takes it along."""
    for manifest in (*RESULTS.glob("papers/*.json"), *RESULTS.glob("*/figures.json")):
        listed = _LISTED_FILE.findall(manifest.read_text(encoding="utf-8"))
        if not all((manifest.parent / name).exists() for name in listed):
            manifest.unlink()


def _merged(content: object, overrides: object) -> object:
    if overrides in ("true", "false"):  # --config knows only True and False
        return overrides == "true"
    if not (isinstance(content, dict) and isinstance(overrides, Mapping)):
        return overrides if overrides != {} else content
    return content | {key: _merged(content.get(key), value) for key, value in overrides.items()}


def _checked(content: object, datasets: list[str], methods: str) -> dict[str, Any]:
    """The config with its defaults. Checking imports every method, so an idle run reuses it."""
    basis = _with_code(
        {"given": repr(content), "datasets": datasets, "methods": methods}, "studies"
    )
    try:
        known = read_order("config")
        if known["basis"] == basis:
            return dict(known["config"])
    except (OSError, ValueError, KeyError):
        pass  # no earlier run

    from calcobs.methods.discovery import load_methods
    from calcobs.pipeline.config import read_config

    not_loaded: list[Problem] = load_methods(METHODS)
    try:
        config = read_config(content, datasets)
    except InputError as error:
        raise InputError([*not_loaded, *error.problems]) from None
    resolved = {name: config.study(name) for name in config.studies}
    studies = {name: s.model_dump() | {"kind": s.member} for name, s in resolved.items()}
    checked = {"remote": config.remote, "papers": config.papers, "studies": studies}
    write_text(order_file("config"), json.dumps({"basis": basis, "config": checked}))
    return checked


def _with_code(content: dict[str, Any], *layers: str) -> dict[str, Any]:
    code = {name: fingerprints.layer(name) for name in (*_CALCULATION, *layers)}
    return content | {"code": code, "libraries": fingerprints.libraries()}


def _order(name: list[str], content: dict[str, Any], *layers: str) -> None:
    path, text = order_file(*name), json.dumps(_with_code(content, *layers), indent=1)
    if not path.is_file() or path.read_text(encoding="utf-8", errors="replace") != text:
        write_text(path, text)
