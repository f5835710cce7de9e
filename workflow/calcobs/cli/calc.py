"""`calcobs calc`."""

import sys
from contextlib import redirect_stdout

from calcobs.cli import file_options as reading

_ROWS_AT_A_TIME = 50_000


def calc(
    file: reading.File,
    encoding: reading.Encoding = None,
    delimiter: reading.Delimiter = None,
    decimal: reading.Decimal = None,
    sheet: reading.Sheet = None,
    header_row: reading.HeaderRow = None,
    skip_rows: reading.SkipRows = "",
) -> None:
    """Calculate each row of a table, and print it as CSV with x_calc, unit and status.

    A row names its method and quantity, optionally its options as k=v;k=v, and its inputs. Inputs
    are printed as they were read, in standard columns and units. In a study folder, the methods
    in its methods/ folder are there too.
    """
    from calcobs.calc.evaluate import FAILED
    from calcobs.calc.table import calculate_table, with_results
    from calcobs.cli.listings import load_own_methods
    from calcobs.core.columns import standard_column
    from calcobs.core.files import csv_text
    from calcobs.tables.layout import row_numbers
    from calcobs.tables.reader import read_table

    layout = {"encoding": encoding, "delimiter": delimiter, "decimal": decimal, "sheet": sheet}
    table = read_table(file, header_row=header_row, skip_rows=row_numbers(skip_rows), **layout)
    load_own_methods()
    with redirect_stdout(sys.stderr):  # what a user's method prints must stay out of the CSV
        results = calculate_table(table)
    failures = results.loc[results["status"] == FAILED, "warning"].unique()
    sys.stderr.writelines(f"warning: {text}\n" for text in (*table.problems, *failures))

    # The user's own numbers, such as a long serial number, keep every digit.
    given = table.frame.copy(deep=False)
    for name in given.select_dtypes(float).columns:
        if not standard_column(name):
            given[name] = given[name].map("{:.15g}".format, na_action="ignore")
    rows = with_results(given, results)
    for start in range(0, max(len(rows), 1), _ROWS_AT_A_TIME):
        sys.stdout.write(csv_text(rows.iloc[start : start + _ROWS_AT_A_TIME], header=start == 0))
