"""Tags and words in text blocks: quoting, and the spellings of start and end."""

import re
from collections.abc import Iterable, Mapping

from algorithms.problems.files import nfc
from algorithms.problems.messages import keyboard_form
from algorithms.problems.numbers import is_number
from algorithms.steps.quantities import END, START

QUOTED = r'(?:(?<!\\)"(?:[^"\\\n]|\\.|"")+"|"\\"|"""|“[^“”\n]+”|„[^„“\n]+“)'
"""A symbol in double quotes. A quote inside it is written \\" or, as in CSV, doubled."""
TOKEN = re.compile(rf"{QUOTED}(?=[\s,]|$)|\S+")
BOUNDARIES = {"⟨s⟩": START, "⟨/s⟩": END, "\u3008s\u3009": START, "\u3008/s\u3009": END, "<S>": START, "</S>": END}
NAMED_BOUNDARIES = {**BOUNDARIES, "START": START, "STOP": END, "END": END}
_IS_QUOTED = re.compile(QUOTED)
_LATEX_BOUNDARY = re.compile(r"\$?\\langle\s*(/?)\s*(?:s|\\mathrm\{s\})\s*\\rangle\$?")


def is_quoted(text: str) -> bool:
    return _IS_QUOTED.fullmatch(text) is not None


def unquote(text: str) -> str:
    """The symbol that a token stands for.

    >>> unquote('","'), unquote('can'), unquote('"')
    (',', 'can', '"')
    """
    if is_quoted(text):
        text = re.sub(r'\\(["\\])|"(")', lambda match: match[1] or match[2], text[1:-1])
    return nfc(text)


def in_quotes(symbol: str) -> str:
    """A symbol in double quotes, whether it needs them or not."""
    return '"' + re.sub(r'(["\\])', r"\\\1", symbol) + '"'


def quote(symbol: str) -> str:
    """A symbol as it must be written to be read back as itself.

    >>> quote("can"), quote(","), quote("1"), quote("END")
    ('can', '","', '"1"', '"END"')
    """
    if symbol in NAMED_BOUNDARIES or is_number(symbol) or re.search(r'[\s,;|&#"“„\\()=]|^[-:]+$', symbol):
        return in_quotes(symbol)
    return symbol


def symbol_of(token: str, boundaries: Mapping[str, str] = BOUNDARIES) -> str:
    """The symbol that a token stands for, like `unquote`. Other spellings of start and end become <s> and </s>."""
    token = _LATEX_BOUNDARY.sub(r"<\1s>", token.strip())
    return boundaries.get(token) or unquote(token)


def symbols_of(label: str, boundaries: Mapping[str, str] = BOUNDARIES) -> tuple[str, ...]:
    """The symbols of a context, separated by spaces or commas.

    >>> symbols_of("⟨s⟩, DT"), symbols_of('"," DT'), symbols_of("$, ART")
    (('<s>', 'DT'), (',', 'DT'), ('$,', 'ART'))
    """
    label = _LATEX_BOUNDARY.sub(r"<\1s>", label.strip())
    if is_quoted(label) and len(unquote(label).split()) > 1:
        label = unquote(label)  # A spreadsheet quotes the whole cell.
    # A comma separates only between two symbols; otherwise it is the Penn tag "," or part of the STTS tag "$,".
    tokens = re.findall(rf"({QUOTED}(?=[\s,]|$)|\$,|[^\s,]+(?:,$)?|,)(?:,(?=\s*\S))?", label)
    return tuple(symbol_of(token, boundaries) for token in tokens)


def words_of(line: str) -> tuple[str, ...]:
    """The tokens of a line of input. White space always separates, so a quotation stays several words."""
    if re.search('["“„]', line):
        return tuple(map(unquote, line.split()))
    return tuple(nfc(line).split())


def listed_words(text: str) -> set[str]:
    """The words of a list, in lower case and with either apostrophe. A # before several words begins a comment.

    >>> sorted(listed_words("The,a; it's ,"))
    [',', 'a', "it's", 'it’s', 'the']
    """
    text = re.sub(r"(?m)(?:^|(?<=\s))#[ \t]++[^\W\d]{2,}+[ \t]++[^\W\d].*|\A# [^\W\d].*(?=\n\S)", "", text)
    words = set(re.sub(r"(?<=\w)[;,]+(?![0-9])|, ", " ", nfc(text).lower()).split())
    return words | {keyboard_form(word).replace("'", mark) for word in words for mark in "'’"}


def input_text(sentences: Iterable[Iterable[str]]) -> str:
    """Sentences as `input` must have them. A corpus may have a space inside a word, and `input` cannot."""
    lines = (["_".join(word.split()) for word in words] for words in sentences)
    return "\n".join(" ".join(quote(word) if is_quoted(word) else word for word in words) for words in lines)
