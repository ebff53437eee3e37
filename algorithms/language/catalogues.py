"""Finds and reads the gettext catalogues.

The .po files are read as they are, so that a checkout needs no build step and an installation writes nothing. Babel
writes and updates them, but its reader checks so much that it would slow every start. A test compares the two readers.
"""

import gettext
import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import takewhile
from pathlib import Path

from algorithms.resources import ASSETS

ENGLISH = "en"
FOLDER = ASSETS / "translations"

_ENCODING = "utf-8-sig"
_STRING = json.JSONDecoder(strict=False)
"""A string in a .po file has the same quotes and escapes as one in JSON."""

Entry = dict[str, str]
"""The strings of one entry, by their keywords: msgctxt, msgid, msgid_plural, msgstr, msgstr[0] and so on."""


def _english_rule(count: int) -> int:
    return 0 if count == 1 else 1


@dataclass(frozen=True)
class Catalogue:
    """The translations into one language, by the English texts as they stand in the code."""

    texts: Mapping[str, str] = field(default_factory=dict)
    plurals: Mapping[tuple[str, str], Sequence[str]] = field(default_factory=dict)
    """The forms of a text, by its English singular and plural."""
    plural_rule: Callable[[int], int] = _english_rule
    """It says which of the forms goes with a count."""

    def plural_form(self, singular: str, plural: str, count: int) -> str | None:
        """The translation that goes with the count, if there is one."""
        forms = self.plurals.get((singular, plural), ())
        place = self.plural_rule(int(count))
        return forms[place] if place < len(forms) else None


class Languages(Mapping[str, str]):
    """The names of the languages by their codes. English comes first, then one for each catalogue in the folder."""

    def __iter__(self) -> Iterator[str]:
        return iter(_codes())

    def __len__(self) -> int:
        return len(_codes())

    def __getitem__(self, code: str) -> str:
        if code not in _codes():
            raise KeyError(code)
        return "English" if code == ENGLISH else _name_of(code)


def _codes() -> list[str]:
    translated = sorted(path.stem for path in FOLDER.glob("*.po") if path.stem != ENGLISH)
    return [ENGLISH, *translated]


def path_of(code: str) -> Path:
    return FOLDER / f"{code}.po"


def _name_of(code: str) -> str:
    """A language's name for itself. It is the header's Language-Team without the address, or else Babel's."""
    team = _header(path_of(code)).get("Language-Team", "").partition("<")[0].strip()
    return babel_name(code) if team in ("", code, "LANGUAGE", "none") else team


def babel_name(code: str) -> str:
    """What a language calls itself, or its code if Babel does not know it."""
    from babel import Locale, UnknownLocaleError

    try:
        return Locale.parse(code).display_name or code
    except (UnknownLocaleError, ValueError):
        return code


def split_remark(marked: str) -> tuple[str, str]:
    """The text that is shown, and the remark that says which of its meanings is meant.

    >>> split_remark("Losses⟪of a sign test⟫")
    ('Losses', 'of a sign test')
    """
    text, _, remark = marked.partition("⟪")
    return text, remark.removesuffix("⟫")


def catalogue(code: str) -> Catalogue:
    """The catalogue of a language. That of English is empty."""
    return Catalogue() if code == ENGLISH else _read(path_of(code))


@cache
def _read(path: Path) -> Catalogue:
    texts = {}
    plurals = {}
    for entry in _entries(path.read_text(encoding=_ENCODING, errors="replace")):
        if "fuzzy" in entry or not entry.get("msgid"):
            continue
        if "msgid_plural" in entry:
            forms = [text for keyword, text in entry.items() if keyword.startswith("msgstr[")]
            plurals[_marked_text(entry), entry["msgid_plural"]] = forms
        elif entry.get("msgstr"):
            texts[_marked_text(entry)] = entry["msgstr"]
    return Catalogue(texts, plurals, _plural_rule(_header(path)))


def _marked_text(entry: Entry) -> str:
    """The English text as it stands in the code. A context that only repeats the plural is no remark."""
    context = entry.get("msgctxt")
    if context is None or context == entry.get("msgid_plural"):
        return entry["msgid"]
    return f"{entry['msgid']}⟪{context}⟫"


def _entries(text: str) -> Iterator[Entry]:
    """The entries of a .po file. One that cannot be read is left out, so that its text stays English."""
    for paragraph in re.split(r"\n\s*\n", text):
        try:
            yield _entry(paragraph)
        except ValueError:
            continue


def _entry(paragraph: str) -> Entry:
    """Read one entry. A translation that waits for a review gets the further key "fuzzy"."""
    entry: Entry = {}
    keyword = ""
    for line in paragraph.strip().split("\n"):
        if line.startswith("#"):
            if line.startswith("#,") and "fuzzy" in line:
                entry["fuzzy"] = ""
            continue
        quote = line.index('"')
        keyword = line[:quote].strip() or keyword  # A line without a keyword continues the string before it.
        string, _ = _STRING.raw_decode(line, quote)
        entry[keyword] = entry.get(keyword, "") + string
    return entry


def _header(path: Path) -> dict[str, str]:
    """The fields of the first entry, such as Plural-Forms. The rest of the file is not read."""
    with path.open(encoding=_ENCODING, errors="replace") as file:
        first_paragraph = "".join(takewhile(str.strip, file))
    entry = next(_entries(first_paragraph), {})
    return dict(re.findall(r"([\w-]+): *(.*)", entry.get("msgstr", "")))


def _plural_rule(header: Mapping[str, str]) -> Callable[[int], int]:
    """The rule in Plural-Forms, which Babel has put there when the catalogue was made."""
    formula = header.get("Plural-Forms", "").partition("plural=")[2].rstrip("; ")
    try:
        return gettext.c2py(formula)
    except ValueError:
        return _english_rule
