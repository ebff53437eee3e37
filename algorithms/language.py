"""The one way in which text reaches a reader. It needs no Qt.

English text in the code is the key. A catalogue, the files of `assets/translations/<code>/`, maps it to another
language. Placeholders have names, so a translation may reorder them. An English word that has two meanings says
which in a remark that is not shown: "Losses⟪of a sign test⟫".
"""

import locale
import os
import sys
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from string import Formatter
from typing import Self

from algorithms.notation import notation
from algorithms.resources import ASSETS

LANGUAGES = {"en": "English", "de": "Deutsch"}
_DECIMAL_COMMA = str.maketrans(".,", ",\u202f")


@dataclass
class _Current:
    code: str = "en"
    catalogue: Mapping[str, str] = field(default_factory=dict)


_current = _Current()


@cache
def catalogue(code: str) -> dict[str, str]:
    files = sorted((ASSETS / "translations" / code).glob("*.toml"))
    return {key: text for file in files for key, text in tomllib.loads(file.read_text(encoding="utf-8")).items()}


def set_language(code: str) -> None:
    _current.code, _current.catalogue = code, catalogue(code)


def language() -> str:
    return _current.code


def system_language() -> str:
    """The first of the user's languages that the program speaks, or else English."""
    names = [os.environ.get(name, "") for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    wanted = next(filter(None, names), "")
    if wanted not in ("C", "POSIX"):
        wanted = f"{os.environ.get('LANGUAGE', '')}:{wanted}"
    if sys.platform == "win32":
        from ctypes import windll

        wanted += ":" + locale.windows_locale.get(windll.kernel32.GetUserDefaultUILanguage(), "")
    return next((name[:2] for name in wanted.lower().split(":") if name[:2] in LANGUAGES), "en")


def localised(number: str) -> str:
    """A number that was written with a decimal point, and with commas between thousands, as the reader writes it."""
    return number if _current.code == "en" else number.translate(_DECIMAL_COMMA)


def with_own_point(typed: str) -> str:
    """A number as it was typed, but with the reader's decimal sign."""
    return typed.replace(",", ".") if _current.code == "en" else typed.replace(".", ",")


def comma() -> str:
    """What stands between the numbers of a list."""
    return ", " if _current.code == "en" else "; "


class _Filler(Formatter):
    def format_field(self, value: object, spec: str) -> str:
        return localised(format(value, spec)) if isinstance(value, int | float | Decimal) else format(value, spec)


def _filled(text: str, values: Mapping[str, object]) -> str:
    return text.format(**values) if _current.code == "en" else _Filler().vformat(text, (), values)


def mark(text: str) -> str:
    """Mark a text for the catalogue where it is defined; `translate` it where it is shown."""
    return text


class Wording(str):
    """A word of ours where a user's symbol may stand too. It is English in a name, and translated for the eye."""

    marked: str

    def __new__(cls, name: str, marked: str = "") -> Self:
        made = super().__new__(cls, name)
        made.marked = marked or name
        return made


def translate(marked: str) -> str:
    """A marked text in the current language and notation, with its placeholders still open."""
    return notation().spell(_current.catalogue.get(marked) or marked.partition("⟪")[0])


def tr(text: str, /, **values: object) -> str:
    """A literal text in the current language, with its placeholders filled.

    >>> tr("step {number}", number=3)
    'step 3'
    """
    return _filled(translate(text), values)


def trn(one: str, many: str, count: int, /, **values: object) -> str:
    """As `tr`, in the singular or the plural; `{count}` is filled too.

    >>> trn("{count} word", "{count} words", 25147)
    '25,147 words'
    """
    return _filled(translate(one if count == 1 else many), {"count": localised(f"{count:,}"), **values})


def in_language(text: str | Mapping[str, str]) -> str:
    """From a text that its author gave in several languages, the best one for the reader."""
    if not isinstance(text, str):
        text = text.get(_current.code) or text.get("en") or next(iter(text.values()), "")
    return notation().spell(text)
