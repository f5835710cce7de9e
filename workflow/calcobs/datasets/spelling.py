"""Words of a table that would be taken otherwise than they were meant: programmes, tags, flags."""

import json
import re
import unicodedata
from difflib import SequenceMatcher, get_close_matches

import pandas as pd

from calcobs.core.columns import LEAVE_OUT_TAGS, standard_column, tag_name
from calcobs.datasets import flags
from calcobs.datasets.assemble import text_of
from calcobs.datasets.description import Description
from calcobs.datasets.model import Dataset

_FILLERS = {"et", "al", "and", "und", "others", "the"}
# Unlike a ditto mark, these need not mean the cell above.
_SAME = ("same", "the same", "above", "see above", "as before", "^", "s.o.", "ebd.", "igual")
# Names of a flag that keeps a test out, and what it then says.
_VERDICTS = {
    **dict.fromkeys(("exclude", "omit", "omitted", "ignore", "skip", "discard", "invalid"), "yes"),
    **dict.fromkeys(("include", "included", "use", "used", "keep", "valid"), "no"),
}


def check_words(dataset: Dataset, description: Description) -> None:
    used = dataset.specimens[dataset.specimens["excluded"] == ""]
    _check_programmes(dataset, used)
    _check_tags(dataset, used)
    conditions = {tag_name(name) for rule in description.tag for name in rule.where}
    conditions |= {tag_name(name) for rule in description.exclude for name in rule.where}
    for name in used.columns:
        if not standard_column(name) and tag_name(name) not in conditions:
            _check_flag(dataset, used, name)


def _words(name: str) -> tuple[str, ...]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return tuple(
        w for w in re.findall(r"\d+|[^\W\d_]+|['′*+]", plain.casefold()) if w not in _FILLERS
    )


def _is_misspelt(one: str, other: str) -> bool:
    """Short names differ by a letter in their own right, as Zhang and Chang do."""
    if min(len(one), len(other)) < 5 or one[0] != other[0] or not (one + other).isalpha():
        return False
    return sorted(one) == sorted(other) or SequenceMatcher(None, one, other).ratio() >= 0.87


def _check_programmes(dataset: Dataset, used: pd.DataFrame) -> None:
    """Each spelling would count as a programme, which narrows every interval."""
    spellings: dict[tuple[str, ...], str] = {}
    # By all words but one: that word, and the name.
    near: dict[tuple[str, ...], list[tuple[str, str]]] = {}
    twins = {}
    for name in used["programme"].unique():
        words = _words(name) or (name,)
        same = spellings.setdefault(words, name)
        for i, word in enumerate(words[:8] if same == name else ()):
            others = near.setdefault((*words[:i], "", *words[i + 1 :]), [])
            same = next((known for w, known in others[-100:] if _is_misspelt(w, word)), same)
            others.append((word, name))
        if same != name:
            twins[name] = same
    if len(vague := used[used["programme"].str.lower().isin(_SAME)]):
        cause = "counts as a programme of its own; if it means the one above, write that name"
        dataset.note(vague.iloc[:1], "programme", cause, "warning")
    if twins:
        first = used[used["programme"].isin(twins)].iloc[:1]
        origin, shown = dataset.origins[first["_file"].item()], dict(list(twins.items())[:20])
        known = origin.rules.get("programme", ("", {}))[1].get("values", {})
        pairs = "; ".join(f"{one!r} and {other!r}" for one, other in shown.items())
        how = origin.how_to_set("programme", values=known | shown)
        cause = f"these count as two programmes: {pairs}. If they are one, correct them, or {how}"
        dataset.note(first, "programme", cause, "warning")


def _check_tags(dataset: Dataset, used: pd.DataFrame) -> None:
    """A slip in one of these tags would let a test in unnoticed."""
    tags = used["tags"].drop_duplicates().str.split(";").explode().drop_duplicates()
    for label, tag in tags[~tags.isin(LEAVE_OUT_TAGS)].iloc[:1000].items():
        if close := get_close_matches(tag, LEAVE_OUT_TAGS, n=1, cutoff=0.88):
            cause = f"{tag} is kept as a tag of your own; did you mean {close[0]}?"
            dataset.note(used.loc[[label]], "tags", cause, "warning")
    for name, holds in ("tags", "tags such as shear_failure"), ("assumed", "names of columns"):
        cells = used[name].drop_duplicates()
        if flags.is_flag(cells) and len(said := cells[cells.map(flags.meaning).eq(True)]):
            cause = f"{said.iloc[0]!r} has no effect: this column holds {holds}, not yes or no"
            dataset.note(used.loc[said.index[:1]], name, cause, "warning")


def _check_flag(dataset: Dataset, used: pd.DataFrame, name: str) -> None:
    """A column of the user's own is only carried along, whatever its name promises."""
    word = tag_name(name).rstrip("?").removeprefix("is_")
    if word not in (*LEAVE_OUT_TAGS, *_VERDICTS):
        return
    cells, answer = text_of(used[name]), _VERDICTS.get(word, "yes")
    rows = used[cells.map(flags.meaning).eq(answer == "yes")]
    if len(rows) and flags.is_flag(cells.unique()):
        where = f'where: {{{json.dumps(name, ensure_ascii=False)}: "{answer}"}}'
        rule = f"exclude: [{{{where}, reason: marked so in the table}}]"
        rule = rule if word in _VERDICTS else f"tag: [{{{where}, tags: {word}}}]"
        cause = f"says {answer}, but no study reads this column; set `{rule}` in dataset.yaml"
        dataset.note(rows.iloc[:1], name, cause, "warning")
