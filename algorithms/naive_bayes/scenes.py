"""The pictures of naive Bayes: the balance between the classes, the weights of the words, and a pseudoword's lines."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from algorithms.language import mark, tr
from algorithms.linear.scenes.listing import Heading, Line, Listing, ListingScene, marked
from algorithms.linear.scenes.panels import Panel, PanelsScene
from algorithms.naive_bayes.model import NaiveBayes
from algorithms.scenes.bars import Row, signed_bars_scene
from algorithms.scenes.pictures import LinesScene, Quotation
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, shown
from algorithms.steps.runs import Scene

_BALANCE_WIDTH = 506
_SENTENCES_WIDTH = 348
_QUOTED_EXAMPLES = 14
"""Of a corpus, about so many examples are quoted for all classes together."""


@dataclass(frozen=True, eq=False)
class NaiveBayesScene(Scene):
    """A row for the prior and for each word: its factors, the products so far, and the share of each class in them."""

    classes: Sequence[str]
    words: Sequence[str]
    factor: Callable[[str, str], Ref]
    """p(w | c), called with the word and the class."""
    product: Callable[[str, int], Ref]
    share: Callable[[str, int], Ref]
    """This and `product` are called with a class and the number of words, from 0."""
    evidence: Ref
    posteriors: Sequence[Ref]
    """It is empty if every class has probability 0."""
    best: Ref
    left_out: Sequence[str] = ()
    """Which words of the text have no row, and why."""
    name = "factors"
    title = ""


def balance_scene(balance: NaiveBayesScene, sentences: ListingScene | None) -> Scene:
    """The balance, beside the sentences that the model was trained on, if it was."""
    panels = [Panel(balance, _BALANCE_WIDTH)]
    if sentences:
        panels.insert(0, Panel(sentences, _SENTENCES_WIDTH, rank=1))
    return PanelsScene.of("balance", mark("Balance"), panels)


def sentences_scene(model: NaiveBayes, words: Sequence[str]) -> ListingScene | None:
    """The training sentences of each class, in which the word of the current step is marked."""
    source = model.source
    if source is None:
        return None
    most = max(_QUOTED_EXAMPLES // len(model.classes), 1)
    is_toy = len(source.texts) <= _QUOTED_EXAMPLES

    def section(label: int, lit: Sequence[str]) -> tuple[Heading, list[Line]]:
        c = model.classes[label]
        counted = source.examples_with(c, lit)[: None if is_toy else most]
        numbers = source.examples_with(c, ()) if is_toy else counted
        lines = []
        for number in numbers:
            pieces = marked(source.texts[number], lit if number in counted else (), model.selection.lowercase)
            lines.append(Line([*pieces[:-1], pieces[-1] + " ", shown(END), ""] if lit == [END] else pieces, mark=label))
        if len(lit) != 1:
            return Heading(shown(c), label=label), lines
        heading = tr("{word} in {name}:", word=shown(lit[0]), name=shown(c))
        return Heading(heading, label=label, times=source.frequency(c, lit[0])), lines

    @lru_cache(maxsize=2)
    def listing(word: int) -> Listing:
        """After the last word, all of them are marked."""
        lit = [words[word]] if word < len(words) else [seen for seen in dict.fromkeys(words) if seen != END]
        return Listing.of([section(label, lit) for label in range(len(model.classes))])

    names = [shown(c) for c in model.classes]
    return ListingScene(names, lambda index: listing(min(index // len(names), len(words))), is_fleeting=not is_toy)


def weights_scene(
    classes: Sequence[str],
    counts: Mapping[str, int],
    bias: Callable[[str], Ref],
    weight: Callable[[str, str], Ref],
    score: Callable[[str], Ref],
) -> Scene:
    """A column of bars for each class: its bias, the weight of each word, and the score that they come to."""
    rows = [Row(tr("bias"), [bias(c) for c in classes])]
    for word, count in counts.items():
        label = word if count == 1 else f"{word} × {count}"
        rows.append(Row(label, [weight(c, word) for c in classes]))
    rows.append(Row(tr("score"), [score(c) for c in classes], strong=True))
    return signed_bars_scene("bars", mark("Bars"), classes, lambda _: rows)


def guesses_scene(
    pseudoword: str, surroundings: Sequence[tuple[str, str]], right: Sequence[str], guessed: Sequence[str]
) -> Scene:
    """The occurrences of a pseudoword between the words before and after them, each with what was guessed for it."""

    def quotation(number: int) -> Quotation:
        before, after = surroundings[number]
        if guessed[number] == right[number]:
            return Quotation("✓", [before, guessed[number], after])
        return Quotation("✕", [before, f"{guessed[number]} ({right[number]})", after])

    heading = tr("What was guessed for {name}; in brackets, what it really was", name=pseudoword)
    return LinesScene("lines", mark("Lines"), heading, Lazy(len(right), quotation))
