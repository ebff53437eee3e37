"""Every text for a reader goes through this package, which translates it and writes its numbers. It needs no Qt.

The English text in the code is the key into a gettext catalogue, `assets/translations/<code>.po`. Placeholders have
names, so a translation may reorder them. An English word that has two meanings says which one is meant in a remark
that is not shown, as in "Losses⟪of a sign test⟫". The remark is the entry's `msgctxt`.
"""

import locale
import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from string import Formatter
from typing import Self

from algorithms.language.catalogues import ENGLISH, Catalogue, Languages, catalogue, split_remark
from algorithms.language.signs import ENGLISH_SIGNS, Signs, signs_of
from algorithms.notation import notation

LANGUAGES: Mapping[str, str] = Languages()
"""The code and the name of English and of each language that has a catalogue."""


@dataclass
class _Reader:
    """The reader's language, with its texts and the signs in its numbers."""

    code: str
    catalogue: Catalogue
    signs: Signs


_reader = _Reader(ENGLISH, catalogue(ENGLISH), ENGLISH_SIGNS)


def set_language(code: str) -> None:
    _reader.code = code
    _reader.catalogue = catalogue(code)
    _reader.signs = ENGLISH_SIGNS if code == ENGLISH else signs_of(code)


def language() -> str:
    return _reader.code


def best_language(locales: Iterable[str]) -> str:
    """The first of these locales that the program speaks, with its region or without. English is the last resort.

    >>> best_language(["tlh", "de_AT.UTF-8", "en-GB"])
    'de'
    """
    codes = {code.lower(): code for code in LANGUAGES}
    for name in locales:
        with_region = name.lower().replace("-", "_").partition(".")[0].partition("@")[0]
        without_region = with_region.partition("_")[0]
        for wanted in (with_region, without_region):
            if wanted in codes:
                return codes[wanted]
    return ENGLISH


def system_language() -> str:
    """The first of the user's languages that the program speaks, or else English."""
    settings = [os.environ.get(variable, "") for variable in ("LC_ALL", "LC_MESSAGES", "LANG")]
    main_locale = next(filter(None, settings), "")
    locales = []
    if main_locale not in ("C", "POSIX"):
        locales = [*os.environ.get("LANGUAGE", "").split(":"), main_locale]
    if sys.platform == "win32":
        from ctypes import windll

        locales.append(locale.windows_locale.get(windll.kernel32.GetUserDefaultUILanguage(), ""))
    return best_language(locales)


def localised(number: str) -> str:
    """A number that was written with a decimal point, and with commas between thousands, as the reader writes it."""
    signs = _reader.signs
    return number if signs is ENGLISH_SIGNS else number.translate(signs.replacements)


def with_decimal_sign(typed: str) -> str:
    """A number as it was typed, with a point or a comma, but with the reader's decimal sign."""
    return typed.replace(",", ".").replace(".", _reader.signs.decimal)


def list_sign() -> str:
    """The sign that separates numbers. It is a comma unless that is the decimal sign."""
    return _reader.signs.separator


def comma() -> str:
    """The `list_sign` and a space, to stand between the numbers of a list."""
    return _reader.signs.separator + " "


class _LocalisingFormatter(Formatter):
    """Works like `str.format`, but writes numbers with the reader's signs."""

    def format_field(self, value: object, spec: str) -> str:
        text = format(value, spec)
        return localised(text) if isinstance(value, int | float | Decimal) else text


def _filled(text: str, values: Mapping[str, object]) -> str:
    if _reader.signs is ENGLISH_SIGNS:
        return text.format(**values)
    return _LocalisingFormatter().vformat(text, (), values)


def mark(text: str) -> str:
    """Mark a text for the catalogue where it is defined. `translate` it where it is shown."""
    return text


class _Counted(str):
    """A marked text whose form depends on a number. As a string, it is the English form."""

    singular: str
    plural: str
    number: int


def mark_plural(singular: str, plural: str, count: int, /) -> str:
    """Like `mark`, for a text that depends on a count. `translate` picks the form that the reader's language needs.

    A caption takes it as its template: `Caption(mark_plural("{n} parse", "{n} parses", n), n=n)`.

    >>> translate(mark_plural("{n} parse", "{n} parses", 2))
    '{n} parses'
    """
    marked = _Counted(singular if count == 1 else plural)
    marked.singular = singular
    marked.plural = plural
    marked.number = count
    return marked


class Wording(str):
    """A word of ours in a place where a user's symbol may stand too.

    In a quantity's name it stays English. When it is shown, the text `marked` is translated.
    """

    marked: str

    def __new__(cls, name: str, marked: str = "") -> Self:
        wording = super().__new__(cls, name)
        wording.marked = marked or name
        return wording


def translate(marked: str) -> str:
    """A marked text in the current language and notation, with its placeholders still open."""
    if isinstance(marked, _Counted):
        return _translate_plural(marked.singular, marked.plural, marked.number)
    return _spelt(_reader.catalogue.texts.get(marked), marked)


def _translate_plural(singular: str, plural: str, count: int) -> str:
    english = singular if count == 1 else plural
    return _spelt(_reader.catalogue.plural_form(singular, plural, count), english)


def _spelt(translation: str | None, english: str) -> str:
    """The translation, or the English text if there is none, in the current notation."""
    if not translation and english.isascii():
        return english  # It has neither a remark nor a marked part.
    return notation().spell(translation or split_remark(english)[0])


def tr(text: str, /, **values: object) -> str:
    """A literal text in the current language, with its placeholders filled.

    >>> tr("step {number}", number=3)
    'step 3'
    """
    return _filled(translate(text), values)


def fill(marked: str, /, **values: object) -> str:
    """Like `tr`, for a text that was marked elsewhere, such as in a table of messages.

    >>> fill("at most {limit:,} rules", limit=5000)
    'at most 5,000 rules'
    """
    return _filled(translate(marked), values)


def trn(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Like `tr`, in the form that goes with the count. The placeholder `{count}` is filled too.

    >>> trn("{count} word", "{count} words", 25147)
    '25,147 words'
    """
    text = _translate_plural(singular, plural, count)
    return _filled(text, {"count": localised(f"{count:,}"), **values})


def in_language(text: str | Mapping[str, str]) -> str:
    """From a text that its author gave in several languages, the best one for the reader."""
    if not isinstance(text, str):
        any_version = next(iter(text.values()), "")
        without_region = _reader.code.partition("_")[0]
        text = text.get(_reader.code) or text.get(without_region) or text.get(ENGLISH) or any_version
    return notation().spell(text)
