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
    """Raises LookupError, with a message for the user."""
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

    paragraphs = dict.fromkeys(each for topic in topics.values() for each in topic.split("\n\n"))
    prose = (each for each in paragraphs if each.endswith((".", ":")) and not re.search(r"::=|>>>|[-=*]{4}", each))
    return "\n\n".join(each for each in prose if len(each.split()) > 8)
