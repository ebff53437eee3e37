"""Naive Bayes is a linear model: the logarithm of its product is a weighted sum of the words' counts.

It is ln p(c, x) = ln p(c) + Σ f(w) · ln p(w | c).
"""

from collections import Counter
from functools import cache

from algorithms.language import mark, tr
from algorithms.linear.texts import BIAS
from algorithms.naive_bayes.model import NaiveBayes
from algorithms.naive_bayes.naive_bayes import BEST
from algorithms.naive_bayes.naive_bayes_run import decision_caption
from algorithms.naive_bayes.scenes import weights_scene
from algorithms.problems.readers.tables.weights import written
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref, ln
from algorithms.steps.formulas import Values, arg_max, is_general, sum_over
from algorithms.steps.loops import Block, Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import END, Quantity, Role, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Step, Summary
from algorithms.steps.tables import Edits
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    times=mark("f(w) = how often the text has the word w"),
    left_out=mark("(leave out the words that the model does not use)"),
    classes=mark("for each class c:"),
    bias=mark("  the bias is b = ln p(c)"),
    end=mark("    + ln p(⟨/s⟩ | c), if the model has that end symbol"),
    weight=mark("  θ(w) = ln p(w | c), for each word w of the text"),
    score=mark("  the score is s(c) = b + Σ f(w) · θ(w) over these w"),
    best=mark("the best class is arg max s(c) over all c"),
)
_BIAS = figure("bias", "b", Role.TRANSITION)
_WEIGHT = figure("weight", "θ", Role.EMISSION)
_TIMES = figure("times", "f", Role.PLAIN)
_SCORE = figure("score", "s")
_RULED_OUT = -1000.0
"""A linear model has no weight −∞. This one stands in for it, since no text can make up for it."""


class LinearForm:
    """One text as a bag of words."""

    def __init__(self, model: NaiveBayes, counts: Counter[str]) -> None:
        self._model = model
        self._counts = counts
        self._likelihood = cache(model.likelihood)

    @recurrence(_BIAS)
    def bias(self, c: str) -> Expression:
        """What does not depend on the words: the prior, and the end symbol if there is one."""
        if END in self._model.numbers:
            return ln(self._model.prior(c)) + ln(self._likelihood(END, c))
        return ln(self._model.prior(c))

    @recurrence(_WEIGHT)
    def weight(self, c: str, w: str) -> Expression:
        """θ(w) = ln p(w | c)."""
        return ln(self._likelihood(w, c))

    @recurrence(_SCORE)
    def score(self, c: str) -> Expression:
        """ln p(c, x). The bias is the first term of the sum, and has no word."""
        words = Values([None, *self._counts], label=lambda w: w or "", heading=lambda w: w or tr("bias"))
        return sum_over("w", words, lambda w: self.bias(c) if w is None else self._times(w) * self.weight(c, w))

    @recurrence(BEST)
    def best(self) -> Expression:
        """The class with the highest score."""
        return arg_max("c", self._model.classes, self.score)

    def _times(self, w: str) -> Ref:
        """f(w): how often the text has a word."""
        return Ref(_TIMES(w)) if is_general(w) else Ref.exactly(_TIMES(w), self._counts[w])

    @bias.name
    def _name_of_bias(self, c: str) -> Quantity:
        return _BIAS(index=[c])

    @weight.name
    def _name_of_weight(self, c: str, w: str) -> Quantity:
        return _WEIGHT(w, index=[c])


class LinearRun(Worksheet):
    """A phase for each class, and then the decision. The weights can be saved as a problem of the kind `linear`."""

    has_models = True

    def __init__(self, model: NaiveBayes, text: str) -> None:
        self._model = model
        self._words = [word for word in model.words(text).used if word != END]
        counts = Counter(self._words)
        formulas = LinearForm(model, counts)
        bias = Steps(formulas.bias, _describe_bias)
        weight = Steps(formulas.weight, _describe_weight)
        score = Steps(formulas.score, _describe_score)
        best = Steps(formulas.best, lambda step: decision_caption(step.value, model, self._words))
        sheet = Sheet()
        for c in model.classes:
            blocks: list[Block] = [bias.at(c), weight.over([c], list(counts)), score.at(c)]
            sheet.include(phase(c, blocks))
        sheet.include(phase(tr("decide"), best.at()))
        scene = weights_scene(model.classes, counts, formulas.bias, formulas.weight, formulas.score)
        summary: Summary = [best().caption, [[c, formulas.score(c).number] for c in model.classes]]
        super().__init__(tr("As a linear model"), PSEUDOCODE, sheet, [scene], model.tables, summary, model.explain)

    def problem_at(self, index: int) -> Edits:
        model = self._model
        biases = model.log_priors
        if END in model.numbers:
            biases = biases + model.logs[:, model.numbers[END]]
        lines = []
        for c, bias, weights in zip(model.classes, biases.tolist(), model.logs.clip(_RULED_OUT).tolist(), strict=True):
            lines.append(f"{written([c, BIAS])} = {max(bias, _RULED_OUT)!r}")
            for word, column in model.numbers.items():
                if word != END:
                    lines.append(f"{written([c, word])} = {weights[column]!r}")
        return {
            "kind": "linear",
            "bias": True,
            "lowercase": model.selection.lowercase,
            "input": " ".join(self._words),
            "weights": "\n".join(lines) + "\n",
        }


def _describe_bias(step: Step, c: str) -> Caption:
    return Caption(mark("What does not depend on the words is the bias of {name}."), name=c)


def _describe_weight(step: Step, c: str, w: str) -> Caption:
    return Caption(mark("The weight of {word} for {name} is the logarithm of its likelihood."), word=w, name=c)


def _describe_score(step: Step, c: str) -> Caption:
    return Caption(mark("With the bias, the score of {name} is ln p(c, x): naive Bayes is a linear model."), name=c)
