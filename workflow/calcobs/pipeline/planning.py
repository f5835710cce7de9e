"""Making a run's plan. The Snakefile does that on every run, so this imports nothing heavy.

Which studies have data, and which tests each takes, is known only once the datasets are read. So
that, and the few files of the studies with no data, come before Snakemake's jobs.
"""

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from calcobs.core.paths import DATA, METHODS, RESULTS
from calcobs.datasets.catalogue import dataset_files, study_datasets
from calcobs.papers.parts import PARTS
from calcobs.pipeline import fingerprints
from calcobs.pipeline.fingerprints import Hashes, changed, code, digest, hashes
from calcobs.pipeline.plan import Plan, record_of, refuse_changes
from calcobs.pipeline.workers import WORKERS

# They do not change what a method gives at a point.
_NO_INPUT_OF_METHODS = ("title", "methods", "sensitivity", "uncertainty")


class Planner:
    """`overrides` is Snakemake's `config`, and `configfiles` are the files that it came from."""

    def __init__(
        self, overrides: Mapping[str, Any], configfiles: Sequence[str], cores: int
    ) -> None:
        # Planning's steps are short, and each further worker costs its imports.
        self._cores = WORKERS.at_first = min(cores, os.cpu_count() or 1, 4)
        self._earlier, self._folders = Plan.read(), study_datasets(Path())
        self._libraries, self._users = fingerprints.libraries(), hashes(fingerprints.users_files())
        self._importable = fingerprints.importable() if self._users else []
        self.plan = Plan(layers=fingerprints.layers())
        self._check(overrides, hashes(["config.yaml", *configfiles]))

    def make(self, dry: bool) -> Plan:
        """A dry run writes nothing."""
        plan, data = self.plan, self._data_files()
        self._add("datasets", [plan.config["remote"], [*self._folders]], inputs=data)
        datasets_read = plan.is_current("datasets")
        if not (datasets_read or dry):
            plan.write()
            WORKERS.run("datasets")
        with ThreadPoolExecutor(self._cores) as threads:
            if datasets_read or not dry:
                surveys = threads.map(lambda name: self._survey(name, dry), plan.studies)
                plan.surveys = dict(zip(plan.studies, surveys, strict=True))
            for name in plan.studies:
                self._add_study(name)
            self._add_papers()
            self._add_report(data)
            if not dry:
                plan.write()
                list(threads.map(self._write_if_empty, plan.studies))
        return plan

    def _basis(self, rule: str, *facts: object) -> str:
        return digest([facts, code(rule, self.plan.layers), self._libraries])

    def _add(
        self,
        job: str,
        facts: object = None,
        needs: Sequence[str] = (),
        inputs: Hashes | None = None,
    ) -> str:
        self.plan.fingerprints[job] = self._basis(job.partition(".")[0], facts, inputs)
        self.plan.needs[job], self.plan.inputs[job] = list(needs), inputs or {}
        return job

    def _check(self, overrides: Mapping[str, Any], files: Hashes) -> None:
        """Checking imports every method, which an idle run is spared."""
        given = repr(overrides), files, [*self._folders], self._users, self._importable
        basis, checked = self._basis("ratios", given), self._earlier.checked
        known = checked.get("basis") == basis and not checked["not_loaded"]
        if not known or changed(checked["read"] | checked["predictions"]):
            checked = WORKERS.ask("check", overrides, [*files][1:], [*self._folders])
            refuse_changes(files)
        self.plan.checked = checked | {"basis": basis, "files": files}

    def _data_files(self) -> Hashes:
        return hashes(path for folder in self._folders.values() for path in dataset_files(folder))

    def _survey(self, name: str, dry: bool) -> dict[str, Any]:
        study, units = self.plan.studies[name], self.plan.checked["units"][name]
        basis = self._basis("ratios", study, units, record_of("datasets")["files"])
        if (earlier := self._earlier.surveys.get(name, {})).get("basis") == basis:
            return earlier
        return {} if dry else WORKERS.ask("survey", name, study) | {"basis": basis}

    def _add_study(self, name: str) -> None:
        """Each of the user's methods rests on all the user's files, since any may call or alter
        another. A built-in method rests on none."""
        plan, checked, study = self.plan, self.plan.checked, self.plan.studies[name]
        survey, own = plan.surveys.get(name, {}), checked["sources"][name]
        inputs = {f: h for f, h in self._users.items() if own and f.endswith(".py")}
        inputs |= {file: checked["predictions"][file] for file in checked["predicted"][name]}

        settings = {key: value for key, value in study.items() if key not in _NO_INPUT_OF_METHODS}
        built_in = self._basis("ratios", settings, survey.get("tests"))
        users = digest([built_in, self._users, checked["read"], self._importable])
        plan.method_bases[name] = dict.fromkeys(own, users) | {"": built_in}

        found = [survey.get("warnings"), checked["not_loaded"], checked["methods"][name]]
        facts = [study, found, plan.method_bases[name]]
        ratios = self._add(f"ratios.{name}", facts, inputs=inputs)
        # Whoever deletes a result, or forces its job, wants it calculated anew.
        if not (plan.has_same_inputs(ratios) or changed(record_of(ratios).get("files", {}))):
            plan.may_reuse.append(name)
        samples = [
            self._add(f"samples.{name}.{shard}", facts, [ratios], inputs)
            for shard in plan.shards(name)
        ]
        self._add(f"summarise.{name}", needs=[ratios, *samples])

    def _add_papers(self) -> None:
        if self.plan.config["papers"]:
            for name, part in PARTS.items():
                self._add(f"paper.{name}", needs=["datasets"] if part.reads_datasets else [])
            self._add("ledger", needs=[f"paper.{name}" for name in PARTS])

    def _add_report(self, data: Hashes) -> None:
        plan, checked = self.plan, self.plan.checked
        plan.provenance = {f: h for f, h in self._users.items() if Path(f).is_relative_to(METHODS)}
        plan.provenance |= checked["predictions"]
        # A folder's hash is of its names, so a dataset or a file that comes later is noticed.
        own = [folder for folder in self._folders.values() if not folder.is_absolute()]
        inputs = data | hashes([DATA, *own]) | checked["read"] | checked["predictions"]
        self._add("report", [plan.config, plan.provenance], [*plan.needs], inputs)

    def _write_if_empty(self, name: str) -> None:
        jobs = [f"ratios.{name}", f"summarise.{name}"]
        if name not in self.plan.with_data and self.plan.stale(jobs):
            for job in jobs:
                WORKERS.run(job, log="plan")
            (RESULTS / name / "figures/.snakemake_timestamp").touch()  # how it dates a folder
