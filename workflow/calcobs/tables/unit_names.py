"""The names of core/unit_names.py, for the modules that import them from here."""

from calcobs.core.unit_names import OLD_UNITS, SIZES, time_unit, unit_named, units_like

__all__ = ["OLD_UNITS", "SIZES", "time_unit", "unit_named", "units_like"]
