"""`calcobs invert`: the tension-stiffening law behind a measured moment-curvature diagram."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from calcobs.core.errors import InputError, Problem


class Compression(StrEnum):
    ec2 = "ec2"
    linear = "linear"


def invert(
    curve: Annotated[
        Path,
        typer.Argument(
            metavar="CURVE",
            help="A table of M_kNm and curvature_per_m, or the folder of a dataset.",
        ),
    ],
    section: Annotated[
        Path | None,
        typer.Option(help="A table with b_mm, h_mm, d_mm, As_mm2, fcm_MPa, if CURVE lacks them."),
    ] = None,
    specimen: Annotated[str | None, typer.Option(help="Which one, if there are several.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(help="The CSV to write; the figure goes beside it. Default: NAME_law.csv."),
    ] = None,
    compression: Annotated[
        Compression, typer.Option(help="Use linear for a diagram calculated by a code's formula.")
    ] = Compression.ec2,
    smooth: Annotated[bool, typer.Option(help="Smooth the diagram before inverting it.")] = True,
    noise: Annotated[
        float | None, typer.Option(help="Scatter of a curvature, in %. Default: estimated.")
    ] = None,
    rising: Annotated[
        bool, typer.Option("--rising", help="Leave out unloading, and sort the rest.")
    ] = False,
    cracking_moment: Annotated[
        float | None, typer.Option(help="As observed, in kN·m. Default: from fct.")
    ] = None,
    up_to: Annotated[float | None, typer.Option(help="Stop at this moment, in kN·m.")] = None,
    seed: Annotated[int, typer.Option(min=0, help="Of the band's random draws.")] = 0,
    encoding: Annotated[str | None, typer.Option(help="Of a text file.")] = None,
    delimiter: Annotated[str | None, typer.Option(help="Between a text file's cells.")] = None,
    decimal: Annotated[str | None, typer.Option(help="The mark: . or ,")] = None,
    sheet: Annotated[str | None, typer.Option(help="CURVE's sheet in a workbook.")] = None,
    header_row: Annotated[int | None, typer.Option(min=1, help="Of CURVE, from 1.")] = None,
    skip_rows: Annotated[str, typer.Option(help="CURVE's rows that are not data: 2,3.")] = "",
) -> None:
    """Derive the tension-stiffening law from a measured moment-curvature diagram."""
    if out and out.suffix.lower() != ".csv":
        raise InputError(f"--out must name a .csv file, not {out}")

    from calcobs.core.files import why_not_written, write_csv
    from calcobs.inversion.law import Choices, invert_measured
    from calcobs.inversion.measured import read_measured
    from calcobs.tables.layout import row_numbers

    choices = Choices(compression.value, smooth, noise, rising, cracking_moment, up_to, seed)
    how = {"encoding": encoding, "delimiter": delimiter, "decimal": decimal}
    rows = {"sheet": sheet, "header_row": header_row, "skip_rows": row_numbers(skip_rows)}
    measured = read_measured(curve, section, specimen, **how, **rows)
    plain_name = "".join(c if c.isalnum() or c in "-_" else "_" for c in measured.name)
    out = out or Path(f"{plain_name}_law.csv")
    for source in measured.readings, measured.section:
        if out.exists() and Path(source.file).exists() and out.samefile(source.file):
            raise InputError(Problem("--out would overwrite this input", source.file))
        for problem in source.problems:
            typer.echo(f"Warning: {problem}", err=True)
    inversion = invert_measured(measured, choices)

    from calcobs.inversion.figure import draw
    from calcobs.report.figures.style import save

    try:
        write_csv(out, inversion.law)
        save(draw(measured.name, inversion), out.parent, out.stem)
    except OSError as error:
        fault = why_not_written(error) or Problem(f"cannot be written: {error.strerror}", str(out))
        raise InputError(fault) from None
    for note in inversion.notes:
        typer.echo(note)
    typer.echo(f"Wrote {out}, and the figure as {out.stem}.png and .pdf beside it.")
