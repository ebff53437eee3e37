"""Annotations that know the Penn Treebank's tags, function tags and traces."""

import re
from collections.abc import Callable, Iterator

from algorithms.language import mark
from algorithms.pcfg.annotation.changes import Change, Labels, Shape
from algorithms.problems.readers.grammars.treebanks import TRACE

_FORMS = {"VBD": "fin", "VBP": "fin", "VBZ": "fin", "MD": "fin", "VB": "inf", "TO": "to", "VBG": "ger", "VBN": "ppast"}
_NOUNS = {"NN": "sg", "NNP": "sg", "NNS": "pl", "NNPS": "pl"}
_VERBS = {"VBZ": "sg", "VBP": "pl"}
_PRONOUNS = dict.fromkeys(("he", "she", "it", "him", "her"), "sg") | dict.fromkeys(("we", "they", "us", "them"), "pl")
_FRAME = {"NP": "n", "PP": "p", "S": "s", "SBAR": "s", "SQ": "s", "VP": "v", "ADJP": "a"}
_ARGUMENT = frozenset(("SBJ", "PRD", "CLR", "DTV", "PUT", "LGS"))
_ADJUNCT = frozenset(("ADV", "BNF", "DIR", "EXT", "LOC", "MNR", "PRP", "TMP", "VOC"))
_INDEX = re.compile(r"-(\d+)(?:=\d+)?$")

_Found = tuple[str, int] | None
"""A feature, and the daughter that it comes from."""


def _passed_up(
    shape: Shape,
    labels: Labels,
    of_tag: Callable[[int], str | None],
    of_phrase: Callable[[int, dict[int, str]], _Found],
    reason: str,
) -> Iterator[Change]:
    features: dict[int, str] = {}
    for place, rule in reversed(list(enumerate(shape.rules))):
        if rule.word is not None:
            features |= {place: feature} if (feature := of_tag(place)) else {}
        elif place and (found := of_phrase(place, features)):
            features[place] = found[0]
            yield Change(place, labels.extended(rule.left, f"/{found[0]}"), reason, shape.categories[found[1]])


def _of_verb(shape: Shape, place: int, features: dict[int, str]) -> _Found:
    """From the first verb or VP below."""
    heads = (each for each in shape.daughters[place] if shape.categories[each] in (*_FORMS, "VP"))
    head = next(heads, None)
    return (features[head], head) if head is not None and head in features else None


def verb_forms(shape: Shape, labels: Labels) -> Iterator[Change]:
    def of_phrase(place: int, features: dict[int, str]) -> _Found:
        return _of_verb(shape, place, features) if shape.categories[place] in ("VP", "S") else None

    reason = mark("{old} takes the verb's form from its daughter {cause}, and becomes {new}.")
    return _passed_up(shape, labels, lambda place: _FORMS.get(shape.categories[place]), of_phrase, reason)


def numbers(shape: Shape, labels: Labels) -> Iterator[Change]:
    """Of noun phrases, and of verb phrases in the present tense, so that a rule for S can check their agreement."""
    categories = shape.categories

    def of_tag(place: int) -> str | None:
        if categories[place] == "PRP":
            return _PRONOUNS.get((shape.rules[place].word or "").lower())
        return (_NOUNS | _VERBS).get(categories[place])

    def of_phrase(place: int, features: dict[int, str]) -> _Found:
        if categories[place] != "NP":
            return _of_verb(shape, place, features) if categories[place] == "VP" else None
        daughters = shape.daughters[place]
        for each in daughters[1:]:
            if categories[each] == "CC" and (shape.rules[each].word or "").lower() == "and":
                return "pl", each
        heads = [each for each in reversed(daughters) if categories[each] in (*_NOUNS, "PRP")]
        heads += [each for each in daughters if categories[each] == "NP"]
        return (features[heads[0]], heads[0]) if heads and heads[0] in features else None

    reason = mark("{old} takes its number from its daughter {cause}, and becomes {new}.")
    return _passed_up(shape, labels, of_tag, of_phrase, reason)


def arguments(shape: Shape, labels: Labels) -> Iterator[Change]:
    """A verb gets a letter for each of its arguments, and those are marked as such. So is a subject."""

    def is_argument(place: int) -> bool:
        functions, category = set(shape.functions(place)), shape.categories[place]
        by_default = category != "PP" and not functions & _ADJUNCT
        return category in _FRAME and (bool(functions & _ARGUMENT) or by_default)

    for place, rule in enumerate(shape.rules):
        daughters, own = shape.daughters[place], list[int]()
        verbs = [each for each in daughters if shape.categories[each] in _FORMS and shape.rules[each].word]
        if shape.categories[place] == "VP" and verbs:
            verb, own = verbs[0], [each for each in daughters if each > verbs[0] and is_argument(each)]
            label = labels.extended(
                shape.rules[verb].left, "/" + ("".join(_FRAME[shape.categories[n]] for n in own) or "∅")
            )
            reason = mark("The arguments of {old} are {cause}, so it becomes {new}.")
            reason = reason if own else mark("{old} has no argument after it, so it becomes {new}.")
            yield Change(verb, label, reason, " ".join(shape.written[each] for each in own))
        for each in daughters if rule.word is None else ():
            if each in own or "SBJ" in shape.functions(each):
                reason = mark("{cause} is an argument, not an adjunct, and becomes {new}.")
                yield Change(each, labels.extended(shape.rules[each].left, "/arg"), reason, shape.written[each])


def gaps(shape: Shape, labels: Labels) -> Iterator[Change]:
    """Each node between a trace and the filler with its index gets that filler's category."""
    indexed = {place: match[1] for place, label in enumerate(shape.written) if (match := _INDEX.search(label))}
    traces = {place: index for place, index in indexed.items() if shape.rules[place].left.startswith(TRACE)}
    fillers = {index: place for place, index in indexed.items() if place not in traces}
    passing: dict[int, list[int]] = {}
    for trace, index in traces.items():
        if (filler := fillers.get(index)) is not None:
            upwards, downwards = [trace, *shape.ancestors(trace)], [filler, *shape.ancestors(filler)]
            for place in [*upwards, *downwards[1:]]:
                if (place in upwards) != (place in downwards):
                    passing.setdefault(place, []).append(filler)
    for place, own in sorted(passing.items(), reverse=True):
        old, features = shape.rules[place].left, "".join(f"<{shape.categories[each]}>" for each in own)
        label = labels.extended(old, "-" * (not old.endswith("-")) + features)
        reason = mark("{old} is on the way from a trace to its filler {cause}, and becomes {new}.")
        yield Change(place, label, reason, " ".join(shape.written[each] for each in own))
