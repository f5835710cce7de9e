"""The argument and the options of a command that reads one table. `tables.layout` explains them."""

from pathlib import Path
from typing import Annotated

import typer

File = Annotated[Path, typer.Argument(metavar="FILE", help="CSV, TSV, xlsx, xls, ods, Parquet.")]
Encoding = Annotated[str | None, typer.Option(help="Of a text file, such as cp1257.")]
Delimiter = Annotated[str | None, typer.Option(help="Between the cells of a text file.")]
Decimal = Annotated[str | None, typer.Option(help="The decimal mark: . or ,")]
Sheet = Annotated[str | None, typer.Option(help="The sheet of a workbook.")]
HeaderRow = Annotated[int | None, typer.Option(min=1, help="Counted from 1.")]
SkipRows = Annotated[str, typer.Option(help="Rows that are not data, as in 2,3.")]
