"""From the text of an answer to the labels that it names: tags, classes, rules, or a sequence of tags."""

import re
from collections.abc import Sequence

from algorithms.language import Wording, fill, mark, tr
from algorithms.practice.questions import Question
from algorithms.problems.files import nfc
from algorithms.problems.messages import excerpt
from algorithms.steps.quantities import shown
from algorithms.steps.values import Choice

_NO_LABEL = ("-", "–", "—", "none", "[]")
_BETWEEN_TAGS = ("-", "–", "→", "->", "|")
_MOST_LISTED = 12


def read_labels(text: str, question: Question) -> Choice:
    """The labels that an answer names. A forest's analysis may be given as its rule. Raises ValueError."""
    known = list(dict.fromkeys([*question.options, *question.right_labels]))
    if (label := _find(text, known)) is not None:
        return (label,)
    if text.strip().lower() in _NO_LABEL:
        return ()

    sequence = " ".join(_sequence(text, known))
    if not question.wants_all and (label := _find(sequence, known)) is not None:
        return (label,)

    labels = [_find(part, known) for part in _alternatives(text) if part.strip()]
    if labels and None not in labels:
        return tuple(dict.fromkeys(filter(None, labels)))
    if question.options or not text.strip():
        options = ", ".join(question.options[:_MOST_LISTED])
        template = mark("“{text}” is not exactly one of: {options}.")
        if question.wants_all:
            template = mark("“{text}” cannot be read. Name one or more of these, with commas between them: {options}.")
        raise ValueError(fill(template, text=excerpt(text), options=options))
    return (sequence or text.strip(),)


def _key(label: str) -> str:
    """A label without what only differs between the screen and the keyboard."""
    label = nfc(shown(label)).replace("->", "→").replace("<s>", "⟨s⟩").replace("</s>", "⟨/s⟩")
    return re.sub(r"[\s_]", "", label)


def _without_spans(label: str) -> str:
    return re.sub(r"\(\d+,\d+\)", "", label)


def _find(typed: str, known: Sequence[str]) -> str | None:
    """The one label that a text means: as it stands, in another case, in English, or as the right side of a rule."""
    whole = _key(typed)
    for key in filter(None, (whole, whole.strip("\"'"), whole.partition("→")[2])):
        same = [label for label in known if _key(label) == key]
        in_any_case = [label for label in known if _key(label).casefold() == key.casefold()]
        in_english = [label for label in known if isinstance(label, Wording) and _key(str(label)) == key]
        as_rule = [label for label in known if _key(_without_spans(label)) == key]
        for labels in (same, in_any_case, in_english, as_rule):
            if len(labels) == 1:
                return labels[0]
    return None


def _alternatives(text: str) -> list[str]:
    if ";" in text:
        return text.split(";")
    word_for_or = re.escape(tr(" or ").strip())
    return re.split(rf"\s+(?:or|{word_for_or})\s+|,(?![0-9]+\))", text.strip().strip("[]"))


def _sequence(text: str, known: Sequence[str]) -> list[str]:
    """The tags of a sequence, whatever stands between them. A comma may be a tag itself, and each may follow its word.

    >>> _sequence("[DT, NN, ,, VB]", ["DT NN , VB"]), _sequence("DT-NN", ["DT NN"])
    (['DT', 'NN', ',', 'VB'], ['DT', 'NN'])
    """
    known_tags = {tag for label in known for tag in label.split()}
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1]
    words = text.split()
    if all("/" in word[1:] and word not in known_tags for word in words):
        words = [word.rpartition("/")[2] or word for word in words]
    tags = []
    for word in words:
        if word in known_tags:
            tags.append(word)
        elif word[-1] in ",;" and word[:-1] in known_tags:
            tags.append(word[:-1])
        elif word not in _BETWEEN_TAGS:
            tags += _split_word(word, known_tags)
    return tags


def _split_word(word: str, known_tags: set[str]) -> list[str]:
    """Hyphens part tags only if all the parts are tags, since a tag may have a hyphen."""
    tags: list[str] = []
    for part in re.split(r"[,;](?![0-9]+\))", word):
        pieces = part.strip("\"'").split("-")
        tags += pieces if set(pieces) <= known_tags else [part.strip("\"'")]
    return [tag for tag in tags if tag]
