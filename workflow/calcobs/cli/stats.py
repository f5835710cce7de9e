"""`calcobs stats`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from calcobs.cli import file_options as reading
from calcobs.statistics.conventions import PRACTICAL_MARGIN


def stats(
    file: reading.File,
    calculated: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="In place of x_calc. Repeat it for each method."),
    ] = None,
    observed: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="In place of x_obs.")
    ] = None,
    programme: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The column that names the test programme.")
    ] = None,
    specimen: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The column of the specimens' marks.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write all tables, the figures and a Word file there."),
    ] = None,
    group_by: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN[=EDGES]", help="Such as failure_mode, or slenderness=20,40."),
    ] = None,
    band_by: Annotated[
        str, typer.Option(metavar="COLUMN", help="The column of numbers that the bands are of.")
    ] = "rho_pct",
    bands: Annotated[
        str | None,
        typer.Option(metavar="EDGES", help="In that column's unit. Those of rho_pct are 0.5,1.0."),
    ] = None,
    practical_margin: Annotated[
        float, typer.Option(help="Errors that differ by less are practically the same.")
    ] = PRACTICAL_MARGIN,
    ratio: Annotated[
        str, typer.Option(metavar="DIRECTION", help="Or observed/calculated, which turns it.")
    ] = "calculated/observed",
    trends: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Give trends against it too. Repeat it for each."),
    ] = None,
    safety: Annotated[
        bool, typer.Option("--safety", help="Give the safety table of a resistance.")
    ] = False,
    safety_option: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE",
            help="v_rt, alpha_r, beta or demerit_scale, such as beta=4.3. It implies --safety.",
        ),
    ] = None,
    featured: Annotated[
        list[str] | None,
        typer.Option(metavar="METHOD", help="Show it in the main text. Repeat it for up to eight."),
    ] = None,
    no_verdicts: Annotated[
        str | None, typer.Option(metavar="REASON", help="Name no closest method, for this reason.")
    ] = None,
    encoding: reading.Encoding = None,
    delimiter: reading.Delimiter = None,
    decimal: reading.Decimal = None,
    sheet: reading.Sheet = None,
    header_row: reading.HeaderRow = None,
    skip_rows: reading.SkipRows = "",
) -> None:
    """Give the statistics and ranking of any table of calculated and observed values.

    The table needs x_calc and x_obs. It may also have method, specimen, programme and rho_pct.
    Intervals and tests need three programmes.
    """
    from calcobs.api.result import Result
    from calcobs.api.summarise import summarise_table
    from calcobs.core.direction import Direction
    from calcobs.core.errors import InputError
    from calcobs.methods.options import parse_options
    from calcobs.report.documents.terminal import whole_answer
    from calcobs.statistics.given_columns import Wanted
    from calcobs.studies.settings import safety_options
    from calcobs.tables.layout import Layout, row_numbers
    from calcobs.tables.raw import read_raw

    entries = (entry.partition("=") for entry in group_by or ())
    groups = {column: edges.split(",") if edges else None for column, _, edges in entries}
    wanted = Wanted(
        calculated or (), observed, list(groups), band_by, trends or (), specimen, programme
    )
    edges = None if bands is None else bands.split(",")
    layout = Layout(encoding, delimiter, decimal, sheet, header_row, row_numbers(skip_rows))
    raw = read_raw(file, layout, [*(calculated or ["x_calc"]), observed or "x_obs"])
    direction = Direction.named(ratio)
    options = safety_options(parse_options(";".join(safety_option)) if safety_option else safety)
    study, doubts = summarise_table(
        raw,
        layout,
        wanted,
        groups,
        edges,
        practical_margin,
        direction=direction,
        safety=options,
        featured=featured or (),
        no_verdicts=no_verdicts,
    )
    written = {"ratios", "points", "table", *study.tables}
    if out and file.resolve().parent == out.resolve() and file.stem.lower() in written:
        raise InputError(f"{file} would be replaced by a result; give --out another folder")
    sys.stderr.writelines(f"warning: {doubt}\n" for doubt in doubts)
    print(whole_answer(study))
    if out:
        print(f"The tables and figures are in {Result(study).save(out)}")
    else:
        print("For all tables, the figures and a Word file, add --out DIR.")
