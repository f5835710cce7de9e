"""The sections of a study's document, in order.

A section is a heading and a function that takes the `Paper` and yields blocks: a string for each
paragraph, `paper.labelled(...)` for a table, and a `Picture` for a figure. A section that yields
nothing is left out. A heading that depends on the study is a function of it.
"""

from collections.abc import Callable, Iterable

from calcobs.report.documents import appendix, main_text, published
from calcobs.report.documents.blocks import Block
from calcobs.report.documents.paper import Paper
from calcobs.report.results import StudyResults
from calcobs.report.text.held_out import fits_heading

Section = tuple[str | Callable[[StudyResults], str], Callable[[Paper], Iterable[Block]]]

MAIN_TEXT: list[Section] = [
    ("Tests", main_text.tests),
    ("Methods", main_text.methods),
    ("Results", main_text.results),
    ("Comparison with the published numbers", published.comparison),
    (fits_heading, main_text.fitted_coefficients),
    ("Safety", main_text.safety),
]

APPENDIX: list[Section] = [
    ("Data", appendix.data),
    ("Sources of the methods", appendix.methods),
    ("Results of all methods", appendix.all_methods),
    ("Further statistics", appendix.further_statistics),
    ("Other assumptions", appendix.other_assumptions),
    ("Further figures", appendix.further_figures),
    ("The published table", published.printed_table),
]
