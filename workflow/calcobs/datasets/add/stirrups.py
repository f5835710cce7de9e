"""What `add` tells of the stirrups of shear tests: what it has read, and what it has not.

No list of headers is complete. So where no stirrups were read, every unread column that could
describe them is named in a warning.
"""

import re
from collections.abc import Collection, Mapping, Sequence

from calcobs.core.errors import Problem
from calcobs.core.stirrup_names import WHAT_TO_GIVE, speaks_of_stirrups
from calcobs.core.unit_names import SIZES
from calcobs.datasets.add.fields import Field
from calcobs.datasets.add.request import Account
from calcobs.datasets.add.sheets import Sheet
from calcobs.tables.spellings import plain

_AMOUNTS = ("rho_w_pct", "Asw_mm2", "stirrup_spacing_mm")
_COLUMNS = (*_AMOUNTS, "stirrup_mm", "stirrup_legs", "fyw_MPa")
_NOTHING = re.compile(r"(?i)[-–—]*|0[.,]?0*%?|no|none")
_HORIZONTAL = re.compile(r"(ρ|rho|p)[sw]?h|a[svw]?h|s[vw]?h|horizontal(web|reinf|bars|steel).*")
_ANGLE = re.compile(r"(α|alpha|(stirrup)?(angle|inclination))(\(.*\))?")
_FIBRES = re.compile(r"vf|.*fib(re|er).*")
_FIBRE_DOSAGE = re.compile(r".*fib(re|er).*(content|dosage|volume|fraction|kg/m|lb/yd).*")
_SHEAR_SPAN_RATIO = re.compile(r"av?/d")


def account_for_stirrups(
    sheet: Sheet,
    chosen: Mapping[str, Field],
    constants: Collection[str],
    carried: Sequence[Field],
    account: Account,
) -> None:
    """`chosen` are the fields that are read, by their names, and `carried` are the others."""
    filled = [field for field in carried if _says_something(sheet, field)]

    def warn(cause: str, column: str | None = None) -> None:
        account.warnings.append(Problem(cause, sheet.label, column=column, severity="warning"))

    if any(name in chosen or name in constants for name in _AMOUNTS):
        sources = [chosen[name].header for name in _COLUMNS if name in chosen]
        sources += [f"the constant {name}" for name in _COLUMNS if name in constants]
        line = f"stirrups: read from {', '.join(sources)}, as vertical; a blank or 0 means none"
        account.tell(sheet.label, line)
        for field in filled:
            if speaks_of_stirrups(field.header):
                warn("seems to describe stirrups, but is only carried along", field.header)
    else:
        account.tell(sheet.label, "stirrups: none were read, so every beam counts as having none")
        if suspects := [field.header for field in filled if _could_be_stirrups(field)]:
            warn(
                f"these beams count as having no stirrups, and {', '.join(suspects)} is only "
                f"carried along. If that describes stirrups, give {WHAT_TO_GIVE}; and fyw_MPa. "
                "Neither a product such as ρw·fyw nor a text such as Ø8@150 is read. If there "
                "are none, give --set rho_w_pct=0"
            )
    for field in filled:
        if cause := _not_modelled(sheet, field):
            warn(cause, field.header)


def _says_something(sheet: Sheet, field: Field) -> bool:
    return not all(map(_NOTHING.fullmatch, sheet.texts(field.position).unique()))


def _could_be_stirrups(field: Field) -> bool:
    """Any column could, except a shear span, a moment or a force. Vs is the stirrups' shear."""
    is_length = field.stated is not None and SIZES[field.stated].dimension == "length"
    if _SHEAR_SPAN_RATIO.fullmatch(plain(field.words)) or (is_length and field.words == "av"):
        return False
    is_load = field.stated is not None and SIZES[field.stated].dimension in ("force", "moment")
    return not is_load or plain(field.words) in ("vs", "vsw") or speaks_of_stirrups(field.header)


def _not_modelled(sheet: Sheet, field: Field) -> str:
    """The warning for other reinforcement of the web than vertical stirrups, or ""."""
    words = plain(field.words)
    if _HORIZONTAL.fullmatch(words):
        return (
            "seems to give horizontal web bars, which no method counts; tag those beams "
            "horizontal_web_bars under `tag` in dataset.yaml, and the shipped studies omit them"
        )
    if _ANGLE.fullmatch(words) and not sheet.numbers(field.position).dropna().isin([0, 90]).all():
        return "is not used: all stirrups count as vertical, so exclude beams with inclined ones"
    is_share = field.stated in ("pct", "permille")
    if (_FIBRES.fullmatch(words) and is_share) or _FIBRE_DOSAGE.fullmatch(plain(field.header)):
        return "seems to give fibres, which no built-in method counts; exclude those beams"
    return ""
