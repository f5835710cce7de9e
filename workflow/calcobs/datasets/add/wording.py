"""What the words around a name say: that it is no measurement, or how a specimen failed."""

import re

_CALCULATED = re.compile(
    r"(?<![^\W\d_])(fe[am]?|nlfe[am]|cal|calc(?!ar|ined|ium)\w*|computed|pred\w*|theo\w*|"
    r"anal(yt|ys|yz)\w*|ana|num(er\w*)?|sim(ul\w*)?|model\w*|proposed|estimat\w*|design|nominal|"
    r"fit(ted)?|eqn?|code|eurocode|ec ?2|en ?1992|aci|csa|fib|mc ?20\d\d|ceb|bs|gb|snip|nbr|"
    r"ansys|abaqus|atena|diana|opensees|vector2|berechn\w*|rechn\w*|te[oó]ric\w*|"
    r"расч\w*|теор\w*|мкэ)(?![^\W\d_])|计算|計算|理论|理論|模拟|有限元|解析",
    re.IGNORECASE,
)
_RETESTED = re.compile(r"(?i)repair|strengthened|retrofit|re-?test|reload")
# Beside a mark, these leave no doubt that the curve is that specimen's test.
_PLAIN = re.compile(
    r"(?i)fig(ure)?|beam|tie|column|specimen|test(ed|s)?|exp(eriment(al)?)?|measured|observed|"
    r"curve|data|raw|log(ger)?|load|force|moment|defl(ection)?|curvature|strain|mid(span)?|vs|of|."
)
_FAILURES = {
    "shear_failure": r"shear|diagonal|schub|querkraft|cortante|cisaill|tranchant|cisalha|taglio|"
    r"ścina|kesme|срез|наклонн|剪|せん断|전단",
    "bond_failure": r"bond|anchorage|pull.?out|splitting|verbund|veranker|adh[eé]r|anclaje|"
    r"ancrage|ancora|анкер|сцеплен|粘结|黏结|锚固|付着|부착",
    "": r"flex|bend|crush|yield|ruptur|tensi|compress|bieg|fless|zgina|eğilme|изгиб|弯|曲げ|휨",
}
_DENIED = re.compile(
    r"(?i)\b(no[nt]?|without|ohne|kein\w*|sin|sans|sem|senza|без)\b[^,;()]*|[无未].*"
)


def is_calculated(words: str) -> bool:
    return _CALCULATED.search(words) is not None


def is_another_curve(name: str, mark: str) -> bool:
    """B1 FEM and B1 repaired are not the test of B1."""
    rest = name.replace(mark, " ")
    return is_calculated(rest) or _RETESTED.search(rest) is not None


def unexplained(name: str, mark: str) -> list[str]:
    """The words of a curve's name that might make it another curve than the test of `mark`."""
    words = re.findall(r"[^\W\d_]+", re.sub(re.escape(mark), " ", name, flags=re.IGNORECASE))
    return [word for word in words if not _PLAIN.fullmatch(word)]


def failure_tags(cell: str) -> str | None:
    """The tags of a failure mode; "" for flexure, and None if its words are not known."""
    affirmed = _DENIED.sub("", cell)
    found = [tag for tag, words in _FAILURES.items() if re.search(words, affirmed, re.IGNORECASE)]
    return ";".join(filter(None, found)) if found else None
