"""An evaluation as a run. Every count in it opens into the sentences that it counts."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.counting.significance.sign_test import P_VALUE, sign_test
from algorithms.display.formats import percent_text
from algorithms.hmm.evaluation.scoring import Evaluation
from algorithms.hmm.evaluation.sentences import PSEUDOCODE, Selection, SentencesRun
from algorithms.language import Wording, mark, tr
from algorithms.learning.scoring import ACCURACY
from algorithms.scenes.charts import Bar, BarsScene, HeatMap, HeatScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, minus, ratio
from algorithms.steps.quantities import Quantity, Role, figure
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Entry, Table

TOKENS, ERRORS = figure("tokens", "N"), figure("errors", "E")
_WINS, _LOSSES, _CONFUSION = figure("wins", "n₊"), figure("losses", "n₋"), figure("confusion", "f")
_OWN = (TOKENS, ERRORS, ACCURACY, _WINS, _LOSSES, _CONFUSION, P_VALUE)
_GROUPS: list[tuple[str, ...]] = [(Wording(name),) for name in (mark("unknown"), mark("baseline"), mark("versus"))]
_UNKNOWN, _BASELINE, _RIVAL = _GROUPS
_MISTAKES, _WORDS_IN_TABLES = 8, 200


class EvaluationRun(Run):
    pseudocode = PSEUDOCODE
    slow = True

    def __init__(self, evaluation: Evaluation, title: str = "", shows_model: bool = True) -> None:
        self._shows_model = shows_model
        self.evaluation, self.title = evaluation, title or tr("Evaluation")
        self._selections = self._select()
        parts = {tr("all words"): [TOKENS(), ERRORS(), ACCURACY()]}
        for name, index in ((tr("unknown words"), _UNKNOWN), (tr("baseline"), _BASELINE), (tr("sign test"), _RIVAL)):
            counted = [quantity for quantity in self._selections if quantity.index == index]
            parts[name] = [*counted, ACCURACY(index=index)] if counted else []
        parts[tr("sign test")] += [_WINS(), _LOSSES(), P_VALUE()] if evaluation.rival else []
        self._order = [quantity for quantities in parts.values() for quantity in quantities]
        self._defined, self._sentences = lru_cache(None)(self._define), lru_cache(8)(self._sentences_of)
        super().__init__(*(Phase(name, [len(each)], partial(self._step, each)) for name, each in parts.items()))

    def _select(self) -> dict[Quantity, Selection]:
        evaluation, gold, rival = self.evaluation, self.evaluation.test.gold, self.evaluation.rival
        wrong = mark("The tokens whose tag is not the gold one.")
        if evaluation.many_to_one:
            wrong = mark(
                "Each state stands for the gold tag that it meets most often, or the first of tied ones. "
                "These tokens are still wrong."
            )
        found = {
            TOKENS(): Selection(lambda: gold >= 0, Caption(mark("The tokens of the test corpus."))),
            ERRORS(): Selection(lambda: evaluation.wrong, Caption(wrong)),
        }
        if (unknown := evaluation.unknown) is not None and unknown.any():
            found[TOKENS(index=_UNKNOWN)] = Selection(
                lambda: unknown, Caption(mark("The tokens that the tagger never saw in training."))
            )
            found[ERRORS(index=_UNKNOWN)] = Selection(
                lambda: unknown & evaluation.wrong, Caption(mark("The unknown words with a wrong tag."))
            )
        if (baseline := evaluation.baseline) is not None:
            caption = Caption(
                mark(
                    "The errors of the baseline, which gives every word its commonest tag in training. "
                    "Of tied tags, it takes the one that it saw first."
                )
            )
            found[ERRORS(index=_BASELINE)] = Selection(lambda: baseline != gold, caption, 1, (tr("baseline"), baseline))
        if rival:
            other = tr("baseline") if rival.tags is baseline else tr("other"), rival.tags
            for quantity, mask, template, line in (
                (ERRORS(index=_RIVAL), lambda: rival.tags != gold, mark("The errors of the other tagger: {name}."), 1),
                (_WINS(), lambda: evaluation.duel(rival)[0], mark("Right here, and wrong with {name}."), 3),
                (_LOSSES(), lambda: evaluation.duel(rival)[1], mark("Wrong here, and right with {name}."), 4),
            ):
                if quantity.index != _RIVAL or rival.tags is not baseline:
                    found[quantity] = Selection(mask, Caption(template, name=rival.name), line, other)
        return found

    def prepare(self, index: int) -> None:
        _ = self._defined(ERRORS()), self._tables

    def _step(self, quantities: Sequence[Quantity], group: int, offset: int) -> Step:
        return self._defined(quantities[offset])

    def _ref(self, quantity: Quantity) -> Ref:
        ref = self._defined(quantity).ref
        return Ref.exactly(quantity, int(ref.number)) if quantity in self._selections else ref

    def _define(self, quantity: Quantity) -> Step:
        if quantity.symbol == P_VALUE:
            return sign_test(int(self._ref(_WINS()).number), int(self._ref(_LOSSES()).number), 5)
        if quantity.symbol != ACCURACY:
            return self._sentences(quantity).total()
        tokens, errors = (
            self._ref(TOKENS(index=_UNKNOWN * (quantity.index == _UNKNOWN))),
            self._ref(ERRORS(index=quantity.index)),
        )
        value = Ref.exactly(quantity, Fraction(int(tokens.number - errors.number), int(tokens.number))).number
        caption = Caption(
            mark("The share of these tokens that is tagged rightly: {share}."), share=percent_text(float(value), 2)
        )
        tie = None if quantity.index else self._tie()
        return Step(quantity, value, ratio(minus(tokens, errors), tokens), Caption.joined(caption, tie), 2)

    def _tie(self) -> Caption | None:
        template = mark("Sentences whose best paths are tied: {count}. For each, the first of them is scored.")
        return Caption(template, count=self.evaluation.tied) if self.evaluation.tied else None

    def _sentences_of(self, quantity: Quantity) -> SentencesRun:
        selection = self._selections.get(quantity)
        if selection is None:
            test, (gold, given) = self.evaluation.test, map(str, quantity.arguments)
            caption = Caption(
                mark("The tokens with the gold tag {gold} that were tagged {given}."), gold=gold, given=given
            )
            selection = Selection(
                lambda: (test.gold == test.numbers[gold]) & (self.evaluation.predicted == test.numbers[given]), caption
            )
        return SentencesRun(self.evaluation, quantity, selection)

    def find(self, quantity: Quantity) -> int | None:
        return self._order.index(quantity) if quantity in self._order else None

    def explain(self, quantity: Quantity) -> Run | None:
        whole = replace(quantity, arguments=()) if quantity.symbol != _CONFUSION else quantity
        run = self._sentences(whole) if whole in self._selections or whole.symbol == _CONFUSION else None
        return run or (None if quantity.symbol in _OWN else self.evaluation.model().explain(quantity))

    def tables(self, index: int) -> Sequence[Table]:
        return self._tables if self._shows_model else ()

    @cached_property
    def _tables(self) -> Sequence[Table]:
        return self.evaluation.model().tables(self.evaluation.test.words.vocabulary[:_WORDS_IN_TABLES])

    def _confusion(self, gold: str, given: str) -> Ref:
        numbers = self.evaluation.test.numbers
        return Ref.exactly(_CONFUSION(gold, given), int(self.evaluation.confusion[numbers[gold], numbers[given]]))

    @cached_property
    def _matrix(self) -> HeatMap:
        """The tags with the most mistakes come first."""
        counts, labels = self.evaluation.confusion, self.evaluation.test.labels
        off = counts - np.diag(counts.diagonal())
        order = [
            tag
            for tag in np.argsort(-off.sum(0) - off.sum(1), kind="stable").tolist()
            if counts[tag].any() or counts[:, tag].any()
        ]
        names = [labels[tag] for tag in order]

        def entry(quantity: Quantity) -> Entry | None:
            return (
                ((str(quantity.arguments[0]),), str(quantity.arguments[1])) if quantity.symbol == _CONFUSION else None
            )

        rows, legend = [(name,) for name in names], tr("rows: gold tag; columns: the tagger's")
        table = Table(
            tr("Confusion matrix"),
            legend,
            Role.EARLIER,
            rows,
            names,
            lambda row, given: self._confusion(row[0], given),
            entry,
        )
        return HeatMap(
            table, np.minimum(np.log1p(counts[np.ix_(order, order)]) / np.log1p(off.max(initial=1)), 1), mistakes=True
        )

    def _mistakes(self) -> list[Ref]:
        counts, labels = self.evaluation.confusion, self.evaluation.test.labels
        off = (counts - np.diag(counts.diagonal())).ravel()
        commonest = [
            divmod(cell, len(labels)) for cell in np.argsort(-off, kind="stable")[:_MISTAKES].tolist() if off[cell]
        ]
        return [self._confusion(labels[gold], labels[given]) for gold, given in commonest]

    def _bars(self) -> list[tuple[str, Sequence[Bar]]]:
        rival = self.evaluation.rival
        names = {
            (): tr("all words"),
            _UNKNOWN: tr("unknown words"),
            _BASELINE: tr("baseline"),
            _RIVAL: tr("other tagger"),
        }
        accuracies = [self._ref(quantity) for quantity in self._order if quantity.symbol == ACCURACY]
        groups: list[tuple[str, Sequence[Bar]]] = [
            (
                tr("Accuracy"),
                [Bar(names[ref.quantity.index], ref, float(ref.number)) for ref in accuracies],
            )
        ]
        if rival:
            duel = {tr("only this one right"): self._ref(_WINS()), tr("only the other right"): self._ref(_LOSSES())}
            total = max(sum(ref.number for ref in duel.values()), 1)
            bars = [Bar(name, ref, float(ref.number / total)) for name, ref in duel.items()]
            groups.append(
                (
                    tr("Sign test against {name}", name=rival.name),
                    [*bars, Bar(tr("p-value"), self._ref(P_VALUE()), None)],
                )
            )
        if mistakes := self._mistakes():
            labels = (
                tr("{gold} as {given}", gold=ref.quantity.arguments[0], given=ref.quantity.arguments[1])
                for ref in mistakes
            )
            bars = [
                Bar(label, ref, float(ref.number / mistakes[0].number))
                for label, ref in zip(labels, mistakes, strict=True)
            ]
            groups.append((tr("Commonest mistakes"), bars))
        return groups

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return BarsScene(lru_cache(1)(self._bars)), HeatScene(
            "confusion", mark("Confusion matrix"), lambda _: [self._matrix]
        )

    def summary(self) -> Summary:
        parts: list[Caption | list[list[str | Decimal]]] = [
            Caption(mark("test tokens: {count}"), count=len(self.evaluation.test.gold))
        ]
        if tie := self._tie():
            parts.append(tie)
        for title, bars in self._bars():
            rows: list[list[str | Decimal]] = [["", bar.label, bar.text] for bar in bars]
            parts += [Caption("{title}:", title=title), rows]
        return parts
