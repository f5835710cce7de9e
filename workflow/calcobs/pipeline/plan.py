"""The plan of a run: its checked configuration, its jobs, and what each job is made from.

The Snakefile imports this, so it imports nothing heavy.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from calcobs.core.paths import DATA
from calcobs.datasets.catalogue import dataset_files, study_datasets
from calcobs.papers.parts import PARTS, Part
from calcobs.pipeline import fingerprints
from calcobs.pipeline.fingerprints import Hashes, hashes, refuse_changes
from calcobs.pipeline.workers import WORKERS, Request

Wildcards = Mapping[str, str]


class JobId(NamedTuple):
    """A rule, under the name that calcobs gives it, and the values of its wildcards."""

    rule: str
    wildcards: dict[str, str]

    @property
    def name(self) -> str:
        """Such as `samples.deflection.0`."""
        return ".".join([self.rule, *self.wildcards.values()])

    def __str__(self) -> str:
        return self.name.replace(".", " ")


@dataclass(frozen=True)
class Plan:
    """The study folder as it was when the run began. It can be stored as JSON.

    Attributes:
        config: `remote`, `papers` and `studies`, each study with all its defaults.
        config_files: The hashes of the files that the configuration came from.
        sources: For each study, what `checking.sources_of` found.
        dataset_files: The hashes of the datasets' files, and of the folders that hold the user's.
        users_files: The hashes of the files in methods/, and of plug-ins.
        layers: The hash of each part of the package.
        installed: The hashes of calcobs as a whole, and of the installed libraries.
    """

    config: dict[str, Any]
    config_files: Hashes
    sources: dict[str, dict[str, Any]]
    dataset_files: Hashes
    users_files: Hashes
    layers: dict[str, str]
    installed: dict[str, str]

    @property
    def studies(self) -> dict[str, Any]:
        """Each study's settings, by its name. This is public: users' Snakefiles read it."""
        return dict(self.config["studies"])

    @property
    def parts(self) -> dict[str, Part]:
        """The parts of the papers, if the configuration asks for the papers."""
        return dict(PARTS) if self.config["papers"] else {}

    def shards(self, study: str) -> range:
        return range((self.studies[study].get("uncertainty") or {}).get("shards", 0))

    def jobs(self) -> Iterator[JobId]:
        """Every job of a whole run."""
        yield JobId("datasets", {})
        for study in self.studies:
            yield from self.jobs_of(study)
        for part in self.parts:
            yield JobId("paper", {"part": part})
        if self.parts:
            yield JobId("ledger", {})
        yield JobId("report", {})

    def jobs_of(self, study: str) -> Iterator[JobId]:
        yield JobId("ratios", {"study": study})
        for shard in self.shards(study):
            yield JobId("samples", {"study": study, "shard": str(shard)})
        yield JobId("summarise", {"study": study})

    def undeclared_methods(self, job: JobId) -> list[str]:
        """The user's methods that make the job run every time, since they may read anything."""
        return self.sources[job.wildcards["study"]]["undeclared"] if job.rule == "ratios" else []

    # The rules' params. Each takes a job's wildcards, and gives a dict. A param has the name of its
    # method, so that a receipt can be checked without Snakemake. Those named `..._files` hold the
    # hashes of files that may not change while the job runs.

    def software(self, wildcards: Wildcards) -> dict[str, str]:
        return self.installed

    def data_files(self, wildcards: Wildcards) -> Hashes:
        return self.dataset_files

    def downloads(self, wildcards: Wildcards) -> dict[str, bool]:
        """The public databases need no hashes here, since their dataset.yaml pins each file."""
        return {"remote": self.config["remote"]}

    def settings(self, wildcards: Wildcards) -> dict[str, Any]:
        """Those of the job's study, or the whole configuration if the job has no study."""
        study = wildcards.get("study")
        return dict(self.studies[study] if study else self.config)

    def methods(self, wildcards: Wildcards) -> dict[str, str | None]:
        """What is registered of the study's methods. If one is the user's, also all the user's
        files, since any of those may call or alter another."""
        sources = self.sources[wildcards["study"]]
        files = self.users_files if sources["users_methods"] else {}
        return {"the list of methods": sources["methods"], **files}

    def study_files(self, wildcards: Wildcards) -> Hashes:
        """The files that a study reads besides the datasets."""
        return dict(self.sources[wildcards["study"]]["files"])

    def all_files(self, wildcards: Wildcards) -> Hashes:
        """The files of all datasets and studies."""
        of_studies = (sources["files"].items() for sources in self.sources.values())
        return self.dataset_files | {name: known for each in of_studies for name, known in each}

    def users_code(self, wildcards: Wildcards) -> Hashes:
        return self.users_files


def make_plan(overrides: Mapping[str, Any], configfiles: Sequence[str] = ()) -> Plan:
    """Plan a run in the current folder, and write nothing. Raises InputError with every fault.

    `overrides` is Snakemake's `config`, and `configfiles` are the files that it came from.
    """
    config_files = hashes(["config.yaml", *configfiles])
    users_files, layers = hashes(fingerprints.users_files()), fingerprints.layers()
    datasets = study_datasets(Path())
    # A folder's hash is of its names, so a dataset or a file that comes later is noticed.
    own_folders = [DATA, *(folder for folder in datasets.values() if not folder.is_absolute())]
    data = [file for folder in datasets.values() for file in dataset_files(folder)]
    # The check runs the user's files, and must not do that in Snakemake's own process.
    arguments = dict(overrides), list(configfiles), list(datasets), users_files
    checked = WORKERS.ask(
        Request("The check of config.yaml", "checking:check", arguments, bool(users_files))
    )
    refuse_changes(config_files)
    return Plan(
        config=checked["config"],
        config_files=config_files,
        sources=checked["sources"],
        dataset_files=hashes([*data, *own_folders]),
        users_files=users_files,
        layers=layers,
        installed={
            "calcobs": fingerprints.digest([layers, fingerprints.rules()]),
            "Python or an installed package": fingerprints.libraries(),
        },
    )
