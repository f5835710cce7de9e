"""Every table of statistics, each as one record. The Snakefile imports this: standard library only.

A new table is a function that yields its rows, and a record here.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

ALL = "all"  # the band or level that pools the others
Description = Mapping[str, Any]  # what study.json holds
Row = dict[str, Any]


def _lists_errors(study: Description) -> bool:
    from calcobs.members.kinds import member_named  # the Snakefile is spared NumPy

    return member_named(study["kind"]).lists_errors


@dataclass(frozen=True)
class StatisticsTable:
    """`<name>.csv` of a study, and its view in the page."""

    # `module.name` in this package, imported when needed. It takes each `Sample` in turn, or
    # the `Statistics` if `whole_study`.
    function: str
    header: str
    # Its texts are written for calculated/observed; show them through `Direction.reworded`.
    caption: str
    title: str = ""
    shown: str = ""  # the page's columns; low..high is one column that shows both
    note: str = ""
    whole_study: bool = False
    applies: Callable[[Description], object] = lambda study: True
    written_empty: bool = True  # as a header alone where it does not apply, as it was released

    @property
    def name(self) -> str:
        return self.function.partition(".")[2]

    @property
    def columns(self) -> list[str]:
        names = self.header.split()
        is_implied = "n_programmes" in names and "n_compilations" not in names
        return [*names, "n_compilations"] if is_implied else names


_COUNTS = "n n_specimens n_programmes"
_SUMMARY = f"level {_COUNTS} mean sd cov ci_low ci_high bars interval note"
_SUMMARY_SHOWN = f"{_COUNTS} mean ci_low..ci_high sd cov note"
_READING = "quantity bars method dataset programme specimen band level x_calc x_obs unit ratio"
_READING_SHOWN = "method specimen programme level x_calc x_obs unit ratio"
_ERROR = "The error is the root mean square of ln(calculated / observed); 0.10 is about 10 %."

_ACCURACY = "r2 r2_correlation mape_pct share_within_20"
_ACCURACY_NOTE = (
    "R² is 1 − Σ(calculated − observed)² / Σ(observed − its mean)², and r² the squared "
    "correlation, which overlooks bias. Both grow with the spread of the tests' sizes, and so "
    "flatter a method."
)


def _has_data(study: Description) -> object:
    return study.get("from_a_table") or study.get("datasets", True)


_TABLES = (
    StatisticsTable(
        "ranking.ranking",
        f"""quantity bars band method rank standing rms_log mean cov {_COUNTS} n_own
        p_adjusted beaten_by same_as n_ranked n_tied share_first note
        finding behind share_outside_range share_closest n_not_positive n_compilations
        verdict gap gap_low gap_high place n_rivals
        n_compared rms_log_compared mean_compared cov_compared
        rms_log_own share_largest_programme""",
        "Methods ranked on their common rows, where each has a result",
        "Ranking in each band",
        f"band method rms_log gap gap_low..gap_high verdict mean cov {_COUNTS} note",
    ),
    StatisticsTable(
        "summary.summary",
        f"quantity method band {_SUMMARY}",
        "Mean, deviation and interval of x_calc/x_obs by method, band and level",
        "By band and load level",
        f"method band level {_SUMMARY_SHOWN}",
        "A pooled interval is the jackknife over programmes. That of one level is Student's, "
        "which is too narrow where programmes differ.",
    ),
    StatisticsTable(
        "summary.summary_axial",
        f"quantity method axial_band {_SUMMARY}",
        "Mean, deviation and interval of x_calc/x_obs by axial load ratio",
        "By axial load ratio",
        f"method axial_band {_SUMMARY_SHOWN}",
        applies=lambda study: study["axial_bands"],
    ),
    StatisticsTable(
        "summary.ranges",
        f"quantity bars method band {_COUNTS} n_levels mean_min mean_max sd_min sd_max note",
        "Range over the load levels of the mean and the deviation of x_calc/x_obs",
    ),
    StatisticsTable(
        "accuracy.accuracy",
        f"quantity bars method band {_COUNTS} {_ACCURACY} note",
        "R², mean absolute percentage error (MAPE) and share of the ratios within ±20 %",
        "R², MAPE and the share within ±20 %",
        f"method band {_COUNTS} {_ACCURACY} note",
        _ACCURACY_NOTE,
        applies=_has_data,
        written_empty=False,
    ),
    StatisticsTable(
        "accuracy.groups",
        f"""quantity bars group_by group method {_COUNTS} mean sd cov ci_low ci_high
        {_ACCURACY} note""",
        "Mean, deviation and interval of x_calc/x_obs in each group of tests",
        "By group",
        f"group_by group method {_COUNTS} mean ci_low..ci_high sd cov share_within_20 note",
        whole_study=True,
        applies=lambda study: _has_data(study) and study.get("group_by"),
        written_empty=False,
    ),
    StatisticsTable(
        "safety.safety",
        f"""quantity bars method band {_COUNTS} n_unsafe share_unsafe b v_delta note n_compilations
        theta_mean theta_cov theta_min theta_max theta_05 demerit_points characteristic design
        gamma_m gamma_rd gamma_rd_low gamma_rd_high lognormal_p share_extremely_dangerous
        share_dangerous share_low_safety share_appropriate_safety share_conservative
        share_extremely_conservative v_rt alpha_r beta demerit_scale""",
        "Safety of each method as a resistance model, where θ is the observed value over the "
        "calculated one",
        "Safety in each band",
        """method band n n_unsafe theta_min theta_05 demerit_points b v_delta characteristic design
        gamma_rd gamma_rd_low..gamma_rd_high alpha_r beta note""",
        applies=lambda study: study["unsafe"],
    ),
    StatisticsTable(
        "pairs.pairs",
        f"""quantity bars band method_a method_b {_COUNTS} rms_log_a rms_log_b
        difference ci_low ci_high p_value p_adjusted verdict note finding n_compilations
        ranking_verdict""",
        "Every two methods, on the rows where both have a result",
        "The difference between any two methods",
        f"band method_a method_b difference ci_low..ci_high {_COUNTS} note",
        f"The difference is the error of a less that of b. {_ERROR} Each interval holds for one "
        "pair chosen in advance, so it is narrower than the ranking's, which gives the verdicts.",
    ),
    StatisticsTable(
        "sensitivity.sensitivity",
        f"""quantity bars variant method band {_COUNTS} mean cov ci_low ci_high
        n_base mean_base cov_base mean_change cov_change n_paired paired_change paired_low
        paired_high rank rank_base standing standing_base note
        finding finding_base share_unsafe share_unsafe_base n_compilations
        verdict verdict_base""",
        "How the figures move under each variant of the study",
        "Would other assumptions change it?",
        f"""variant method band {_COUNTS} mean_base mean cov_base cov share_unsafe
        paired_change paired_low..paired_high rank_base rank verdict note""",
        "The paired change is that of the ratio on the rows that count in both.",
        whole_study=True,
        applies=lambda study: study["variants"],
    ),
    StatisticsTable(
        "sensitivity.uncertainty",
        "quantity bars method band n samples cov_observed cov_inputs share note",
        "The scatter that the stated uncertainty of the inputs alone would give",
        "How much scatter would the inputs alone explain?",
        "method band n samples cov_observed cov_inputs share note",
        whole_study=True,
        applies=lambda study: study.get("uncertainty"),
        written_empty=False,
    ),
    StatisticsTable(
        "leave_one_out.leave_one_out",
        """quantity bars band method programme n_left_out n mean cov
        mean_change cov_change rank rank_change standing note finding verdict""",
        "How the mean, the CoV and the ranking move without one programme",
        "Does it rest on one programme?",
        "band method programme n_left_out mean mean_change cov rank rank_change verdict note",
        "Each row leaves out the programme that it names.",
    ),
    StatisticsTable(
        "influence.influence",
        f"""quantity bars method left_out names n_specimens_left_out share_of_error {_COUNTS}
        rms_log mean cov closest behind note n_compilations
        place place_of_former_closest variable x_min x_max""",
        "The few specimens or ratios, or the one programme, that decide the answer",
        applies=_has_data,
        written_empty=False,
    ),
    StatisticsTable(
        "trends.trends",
        f"""quantity bars method variable {_COUNTS} x_min x_max intercept slope se
        ci_low ci_high p_value p_adjusted verdict note""",
        "Trends of x_calc/x_obs against the inputs, with errors clustered by programme",
        "Where does a method drift?",
        "method variable verdict slope ci_low..ci_high p_adjusted x_min..x_max n n_programmes note",
        "The inputs are correlated in most collections of tests, so a trend names no cause.",
    ),
    StatisticsTable(
        "scatter.scatter",
        f"""quantity bars method {_COUNTS} log_mean sd_programme sd_specimen sd_reading
        sd_total share_programme share_specimen share_reading note""",
        "Scatter of ln(x_calc/x_obs) split into programme, specimen and reading",
        "Scatter between programmes, specimens and readings",
        f"method {_COUNTS} sd_programme sd_specimen sd_reading sd_total share_programme note",
    ),
    StatisticsTable(
        "distribution.distribution",
        f"""quantity bars method band ratio_of {_COUNTS} mean ci_low ci_high
        sd cov cov_low cov_high median fractile_05 fractile_95 log_mean log_sd rms_log note""",
        "Fractiles and log statistics of x_calc/x_obs and of x_obs/x_calc",
        "Fractiles, logarithms, and the inverse ratio",
        """method band ratio_of n mean ci_low..ci_high cov cov_low..cov_high median
        fractile_05..fractile_95 log_mean log_sd note""",
    ),
    StatisticsTable(
        "outliers.outliers",
        f"{_READING} median score n_flagged n_methods note",
        "Specimens whose ratio lies far from the method's others",
        "Outliers",
        f"{_READING_SHOWN} score n_methods note",
        "Outliers stay in every statistic. If most methods flag a specimen, check its data first.",
    ),
    StatisticsTable(
        "distribution.tie_errors",
        f"{_READING} error_pct",
        "Relative error (x_obs - x_calc)/x_obs of each tie",
        "Each tie's error",
        f"{_READING_SHOWN} error_pct",
        applies=_lists_errors,
    ),
    StatisticsTable(
        "summary.statuses",
        "quantity bars method status n n_specimens n_warnings",
        "Rows that were used and left out, by method and reason",
        "Rows used and left out",
        "method status n n_specimens n_warnings",
        whole_study=True,
    ),
    StatisticsTable(
        "tests_used.exclusions",
        "quantity bars reason n_specimens n_further_points",
        "Specimens that gave no ratio, and the other specimens' points that gave none, by reason",
        whole_study=True,
        applies=_has_data,
        written_empty=False,
    ),
    StatisticsTable(
        "tests_used.test_ranges",
        "quantity bars variable n_specimens min median mean max",
        "Ranges of the tests that gave a ratio",
        whole_study=True,
        applies=_has_data,
        written_empty=False,
    ),
    StatisticsTable(
        "tests_used.test_histograms",
        "quantity bars variable low high n_specimens",
        "Specimens in each interval of the tests' ranges",
        whole_study=True,
        applies=_has_data,
        written_empty=False,
    ),
)
TABLES = {table.name: table for table in _TABLES}
ALWAYS_WRITTEN = [table.name for table in _TABLES if table.written_empty]

_TEXT = {
    *("quantity", "bars", "method", "method_a", "method_b", "band", "axial_band", "level"),
    *("dataset", "programme", "specimen", "unit", "status", "variant", "variable", "ratio_of"),
    *("interval", "standing", "standing_base", "beaten_by", "same_as", "verdict", "note"),
    *("finding", "finding_base", "group_by", "group", "reason", "left_out", "names", "closest"),
    *("verification", "demerit_scale", "verdict_base", "ranking_verdict"),
}


def tables_of(study: Description) -> list[str]:
    """The names of the tables that a study has."""
    released = [] if study.get("from_a_table") else ALWAYS_WRITTEN
    return [name for name, table in TABLES.items() if name in released or table.applies(study)]


def dtype_of(column: str) -> str:
    """Counts are never empty; a rank may be, so it is a float."""
    if column in _TEXT:
        return "str"
    return "int64" if column == "n" or column.startswith("n_") else "float64"
