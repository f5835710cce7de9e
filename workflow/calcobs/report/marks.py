"""Citations and cross-references within plain text, before the document has numbered them.

A mark may stand in any paragraph, caption, note or cell of a document. It is enclosed in two of
the characters that Unicode reserves for a program's internal use, so no user's text looks like one.
"""

import re

CITATION, REFERENCE = "cite", "ref"
# Its groups are the kind of the mark and its key.
MARK = re.compile(f"\ufdd0({CITATION}|{REFERENCE}):(\\w+)\ufdd1")


def cite(key: str) -> str:
    """Stands for a work's number in the list of references, such as [3]."""
    return f"\ufdd0{CITATION}:{key}\ufdd1"


def refer_to(key: str) -> str:
    """Stands for the name of a table or figure, such as Table 2."""
    return f"\ufdd0{REFERENCE}:{key}\ufdd1"
