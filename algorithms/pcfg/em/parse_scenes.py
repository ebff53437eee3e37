"""The pictures of what a grammar has learnt: the rival parses of some sentences, each with its weight."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.learning.learner import TrainingHistory
from algorithms.learning.scenes import Distribution, FramedScene, Outcome
from algorithms.pcfg.em.em import GrammarEm
from algorithms.pcfg.em.models import Models
from algorithms.pcfg.em.parses import RivalParses
from algorithms.pcfg.forest.trees import tree_name
from algorithms.pcfg.models.grammar import COUNT, RULE, RuleSet
from algorithms.pcfg.scenes.trees import Drawn, Group, Mark, Rest, TreeScene, Weight, as_rivals
from algorithms.scenes.plots import PlotScene
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.ties import are_tied

_MOST_SENTENCES = 4
_HANDY_LENGTH = 5
_MOST_RULES = 8


def _handy_sentences(sentences: Sequence[Sequence[str]]) -> list[int]:
    """The few sentences whose trees are nearest to a size that shows well, in their order."""
    misfits = [abs(len(words) - _HANDY_LENGTH) for words in sentences]
    return sorted(np.argsort(misfits, kind="stable")[:_MOST_SENTENCES].tolist())


def _group(parses: RivalParses, model: int, sentence: int, lit: Rule | None = None) -> Group:
    """The parses of one sentence. Wherever they use the `lit` rule, that is marked."""
    trees, others = parses.of(sentence)
    weights = [parses.weight(model, sentence, place) for place in range(len(trees))]
    shares = [float(weight.number) for weight in weights]
    leaders = [place for place, share in enumerate(shares) if are_tied(share, max(shares))]
    name = parses.training.examples.name(sentence)
    rivals = []
    for place, tree in enumerate(trees):
        marks = {node: Mark.CURRENT for node, rule in enumerate(tree.rules) if rule == lit}
        weight = Weight(weights[place], shares[place])
        wins = leaders == [place] and len(trees) > 1
        title = Caption("p({tree} | {sentence})", tree=tree_name(place), sentence=name)
        rivals.append(Drawn(tree, title, marks, weight=weight, wins=wins, key=(sentence, place)))
    heading = Caption(mark("Sentence {name}"), name=name)
    return Group(heading, as_rivals(rivals), Rest(others, max(1 - sum(shares), 0)) if others else None)


def _right_side(rules: RuleSet, rule: Rule) -> str:
    return shown(rules.text(rule)).split(" ", 1)[1]


def training_scene(history: TrainingHistory, models: Models, parses: RivalParses, curves: PlotScene) -> FramedScene:
    """The parses under the model of each step, beside the rules of the category that changes most."""
    rules = models.training.rules
    sentences = _handy_sentences(models.training.sentences)

    @lru_cache(maxsize=8)
    def trees(step: int) -> TreeScene.Content:
        return TreeScene.Content(groups=[_group(parses, step, sentence) for sentence in sentences])

    @cache
    def most_changed_rules() -> list[Rule]:
        last = history.kept[history.updates]
        totals = last.totals[0][rules.lefts] if last.totals else 0
        moved = np.abs(last.parameters - history.kept[0].parameters) * np.sqrt(totals + 1)
        of_category = np.flatnonzero(rules.lefts == rules.lefts[moved.argmax()])
        largest = of_category[np.argsort(-moved[of_category].round(9), kind="stable")[:_MOST_RULES]]
        return [rules.rules[number] for number in largest.tolist()]

    @lru_cache(maxsize=1)
    def distributions(step: int, chosen: str) -> list[Distribution]:
        outcomes = []
        for rule in most_changed_rules():
            start = models.grammar(0).ref(rule) if step else None
            outcomes.append(Outcome(shown(rules.text(rule)), models.grammar(step).ref(rule), start))
        title = tr("The rules of {category}", category=most_changed_rules()[0].left)
        return [Distribution(title, RULE.role, outcomes, tr("at the start"))]

    def featured(step: int) -> list[Quantity]:
        rule = most_changed_rules()[0]
        return [symbol(rules.text(rule), index=[str(step)], key=rule) for symbol in (RULE, COUNT)]

    return FramedScene(
        name="parses",
        title=mark("Parses"),
        curves=curves,
        featured=featured,
        distributions=distributions,
        prepare=trees,
        learnt=TreeScene(trees),
    )


class Subject(NamedTuple):
    """What a step after the E-step is about."""

    category: str
    rule: Rule | None
    """The step of a total has none."""


class IterationPictures:
    """The parses under the old model, in which the rule that is being counted is marked."""

    def __init__(
        self, em: GrammarEm, parses: RivalParses, old_model: int, subject: Callable[[int], int | Subject]
    ) -> None:
        """`subject` says what a step is about. In the E-step, that is the number of a sentence."""
        self._em = em
        self._parses = parses
        self._old_model = old_model
        self._subject = subject
        self._rules = parses.training.rules
        self._sentences = _handy_sentences(parses.training.sentences)
        self.trees = lru_cache(maxsize=2)(self._trees)

    def scene(self) -> FramedScene:
        distributions = lru_cache(maxsize=1)(self._distributions)
        return FramedScene(
            name="parses", title=mark("Parses"), distributions=distributions, learnt=TreeScene(self.trees)
        )

    def _trees(self, index: int) -> TreeScene.Content:
        subject = self._subject(index)
        if isinstance(subject, int):
            return TreeScene.Content(groups=self._groups_up_to(subject))
        numbers = self._sentences_with(subject.rule)
        return TreeScene.Content(groups=[_group(self._parses, self._old_model, n, subject.rule) for n in numbers])

    def _groups_up_to(self, sentence: int) -> list[Group]:
        """The parses of a sentence, which are in focus. Of a small corpus, those of the sentences before it stay."""
        first = 0 if len(self._parses.training.sentences) <= _MOST_SENTENCES else sentence
        *earlier, current = (_group(self._parses, self._old_model, number) for number in range(first, sentence + 1))
        return [*earlier, current._replace(trees=[replace(tree, focus=0) for tree in current.trees])]

    def _sentences_with(self, rule: Rule | None) -> Sequence[int]:
        """All sentences of a small corpus. Of a large one, the shortest that use the rule."""
        sentences = self._parses.training.sentences
        if rule is None or len(sentences) <= _MOST_SENTENCES:
            return self._sentences
        using = self._em.expectations.sentences_with(rule).items
        return sorted(using, key=lambda number: len(sentences[number]))[: _MOST_SENTENCES // 2] or self._sentences

    def _distributions(self, index: int, chosen: str) -> list[Distribution]:
        """The counts and the new probabilities of the current category. They fill in at their steps."""
        subject = self._subject(index)
        if isinstance(subject, int):
            return []
        em = self._em
        all_rules = em.events(subject.category)
        place = all_rules.index(subject.rule) if subject.rule else 0
        page = range(len(all_rules))[place - place % _MOST_RULES :][:_MOST_RULES]
        rules = {_right_side(self._rules, all_rules[number]): all_rules[number] for number in page}
        counts = [Outcome(label, em.count(rule)) for label, rule in rules.items()]
        counts.append(Outcome(tr("in all"), em.total(subject.category)))
        shares = [Outcome(label, em.probability(rule), em.old_probability(rule)) for label, rule in rules.items()]
        return [
            Distribution(tr("Expected counts of {category}", category=subject.category), RULE.role, counts),
            Distribution(
                tr("The rules of {category}", category=subject.category), RULE.role, shares, tr("the old model")
            ),
        ]
