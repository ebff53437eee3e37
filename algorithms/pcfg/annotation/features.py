"""Annotations that know the Penn Treebank's tags, function tags and traces."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from algorithms.language import mark, tr, translate
from algorithms.pcfg.annotation.changes import Change, Labels, Shape
from algorithms.problems.readers.grammars.treebanks import TRACE

_VERB_FORMS = {
    **dict.fromkeys(("VBD", "VBP", "VBZ", "MD"), "fin"),
    "VB": "inf",
    "TO": "to",
    "VBG": "ger",
    "VBN": "ppast",
}
_NUMBER_OF_NOUN = {"NN": "sg", "NNP": "sg", "NNS": "pl", "NNPS": "pl"}
_NUMBER_OF_VERB = {"VBZ": "sg", "VBP": "pl"}
_NUMBER_OF_PRONOUN = {
    **dict.fromkeys(("he", "she", "it", "him", "her"), "sg"),
    **dict.fromkeys(("we", "they", "us", "them"), "pl"),
}
_FRAME_LETTERS = {"NP": "n", "PP": "p", "S": "s", "SBAR": "s", "SQ": "s", "VP": "v", "ADJP": "a"}
_ARGUMENT_FUNCTIONS = frozenset(("SBJ", "PRD", "CLR", "DTV", "PUT", "LGS"))
_ADJUNCT_FUNCTIONS = frozenset(("ADV", "BNF", "DIR", "EXT", "LOC", "MNR", "PRP", "TMP", "VOC"))
_INDEX = re.compile(r"-(\d+)(?:=\d+)?$")

_MEANINGS = {
    "fin": mark("a finite verb"),
    "inf": mark("an infinitive"),
    "to": mark("an infinitive with “to”"),
    "ger": mark("a gerund"),
    "ppast": mark("a past participle"),
    "sg": mark("singular"),
    "pl": mark("plural"),
    "arg": mark("an argument"),
    "∅": mark("a verb without an object"),
}
_FEATURE = re.compile(r"/[^/<-]+|<[^>]+>")


def glossary(additions: str) -> dict[str, str]:
    """Say what each feature means among the additions to a label.

    >>> glossary("/np/sg-<WHNP>")
    {'/np': 'a verb that takes NP PP', '/sg': 'singular', '<WHNP>': 'a trace of WHNP is passed on'}
    """
    categories = {letter: category for category, letter in reversed(_FRAME_LETTERS.items())}
    meanings = {}
    for feature in _FEATURE.findall(additions):
        name = feature.strip("/<>")
        if feature.startswith("<"):
            meanings[feature] = tr("a trace of {category} is passed on", category=name)
        elif name in _MEANINGS:
            meanings[feature] = translate(_MEANINGS[name])
        elif set(name) <= categories.keys():
            meanings[feature] = tr("a verb that takes {frame}", frame=" ".join(categories[letter] for letter in name))
    return meanings


class _Inherited(NamedTuple):
    """A feature of a phrase, and the place of the daughter that it comes from."""

    feature: str
    daughter: int


def _passed_up(
    shape: Shape,
    labels: Labels,
    of_tag: Callable[[int], str | None],
    of_phrase: Callable[[int, dict[int, str]], _Inherited | None],
    reason: str,
) -> Iterator[Change]:
    """Pass a feature up from the tags. `of_phrase` is given a place, and the features of the nodes below it."""
    features: dict[int, str] = {}
    for place in reversed(range(len(shape.rules))):
        rule = shape.rules[place]
        if rule.word is not None:
            if feature := of_tag(place):
                features[place] = feature
        elif place > 0 and (inherited := of_phrase(place, features)):
            features[place] = inherited.feature
            label = labels.extended(rule.left, f"/{inherited.feature}")
            yield Change(place, label, reason, cause=shape.categories[inherited.daughter])


def _from_first(heads: list[int], features: dict[int, str]) -> _Inherited | None:
    if heads and heads[0] in features:
        return _Inherited(features[heads[0]], heads[0])
    return None


def _from_verb(shape: Shape, place: int, features: dict[int, str]) -> _Inherited | None:
    """The feature of the first verb or VP below a phrase."""
    heads = [daughter for daughter in shape.daughters[place] if shape.categories[daughter] in (*_VERB_FORMS, "VP")]
    return _from_first(heads, features)


def _lower_word(shape: Shape, place: int) -> str:
    return (shape.rules[place].word or "").lower()


def verb_forms(shape: Shape, labels: Labels) -> Iterator[Change]:
    """A VP or an S gets the form of its verb: finite, an infinitive, a gerund or a participle."""

    def of_tag(place: int) -> str | None:
        return _VERB_FORMS.get(shape.categories[place])

    def of_phrase(place: int, features: dict[int, str]) -> _Inherited | None:
        return _from_verb(shape, place, features) if shape.categories[place] in ("VP", "S") else None

    reason = mark("{old} takes the verb's form from its daughter {cause}, and becomes {new}.")
    return _passed_up(shape, labels, of_tag, of_phrase, reason)


def numbers(shape: Shape, labels: Labels) -> Iterator[Change]:
    """An NP gets its number, and so does a VP in the present tense, so that a rule for S can check their agreement."""
    categories = shape.categories

    def of_tag(place: int) -> str | None:
        if categories[place] == "PRP":
            return _NUMBER_OF_PRONOUN.get(_lower_word(shape, place))
        return _NUMBER_OF_NOUN.get(categories[place]) or _NUMBER_OF_VERB.get(categories[place])

    def of_phrase(place: int, features: dict[int, str]) -> _Inherited | None:
        if categories[place] == "VP":
            return _from_verb(shape, place, features)
        if categories[place] != "NP":
            return None
        daughters = shape.daughters[place]
        for daughter in daughters[1:]:
            if categories[daughter] == "CC" and _lower_word(shape, daughter) == "and":
                return _Inherited("pl", daughter)
        nouns = [daughter for daughter in reversed(daughters) if categories[daughter] in (*_NUMBER_OF_NOUN, "PRP")]
        noun_phrases = [daughter for daughter in daughters if categories[daughter] == "NP"]
        return _from_first(nouns + noun_phrases, features)

    reason = mark("{old} takes its number from its daughter {cause}, and becomes {new}.")
    return _passed_up(shape, labels, of_tag, of_phrase, reason)


def arguments(shape: Shape, labels: Labels) -> Iterator[Change]:
    """A verb gets a letter for each of its arguments, and those are marked as such. So is a subject."""
    for place, daughters in enumerate(shape.daughters):
        verb = _verb_of(shape, place)
        frame = []
        if verb is not None:
            frame = [daughter for daughter in daughters if daughter > verb and _is_argument(shape, daughter)]
            yield _verb_with_frame(shape, labels, verb, frame)
        for daughter in daughters:
            if daughter in frame or "SBJ" in shape.functions(daughter):
                label = labels.extended(shape.rules[daughter].left, "/arg")
                reason = mark("{cause} is an argument, not an adjunct, and becomes {new}.")
                yield Change(daughter, label, reason, cause=shape.written[daughter])


def _verb_of(shape: Shape, place: int) -> int | None:
    """The first verb among the daughters of a VP."""
    if shape.categories[place] != "VP":
        return None
    for daughter in shape.daughters[place]:
        if shape.categories[daughter] in _VERB_FORMS and shape.rules[daughter].word:
            return daughter
    return None


def _is_argument(shape: Shape, place: int) -> bool:
    """The function tags decide. Where they say nothing, every phrase but a PP is an argument."""
    category = shape.categories[place]
    functions = set(shape.functions(place))
    if category not in _FRAME_LETTERS:
        return False
    if functions & _ARGUMENT_FUNCTIONS:
        return True
    return category != "PP" and not functions & _ADJUNCT_FUNCTIONS


def _verb_with_frame(shape: Shape, labels: Labels, verb: int, frame: list[int]) -> Change:
    letters = "".join(_FRAME_LETTERS[shape.categories[argument]] for argument in frame)
    label = labels.extended(shape.rules[verb].left, "/" + (letters or "∅"))
    reason = mark("The arguments of {old} are {cause}, so it becomes {new}.")
    if not frame:
        reason = mark("{old} has no argument after it, so it becomes {new}.")
    return Change(verb, label, reason, cause=" ".join(shape.written[argument] for argument in frame))


def gaps(shape: Shape, labels: Labels) -> Iterator[Change]:
    """Each node between a trace and the filler with its index gets that filler's category."""
    for place, fillers in sorted(_fillers_passing(shape).items(), reverse=True):
        old = shape.rules[place].left
        separator = "" if old.endswith("-") else "-"
        features = "".join(f"<{shape.categories[filler]}>" for filler in fillers)
        label = labels.extended(old, separator + features)
        reason = mark("{old} is on the way from a trace to its filler {cause}, and becomes {new}.")
        yield Change(place, label, reason, cause=" ".join(shape.written[filler] for filler in fillers))


def links(shape: Shape) -> list[tuple[int, int]]:
    """The place of each trace, with that of the filler that has its index."""
    traces: dict[int, str] = {}
    fillers: dict[str, int] = {}
    for place, label in enumerate(shape.written):
        index = _INDEX.search(label)
        if index and shape.rules[place].left.startswith(TRACE):
            traces[place] = index[1]
        elif index:
            fillers[index[1]] = place
    return [(trace, fillers[number]) for trace, number in traces.items() if number in fillers]


def _fillers_passing(shape: Shape) -> dict[int, list[int]]:
    """For each node on the way from a trace to its filler, those fillers. Their common ancestors are not on it."""
    passing: dict[int, list[int]] = {}
    for trace, filler in links(shape):
        from_trace = {trace, *shape.ancestors(trace)}
        from_filler = {filler, *shape.ancestors(filler)}
        for place in (from_trace ^ from_filler) - {filler}:
            passing.setdefault(place, []).append(filler)
    return passing
