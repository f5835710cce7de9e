"""A study's ratios and its Monte Carlo samples."""

import shutil
import sys
from dataclasses import replace

import pandas as pd

from calcobs.calc.evaluate import FAILED
from calcobs.core.errors import InputError, Problem
from calcobs.core.files import write_csv, write_json, write_parquet
from calcobs.methods.discovery import load_methods
from calcobs.pipeline.plan import METHODS, RESULTS, read_order
from calcobs.studies.comparison import Comparison, comparison_of, stack
from calcobs.studies.curves import curves_of
from calcobs.studies.description import describe_study
from calcobs.studies.settings import Study
from calcobs.studies.uncertainty import sample_shard, stack_samples
from calcobs.studies.unmatched_names import unmatched_names


def ordered_study(name: str) -> Study:
    load_methods(METHODS)
    return Study.model_validate(read_order("ratios", name)["study"])


def tidy_tables() -> tuple[pd.DataFrame, pd.DataFrame]:
    folder = RESULTS / "datasets"
    return pd.read_parquet(folder / "specimens.parquet"), pd.read_parquet(
        folder / "readings.parquet"
    )


def ratios(name: str) -> None:
    study, folder = ordered_study(name), RESULTS / name
    specimens, readings = tidy_tables()
    comparisons = _comparisons(study, specimens, readings)
    try:
        table = stack([comparison.ratios(study) for comparison in comparisons])
        warnings = [
            str(Problem(cause, "config.yaml", key=f"studies.{name}.{key}"))
            for key, cause in unmatched_names(specimens, study)
        ]
    except InputError as error:  # a filter can only be checked against the data
        raise InputError(
            replace(problem, file="config.yaml", key=f"studies.{name}.{problem.key}")
            for problem in error.problems
        ) from None
    variants = [
        comparison.ratios(study.under(changes)).assign(variant=variant)
        for variant, changes in study.sensitivity.items()
        for comparison in comparisons
    ]
    variant_rows = stack(variants)
    if "variant" not in variant_rows:
        variant_rows["variant"] = pd.Series(dtype="str")
    # A method may raise under a variant alone.
    failed = stack([rows[rows["status"] == FAILED] for rows in (table, variant_rows)])
    failures = [*map(str, load_methods(METHODS)), *failed.drop_duplicates("method")["warning"]]
    description = describe_study(name, study, table, failures, warnings)
    sys.stderr.writelines(f"warning: {text}\n" for text in (*failures, *warnings))

    # Samples of an earlier setting must not outlive it.
    shutil.rmtree(folder / "samples", ignore_errors=True)
    (folder / "uncertainty.csv").unlink(missing_ok=True)
    write_parquet(folder / "ratios.parquet", table)
    write_csv(folder / "ratios.csv", table)
    write_parquet(folder / "variants.parquet", variant_rows)
    write_parquet(folder / "curves.parquet", curves_of(comparisons, study))
    write_json(folder / "study.json", description)


def samples(name: str, shard: str) -> None:
    study, folder = ordered_study(name), RESULTS / name
    table, blocks = pd.read_parquet(folder / "ratios.parquet"), []
    comparisons = _comparisons(study, *tidy_tables())
    for share, block in sample_shard(comparisons, table, study, int(shard)):
        blocks.append(block)
        print(f"{share:.0%} of this shard", file=sys.stderr, flush=True)
    write_parquet(folder / "samples" / f"{shard}.parquet", stack_samples(blocks))


def _comparisons(study: Study, specimens: pd.DataFrame, readings: pd.DataFrame) -> list[Comparison]:
    return [comparison_of(specimens, readings, study, quantity) for quantity in study.quantity]
