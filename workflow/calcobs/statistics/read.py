from pathlib import Path

import pandas as pd

from calcobs.statistics import files


def read_tables(folder: Path) -> dict[str, pd.DataFrame]:
    return dict(files.read_tables(folder, {}))
