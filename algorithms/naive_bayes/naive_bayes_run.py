"""Naive Bayes as a run: a text word by word, and then the decision."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from algorithms.language import mark, tr
from algorithms.naive_bayes.model import NaiveBayes
from algorithms.naive_bayes.naive_bayes import JOINT, SO_FAR, Classification
from algorithms.naive_bayes.scenes import NaiveBayesScene, balance_scene, sentences_scene
from algorithms.steps.captions import Caption
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import END, Quantity, abridged, shown
from algorithms.steps.runs import Cells, Run, Step, Summary
from algorithms.steps.values import Value
from algorithms.steps.worksheets import Aside, Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    text=mark("w₁ … wₙ = the words of x that some class has seen"),
    product=mark("P(i) is the product of p(c) and the first i factors"),
    prior=mark("for each class c: P(0) = p(c)"),
    words=mark("for i = 1 … n, and each class c:"),
    joint=mark("  P(i) = P(i − 1) · p(wᵢ | c)"),
    evidence=mark("p(x) = Σ P(n) over the classes"),
    posterior=mark("for each class c: p(c | x) = P(n) / p(x)"),
    best=mark("return the class ĉ with the highest P(n)"),
)
_LISTED_UNSEEN = 6
_TIE = Decimal("1e-10")
"""Two likelihoods are equal if they differ by no more than this share."""


class ClassifyRun(Worksheet):
    """A step for each word and class; then p(x), the posteriors, and the best class."""

    def __init__(self, model: NaiveBayes, text: str, title: str = "") -> None:
        self._model = model
        self._text = text
        self._words, self._unseen = model.words(text)
        formulas = Classification(model, self._words)
        self._formulas = formulas
        self._is_possible = bool(formulas.evidence().value)
        joint = Steps(formulas.joint, self._describe_joint)
        evidence = Steps(formulas.evidence, self._describe_evidence)
        posterior = Steps(formulas.posterior, self._describe_posterior)
        self._best = Steps(formulas.best, self._describe_best)
        self._so_far = Steps(formulas.posterior_so_far, self._describe_so_far, line="posterior")
        classes = model.classes
        words = for_each(
            range(1, formulas.n + 1),
            lambda i: joint.over(classes, [i]),
            turn_of=_word_number,
            sizes=[len(classes)] * formulas.n,
        )
        posteriors = posterior.over(classes if self._is_possible else [])
        sheet = Sheet()
        sheet.include(phase(tr("words"), words))
        sheet.include(phase(tr("decide"), [evidence.at(), posteriors, self._best.at()]))
        scene = balance_scene(self._balance(), sentences_scene(model, self._words))
        super().__init__(title or tr("Classify"), PSEUDOCODE, sheet, [scene], model.tables, self._make_summary())

    def _describe_joint(self, step: Step, c: str, i: int) -> Step:
        word = self._words[i - 1]
        factor = self._formulas.likelihood(word, c)
        rivals = [self._formulas.likelihood(word, other).number for other in self._model.classes if other != c]
        best_rival = max(rivals, default=factor.number)
        if word == END:
            template = mark("That the text ends here is predicted too. A class with short texts gains by it.")
        elif not factor.number:
            template = mark("{word} never occurs in {name}. This one 0 rules the class out for good.")
        elif abs(factor.number - best_rival) <= factor.number * _TIE:
            template = mark("{word} is as likely in {name} as in its best rival, so it does not tip the balance.")
        elif factor.number < best_rival:
            template = mark("{word} speaks against {name}: another class makes it likelier.")
        else:
            template = mark("{word} speaks for {name}: no other class makes it as likely.")
        caption = Caption(template, word=shown(word), name=c)
        asked = mark("P is the prior of {name} times the factors of the words so far. What is it after {word}?")
        step = replace(step, caption=caption, prompt=Caption(asked, word=shown(word), name=c))
        if self._model.typed:
            return step
        return replace(step, opens=factor.quantity, nested_title=tr("the factor"), where=[factor.quantity])

    def _describe_evidence(self, step: Step) -> Caption:
        return Caption.joined(Caption(mark("The text's probability under any class.")), self._left_out())

    def _describe_posterior(self, step: Step, c: str) -> Caption:
        return Caption(mark("The share of {name} in that."), name=c)

    def _describe_best(self, step: Step) -> Caption:
        return decision_caption(step.value, self._model, self._words)

    def _describe_so_far(self, step: Step, c: str, i: int) -> Caption:
        return Caption(mark("The posterior of {name}, if the text ended after {count} words."), name=c, count=i)

    def _left_out(self) -> Caption | None:
        if not self._unseen:
            return None
        template = mark("No class has seen these, so they were left out: {unseen}")
        return Caption(template, unseen=abridged(self._unseen, _LISTED_UNSEEN))

    def _make_summary(self) -> Summary:
        formulas = self._formulas
        rows: Cells = [
            [c, formulas.up_to(c, formulas.n).number, formulas.posterior(c).number if self._is_possible else "–"]
            for c in self._model.classes
        ]
        summary: Summary = [self._best().caption, [["", "p(c, x)", "p(c | x)"], *rows]]
        left_out = self._left_out()
        return [*summary, left_out] if left_out else summary

    def _balance(self) -> NaiveBayesScene:
        formulas = self._formulas
        classes = self._model.classes
        return NaiveBayesScene(
            classes=classes,
            words=self._words,
            factor=formulas.likelihood,
            product=formulas.up_to,
            share=formulas.posterior_so_far,
            evidence=formulas.evidence(),
            posteriors=[formulas.posterior(c) for c in classes] if self._is_possible else [],
            best=formulas.best(),
            left_out=self._without_row(),
        )

    def _without_row(self) -> list[str]:
        targets, stop_words = self._model.selection.dropped(self._text)
        reasons = {
            tr("the ambiguous word"): targets,
            tr("stop words"): stop_words,
            tr("seen in no class"): self._unseen,
        }
        return [f"{_some_of(words)} ({reason})" for reason, words in reasons.items() if words]

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == SO_FAR:
            c = str(quantity.arguments[0])
            i = int(quantity.index[0])
            if c in self._model.priors and i <= len(self._words):
                return Aside(self, tr("so far"), [self._so_far(c, i)])
        return self._model.explain(quantity)


def _some_of(words: Sequence[str]) -> str:
    listed = [*words[:_LISTED_UNSEEN], "…"] if len(words) > _LISTED_UNSEEN else words
    return ", ".join(map(shown, listed))


def _word_number(quantity: Quantity) -> object:
    return quantity.arguments[0] if quantity.symbol == JOINT and quantity.arguments else None


def decision_caption(best: Value, model: NaiveBayes, words: Sequence[str]) -> Caption:
    """What is said about the `best` classes. If there is none, it says why a class has probability 0."""
    assert isinstance(best, tuple)
    if not best:
        return model.why_zero(words) or Caption("")
    if len(best) > 1:
        return Caption(mark("A tie. The first, {name}, is taken."), name=best[0])
    return Caption(mark("{name} is the best class."), name=best[0])
