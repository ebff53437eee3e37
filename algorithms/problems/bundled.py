"""Texts that come with the program. A problem names one as a file: `text_file = "bundled:python-help"`."""

import re
from functools import cache

from algorithms.language import tr
from algorithms.problems.messages import excerpt
from algorithms.resources import ASSETS

BUNDLED = "bundled:"
_HELP = "python-help"


@cache
def bundled_text(name: str) -> str:
    """The bundled text of this name. Raises LookupError, with a message for the user."""
    files = {path.stem: path for path in sorted((ASSETS / "texts").glob("*.txt"))}
    if name == _HELP:
        return _python_help()
    if name not in files:
        message = tr(
            "No text “{name}” is bundled. There is: {known}.", name=excerpt(name), known=", ".join([_HELP, *files])
        )
        raise LookupError(message)
    return files[name].read_text(encoding="utf-8")


def _python_help() -> str:
    """The prose of Python's own `help()` topics: each paragraph once, and no code, tables or headings."""
    from pydoc_data.topics import topics

    paragraphs = dict.fromkeys(paragraph for topic in topics.values() for paragraph in topic.split("\n\n"))
    return "\n\n".join(filter(_is_prose, paragraphs))


def _is_prose(paragraph: str) -> bool:
    has_markup = re.search(r"::=|>>>|[-=*]{4}", paragraph)
    return paragraph.endswith((".", ":")) and not has_markup and len(paragraph.split()) > 8
