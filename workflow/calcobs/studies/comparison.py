from calcobs.studies.ratios import RATIO_COLUMNS as RATIO_COLUMNS
