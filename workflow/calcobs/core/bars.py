"""Bars as drawings and papers write them: 2Ø16, 3#5, 2T12+1T10, 4-15M."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_INCH = 25.4


class Bars(NamedTuple):
    """Their whole area in mm², their number, and the largest diameter in mm."""

    area: float
    count: int  # type: ignore[assignment]  # no one counts within this tuple
    diameter: float


class Notation(NamedTuple):
    """All that a text such as 2Ø20+2Ø10 GFRP says."""

    # The bars of each size, and the grade that is written after them, such as "gfrp", or "".
    groups: tuple[Bars, ...]
    grades: tuple[str, ...]
    # What stands before each size, such as "ø" or "r", or "".
    signs: tuple[str, ...]

    @property
    def bars(self) -> Bars:
        areas, counts, diameters = zip(*self.groups, strict=True)
        return Bars(sum(areas), sum(counts), max(diameters))

    @property
    def mean_diameter(self) -> float:
        return sum(group.count * group.diameter for group in self.groups) / self.bars.count

    @property
    def equivalent_diameter(self) -> float:
        """Σnφ²/Σnφ: bars of this one size have the same area for their surface."""
        squares = sum(group.count * group.diameter**2 for group in self.groups)
        return squares / (self.mean_diameter * self.bars.count)

    @property
    def material(self) -> str:
        """steel, gfrp, cfrp, afrp or bfrp, or "" where the groups may be of different ones.

        A material that stands only at the end, as in 2Ø16+1Ø12 GFRP, is that of all the groups.
        """
        named = [grade if grade.endswith("frp") else "steel" for grade in self.grades]
        materials = set(named if any(self.grades[:-1]) else named[-1:])
        return materials.pop() if len(materials) == 1 else ""

    @property
    def are_plain(self) -> bool:
        """Whether every group has a grade that is made only as plain round bars."""
        return all(map(_PLAIN_GRADE.fullmatch, self.grades))

    @property
    def may_be_plain(self) -> bool:
        """Whether some group has a plain grade, or the R of British drawings.

        R settles nothing, since it marks ribbed bars in other countries.
        """
        return "r" in self.signs or any(map(_PLAIN_GRADE.fullmatch, self.grades))

    @property
    def have_steel_grade(self) -> bool:
        return any(grade not in ("", "steel") and "frp" not in grade for grade in self.grades)


# ASTM A615: the inch size, its metric name, and the nominal area (in²) and diameter (in).
_ASTM = (
    *((2, 2, 0.05, 0.25), (3, 3, 0.11, 0.375), (4, 13, 0.20, 0.5), (5, 16, 0.31, 0.625)),
    *((6, 19, 0.44, 0.75), (7, 22, 0.60, 0.875), (8, 25, 0.79, 1.0), (9, 29, 1.00, 1.128)),
    *((10, 32, 1.27, 1.27), (11, 36, 1.56, 1.41), (14, 43, 2.25, 1.693), (18, 57, 4.00, 2.257)),
)
_NUMBERED = {n: (a * _INCH**2, d * _INCH) for *names, a, d in _ASTM for n in names}
# CSA G30.18: the nominal area and diameter.
_CANADIAN = {
    **{10: (100, 11.3), 15: (200, 16.0), 20: (300, 19.5), 25: (500, 25.2)},
    **{30: (700, 29.9), 35: (1000, 35.7), 45: (1500, 43.7), 55: (2500, 56.4)},
}

# The diameter's signs, and the letters that stand for a kind of bar before a size in mm.
_SIGN = r"(?:[øöφϕфθ⌀∅]|phi|fi|diam?\.?|ha|hd|db|rb|[tyhrnbcd])"
_SIZE = r"(?P<size>\d{1,2}(?:[.,]\d{1,3})?|\d/[1-9]\d?)"
_UNIT = r'(?P<unit>mm|мм|in\.?|inch|")'
_COUNT = r"(?P<count>[1-9]\d{0,2})"
_TIMES = r"(?:[-–x×х*·]|(?:nos?\.?|bars?)(?: of)?)"
_GRADE = r"(?:[aаbв]-?\d{3}[a-cс]?|[aа]-?i{1,3}|[aа]-?i?v|h[rp]b\d{3}e?|[gcab]frp|steel)"
_PLAIN_GRADE = re.compile(r"hpb\d{3}|[aа]-?(?:240[cс]?|i)")
_FORMS = {
    "numbered": rf"{_COUNT} ?[-–x×*]? ?(?P<sign>#|no\.?|№) ?(?P<size>\d\d?)",
    "canadian": rf"{_COUNT}(?: ?[-–x×*] ?| )(?P<size>\d\d) ?m",
    "signed": rf"{_COUNT} ?{_TIMES}? ?(?P<sign>{_SIGN}) ?{_SIZE} ?{_UNIT}?",
    "multiplied": rf"{_COUNT} ?[x×х*] ?{_SIZE} ?{_UNIT}? ?{_SIGN}?",
    "measured": rf"{_COUNT}(?: ?{_TIMES} ?| ){_SIZE} ?(?={_SIGN}$|mm|мм|in|\"){_UNIT}? ?{_SIGN}?",
}
_AFTER = rf"(?: ?\(?(?:(?P<grade>{_GRADE})(?: bars?)?|bars?)\)?)?"
_TERMS = {form: re.compile(term + _AFTER) for form, term in _FORMS.items()}
# A comma joins two groups only before a count and its sign: in 2Ø12,5 it is a decimal mark.
_AND = re.compile(rf" ?(?:[+&;]|\band\b|, |,(?=\d+ ?(?:#|{_SIGN} ?\d))) ?")
_HOW = "write the number of bars and their size, as in 2Ø16, 3#5 or 2T12+1T10"


def read_bars(text: str) -> Bars:
    """The bars that the text names. Raises ValueError, with the cause, if it leaves any doubt."""
    return read_notation(text).bars


@lru_cache(maxsize=4096)
def read_notation(text: str) -> Notation:
    """As `read_bars`, with each group and its grade."""
    plain = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    if plain in ("0", "none", "nil"):
        return Notation((Bars(0.0, 0, 0.0),), ("",), ("",))
    try:
        groups = [_group(term) for term in _AND.split(plain)] if len(plain) < 200 else [_group("")]
    except ValueError as error:
        raise ValueError(f"{text[:40]!r} {error}") from None
    return Notation(*zip(*groups, strict=True))


def _group(term: str) -> tuple[Bars, str, str]:
    for form, pattern in _TERMS.items():
        if match := pattern.fullmatch(term):
            count, (area, diameter) = int(match["count"]), _one_bar(form, match.groupdict())
            sign = match.groupdict().get("sign", "")
            return Bars(count * area, count, diameter), match["grade"] or "", sign
    if re.search(r"(@|/|c/c|\ba|-) ?\d{2,3}", term) and re.match(_SIGN + "|#", term):
        raise ValueError(f"gives a spacing, and no number of bars; {_HOW}")
    raise ValueError(f"is not read as bars; {_HOW}")


def _one_bar(form: str, parts: dict[str, str]) -> tuple[float, float]:
    size, sign, unit = parts["size"], parts.get("sign", ""), parts.get("unit")
    plainly = f"write the diameter in mm, as in {parts['count']}Ø{size}, or give the area"
    if form in ("numbered", "canadian"):
        sizes = _NUMBERED if form == "numbered" else _CANADIAN
        if int(size) not in sizes:
            raise ValueError(f"names no standard size; {plainly}")
        # No. 10 is 9.5, 11.3 or 32 mm, by the standard.
        if sign.startswith("no") and int(size) in (10, 14, 18):
            raise ValueError(
                f"differs between standards; write #{size} for the US bar, or {plainly}"
            )
        return sizes[int(size)]
    if sign == "d" and size in ("6", "10", "13") and not unit:
        raise ValueError(f"is {size} mm, or in Japan and Korea a bar of another area; {plainly}")
    in_inches = unit not in (None, "mm", "мм")
    above, _, below = size.replace(",", ".").partition("/")
    diameter = float(above) / float(below or 1) * (_INCH if in_inches else 1)
    if not 2 <= diameter <= 65 or (below and not in_inches):
        raise ValueError(f"gives no diameter of 2 to 65 mm; {_HOW}")
    return math.pi * diameter**2 / 4, diameter
