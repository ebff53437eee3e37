"""The one way in which text reaches a reader. It needs no Qt.

English text in the code is the key. A catalogue, `assets/translations/<code>.toml`, maps it to another
language; what a catalogue lacks stays English. Placeholders have names, so a translation may reorder them.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field

from algorithms.resources import ASSETS

LANGUAGES = ("en", "de")


@dataclass
class _Current:
    code: str = "en"
    catalogue: Mapping[str, str] = field(default_factory=dict)


_current = _Current()


def set_language(code: str, catalogue: Mapping[str, str] | None = None) -> None:
    """Speak this language from now on, from its bundled catalogue unless another is given."""
    path = ASSETS / "translations" / f"{code}.toml"
    if catalogue is None:
        catalogue = tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}
    _current.code, _current.catalogue = code, catalogue


def mark(text: str) -> str:
    """Mark a text for the catalogue where it is defined; `translate` it where it is shown."""
    return text


def translate(marked: str) -> str:
    """A marked text in the current language, with its placeholders still open."""
    return _current.catalogue.get(marked, marked)


def tr(text: str, /, **values: object) -> str:
    """A literal text in the current language, with its placeholders filled.

    >>> tr("step {number}", number=3)
    'step 3'
    """
    return translate(text).format(**values)


def trn(one: str, many: str, count: int, /, **values: object) -> str:
    """As `tr`, in the singular or the plural; `{count}` is filled too.

    >>> trn("{count} word", "{count} words", 25147)
    '25,147 words'
    """
    return translate(one if count == 1 else many).format(count=f"{count:,}", **values)


def in_language(text: str | Mapping[str, str]) -> str:
    """From a text that its author gave in several languages, the best one for the reader."""
    if isinstance(text, str):
        return text
    return text.get(_current.code) or text.get("en") or next(iter(text.values()), "")
