"""references.bib: the methods and the datasets behind a run's figures."""

import re

from pybtex.database import Entry, parse_string
from pybtex.exceptions import PybtexError

from calcobs.methods.references import entries
from calcobs.report.latex import ascii_name, latex_text
from calcobs.report.results import StudyResults
from calcobs.report.text.citations import new_key
from calcobs.statistics.tables import Row

_HEAD = """\
The methods and datasets of this run. An entry holds only what its source states, so
complete it, and check it against the original, before you cite it.
"""


def bibliography(studies: list[StudyResults], catalogue: list[Row]) -> str:
    """An entry under each method's id and each dataset's name, and a method's further sources."""
    groups = [group for study in studies for group in study.groups]
    methods = {m["id"]: m for group in groups for m in map(group.study.method, group.methods)}
    found = []
    further: dict[str, Entry] = {}
    known = entries(key for method in methods.values() for key in method["references"])
    works = [key for method in methods.values() for key in method["references"][:1]]
    for id, method in methods.items():
        cited = {key: known[key] for key in method["references"] if key in known}
        if not (cited or method["citation"]):
            continue
        main = cited.pop(next(iter(cited))) if cited else _uncatalogued(id, method["citation"])
        clause = _field(method["citation"]) if method["references"] else ""
        more = {"annote": clause}
        # Each method keeps its own key, so the reference list must show how two of them differ.
        if clause and works.count(method["references"][0]) > 1:
            more["note"] = ". ".join(filter(None, [main.fields.get("note"), clause]))
        found.append((id, main, more))
        further |= cited
    found += [(key, entry, {}) for key, entry in further.items() if key not in methods]

    used = {name for study in studies for name in study.datasets}
    found += [_of_dataset(d["name"], d["description"]) for d in catalogue if d["name"] in used]
    taken: set[str] = set()
    return "\n".join([_HEAD, *(_text(new_key(name, taken), *rest) for name, *rest in found)])


def _of_dataset(name: str, about: Row) -> tuple[str, Entry, dict[str, str]]:
    try:
        (entry,) = parse_string(about.get("bibtex") or "", "bibtex").entries.values()
    except (PybtexError, ValueError):
        entry = _uncatalogued(name, about["citation"])
    read_from = (about.get("provenance") or {}).get("read_from")
    notes = [entry.fields.get("note"), read_from and _field(f"Data read from {read_from}")]
    # Styles print a DOI verbatim.
    doi = re.sub(r"[^\w./():;<>+-]", "", about.get("doi") or "", flags=re.ASCII)
    return name, entry, {"doi": doi, "note": ". ".join(filter(None, notes))}


def _uncatalogued(name: str, citation: str) -> Entry:
    """The citation as it stands, since its authors and year could only be guessed."""
    return Entry("misc", {"key": ascii_name(name), "howpublished": _field(citation)})


def _field(text: str) -> str:
    return latex_text(text.replace("{", "(").replace("}", ")"))  # BibTeX counts even \{


def _text(key: str, entry: Entry, more: dict[str, str]) -> str:
    """In ASCII, which pybtex's own writer cannot make of every alphabet."""
    people = {role: " and ".join(map(str, names)) for role, names in entry.persons.items()}
    fields = people | dict(entry.fields) | {name: text for name, text in more.items() if text}
    if not fields.get("title", "{").startswith("{"):
        fields["title"] = f"{{{fields['title']}}}"  # or styles lower its letters
    lines = "".join(f"  {name} = {{{text}}},\n" for name, text in fields.items())
    return re.sub(
        r"[^\0-~]+", lambda found: latex_text(found[0]), f"@{entry.type}{{{key},\n{lines}}}\n"
    )
