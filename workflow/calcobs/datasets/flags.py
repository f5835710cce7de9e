"""Yes and no, as people write them in a column that is a flag."""

from collections.abc import Iterable

_YES = (
    "yes y true t 1 x + ✓ ✔ ja j oui si sí sì sim tak taip ano evet да д wahr vrai истина 是 はい "
    "예"
)
_NO = (
    "no n false f 0 none nil nein non não nao nie ne nee nej hayır нет falsch faux ложь 否 いいえ "
    "아니오"
)
_MEANINGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def meaning(word: str) -> bool | None:
    """None for a word that is neither yes nor no."""
    return _MEANINGS.get(word.strip().rstrip(".").casefold().removesuffix(".0"))


def keeps(word: str) -> bool:
    """Whether a cell in a column of exclusions says in other words that the test stays."""
    return word.strip().casefold() in ("ok", "keep", "kept", "include", "included", "not excluded")


def is_flag(cells: Iterable[str]) -> bool:
    """Whether every cell that is not blank says yes or no."""
    return all(meaning(cell) is not None for cell in cells if cell)
