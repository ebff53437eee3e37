"""One EM iteration as a run: the sentences, the expected counts γ by γ, and the new probabilities ratio by ratio."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.em import NEGLIGIBLE
from algorithms.engines.lattice.expectation import Posteriors
from algorithms.hmm.em.families import Family, Spot, families
from algorithms.hmm.em.parameters import Parameters
from algorithms.hmm.em.training import HmmTraining, counts_of
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.models.model import Hmm
from algorithms.hmm.symbols import BEST_TAG, GAMMA, TOTAL
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import mark, tr
from algorithms.learning.curves import SENTENCE, sentence_name
from algorithms.scenes.tables import TablesScene
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Over, Ref, Term, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, TO, Quantity, Role, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.values import from_log

_TRELLIS, _CHOSEN = Symbol("trellis", ""), Symbol("chosen", "γ", probability=False)
_SO_FAR = Symbol("count_so_far", "f", Role.EMISSION, probability=False)
_FEW_TAGS = 8
_EXACT_TOKENS, _EXACT_ITERATIONS = 50, 2
"""Past these, fractions are far too long to show, and finding that out would be slow."""
_PSEUDOCODE = (
    mark("E-step: for each sentence W:"),
    mark("  γ = forward–backward with the old model"),
    mark("f(t′, t) = Σ of γ(t′→t, i) over all positions"),
    mark("f(t, w) = Σ of γ(t, i) over the places of w"),
    mark("f(t′, ·) = Σ over t of f(t′, t);  f(t) = Σ over w of f(t, w)"),
    mark("M-step: ‹p(t | t′)› = f(t′, t) / f(t′, ·)"),
    mark("  ‹p(w | t)› = f(t, w) / f(t)"),
    mark("  a row with no counts stays as it was"),
)


class Explanations:
    """The models and nested runs of one training."""

    def __init__(self, training: HmmTraining) -> None:
        self.training = training
        self.families = families(training.shape, training.start.parameters)
        self.model = lru_cache(maxsize=4)(self._model)
        self.iteration = lru_cache(maxsize=3)(partial(IterationRun, self))
        self.trellis = lru_cache(maxsize=8)(self._trellis)

    def is_exact(self, iteration: int) -> bool:
        return iteration <= _EXACT_ITERATIONS and len(self.training.corpus.words) <= _EXACT_TOKENS

    def _model(self, iteration: int) -> Hmm:
        training, stamp = self.training, (str(iteration),)
        parameters = training.history[iteration].parameters
        if not iteration:
            return training.shape.model(parameters, training.start.exact, stamp)
        return training.shape.model(parameters, None, stamp, partial(self.iteration, iteration))

    def _trellis(self, iteration: int, number: int, hard: bool) -> Run:
        trellis = Trellis(self.model(iteration), self.training.corpus.sentences[number])
        run = ViterbiRun(trellis) if hard else ForwardBackwardRun(trellis)
        run.title = tr("Sentence {number}", number=number + 1)
        return run


class IterationRun(Run):
    slow = True

    def __init__(self, explanations: Explanations, iteration: int) -> None:
        self.title, self.exact = tr("Iteration {number}", number=iteration), explanations.is_exact(iteration)
        self._explanations, self._training, self.iteration = explanations, explanations.training, iteration
        self._corpus, self._families = self._training.corpus, explanations.families
        self.pseudocode = list(_PSEUDOCODE)
        if self._training.hard:
            self.pseudocode[1] = mark("  γ = 1 on Viterbi's path, and 0 elsewhere")
        self._edges = lru_cache(maxsize=2)(self._edges_from)
        self._sentence_tables = lru_cache(maxsize=2)(self._tables_of_sentence)
        self._sentences = Phase(tr("E-step"), [1] * len(self._corpus.sentences), self._sentence_step)
        self._counting, self._dividing = [], []
        titles = (tr("count tags"), tr("M-step: tags")), (tr("count words"), tr("M-step: words"))
        for family, (counting, dividing) in zip(self._families, titles, strict=True):
            sizes = [len(support) for support in family.support]
            self._counting.append(Phase(counting, [size + 1 for size in sizes], partial(self._count_step, family)))
            self._dividing.append(Phase(dividing, sizes, partial(self._ratio_step, family)))
        super().__init__(self._sentences, *self._counting, *self._dividing)

    @cached_property
    def _old(self) -> Parameters:
        return self._training.history[self.iteration - 1].parameters

    @cached_property
    def _found(self) -> Posteriors:
        return self._training.expect(self._training.shape, self._old, self._corpus, detail=True)

    @cached_property
    def _counts(self) -> Parameters:
        return counts_of(self._training.shape, self._found)

    @cached_property
    def _models(self) -> tuple[Hmm, Hmm]:
        return self._explanations.model(self.iteration - 1), self._explanations.model(self.iteration)

    def _edges_from(self, row: int) -> Floats:
        edges = self._training.expect(self._training.shape, self._old, self._corpus, context=row).edges
        assert edges is not None
        return edges

    def prepare(self, index: int) -> None:
        _ = self._counts, self._models, self[index]

    def _gamma(self, index: Label, number: int, position: int, value: float) -> Ref:
        quantity = (_CHOSEN if self._training.hard else GAMMA)(position, sentence_name(number), index=index, key=number)
        return Ref.exactly(quantity, int(value)) if self._training.hard else Ref(quantity, Decimal(value))

    def _sentence_step(self, number: int, offset: int) -> Step:
        name, value = sentence_name(number), from_log(self._found.sentence_logs[number])
        template = mark("Forward–backward on {words} gives every word's γ. They are added to the counts.")
        words, tie = self._corpus.sentences[number], None
        if self._training.hard:
            template = mark("Viterbi picks one path for {words}. Only its tags are counted.")
            tie = Trellis(self._models[0], words).tie_rule
        caption = Caption.joined(Caption(template, words=abridged(words, 8)), tie)
        quantity, total = (
            SENTENCE(name, index=[str(self.iteration - 1)], key=number),
            Ref(TOTAL(name, key=number), value),
        )
        return Step(
            quantity, value, total, caption, 1, opens=_TRELLIS(name, key=number), nested_title=tr("its trellis")
        )

    def _sum_of_gammas(self, index: Label, places: Ints, shares: Floats) -> Over:
        """`places` are tokens; past those, the ends of the sentences."""
        corpus, places, shares = self._corpus, places[shares > 0], shares[shares > 0]

        def term(k: int) -> Term:
            place, word = int(places[k]), END
            number = place - len(corpus.words)
            position = int(corpus.lengths[number]) + 1 if number >= 0 else 0
            if number < 0:
                number = int(np.searchsorted(corpus.starts, place, side="right")) - 1
                position, word = place - int(corpus.starts[number]) + 1, corpus.vocabulary[corpus.words[place]]
            heading = tr("{sentence}, word {i}: {word}", sentence=sentence_name(number), i=position, word=shown(word))
            return Term(str(position), self._gamma(index, number, position, shares[k]), heading)

        pattern = Ref((_CHOSEN if self._training.hard else GAMMA)("i", "W", index=index))
        return Over.sum("i, W", pattern, Lazy(len(places), term), shares)

    def _word_gammas(self, tag: int, word: int, until: int | None = None) -> Over:
        assert self._found.tags is not None
        places = np.flatnonzero(self._corpus.words[:until] == word)
        return self._sum_of_gammas((self._training.shape.tags[tag],), places, self._found.tags[places, tag])

    def _count(self, family: Family, spot: Spot) -> Ref:
        return Ref(family.quantity(family.count, self.iteration, spot), Decimal(family.value(self._counts, spot)))

    def _total(self, family: Family, given: int) -> Ref:
        total = self._counts[family.number][family.rows[given]].sum()
        return Ref(family.quantity(family.total, self.iteration, (given, 0)), Decimal(total))

    def _probability(self, family: Family, spot: Spot, new: bool = True) -> Ref:
        model, given, outcome = self._models[new], family.givens[spot[0]], family.outcomes[spot[1]]
        return model.emission(outcome, given[0]) if family.number else model.transition(given, outcome)

    def _count_step(self, family: Family, given: int, offset: int) -> Step:
        support, label, row = family.support[given], family.givens[given], family.rows[given]
        if offset == len(support):
            ref = self._total(family, given)
            terms = Lazy(
                len(support), lambda k: Term(family.outcomes[support[k]], self._count(family, (given, int(support[k]))))
            )
            variable = "tw"[family.number]
            pattern = Ref(family.count(*label, variable, index=ref.quantity.index))
            over = Over.sum(variable, pattern, terms, self._counts[family.number][row, support])
            return Step(
                ref.quantity,
                ref.value,
                over,
                Caption(mark("All the counts of {given}, added up."), given=shown(*label)),
                4,
            )
        outcome = int(support[offset])
        ref = self._count(family, (given, outcome))
        if family.number:
            over, template = (
                self._word_gammas(row, outcome),
                mark("How often {given} is expected to emit {outcome}: the sum of its γ."),
            )
        else:
            shares = self._edges(row)[:, outcome]
            over = self._sum_of_gammas((*label, TO, family.outcomes[outcome]), np.arange(len(shares)), shares)
            template = mark("How often {outcome} is expected to follow {given}: the sum of the γ of those edges.")
        if not over.terms:
            template = mark("No path that counts has {given} with {outcome}, so the count is 0.")
        elif not ref.value:
            template = mark("The count of {given} with {outcome} is below {limit}, and is taken as 0.")
        caption = Caption(
            template, given=shown(*label), outcome=shown(family.outcomes[outcome]), limit=Decimal(NEGLIGIBLE)
        )
        return Step(ref.quantity, ref.value, over, caption, 2 + family.number)

    def _ratio_step(self, family: Family, given: int, offset: int) -> Step:
        spot = given, int(family.support[given][offset])
        ref, old, total = (
            self._probability(family, spot),
            self._probability(family, spot, new=False),
            self._total(family, given),
        )
        expression: Expression = ratio(self._count(family, spot), total)
        template, line = (
            mark("The share of {outcome} in the counts of {given}. Before, it was {old}."),
            5 + family.number,
        )
        if not total.value:
            expression, template, line = old, mark("{given} got no counts, so it keeps its old probabilities."), 7
        caption = Caption(
            template, given=shown(*family.givens[given]), outcome=shown(family.outcomes[spot[1]]), old=old
        )
        return Step(ref.quantity, ref.value, expression, caption, line)

    def find(self, quantity: Quantity) -> int | None:
        if (
            quantity.symbol == SENTENCE
            and quantity.index == (str(self.iteration - 1),)
            and isinstance(quantity.key, int)
        ):
            return quantity.key
        for family in self._families if quantity.index == (str(self.iteration),) else ():
            if spot := family.spot(family.entry(quantity)):
                support = family.support[spot[0]]
                offset = len(support) if quantity.symbol == family.total else int(np.searchsorted(support, spot[1]))
                if quantity.symbol == family.total or (offset < len(support) and support[offset] == spot[1]):
                    phases = self._dividing if quantity.symbol == family.probability else self._counting
                    return self.index(phases[family.number], spot[0], offset)
        return None

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol in (_TRELLIS, TOTAL, GAMMA, _CHOSEN) and isinstance(quantity.key, int):
            return self._explanations.trellis(
                self.iteration - 1, quantity.key, self._training.hard and quantity.symbol != TOTAL
            )
        if quantity.symbol == _SO_FAR:
            return Aside(self, tr("Count so far"), [self._so_far(quantity)])
        return self._models[0].explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == _CHOSEN:
            return BEST_TAG(index=[str(quantity.arguments[0])])
        return replace(quantity, arguments=quantity.arguments[:-1]) if quantity.symbol in (TOTAL, GAMMA) else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return self._models[0].tables(())

    def _so_far(self, quantity: Quantity) -> Step:
        assert isinstance(quantity.key, tuple)
        tag, word, number = quantity.key
        over = self._word_gammas(tag, word, self._corpus.span(number).stop)
        caption = Caption(mark("The γ of the sentences up to number {number}, added up."), number=number + 1)
        return Step(quantity, Decimal(np.exp(over.scores).sum()), over, caption, 3)

    def _tables_of_sentence(self, number: int) -> Sequence[Table]:
        """A sentence's γ, and beside them what the counts of its words have come to."""
        corpus, tags, gamma = self._corpus, self._training.shape.tags, self._found.tags
        assert gamma is not None
        span = corpus.span(number)
        rows = [(str(position), word) for position, word in enumerate(corpus.sentences[number], 1)]
        # The tags that matter in this sentence come first.
        order = (
            np.argsort(-gamma[span, :-1].sum(axis=0), kind="stable").tolist()
            if len(tags) > _FEW_TAGS
            else range(len(tags))
        )

        def share(row: Label, tag: str) -> Ref:
            return self._gamma((tag,), number, int(row[0]), gamma[span.start + int(row[0]) - 1, tags.index(tag)])

        def so_far(row: Label, tag: str) -> Ref:
            key = tags.index(tag), int(corpus.words[span.start + int(row[0]) - 1]), number
            return self._so_far(_SO_FAR(tag, row[1], index=[f"≤{sentence_name(number)}"], key=key)).ref

        def nowhere(quantity: Quantity) -> Entry | None:
            return None

        columns = [tags[tag] for tag in order]
        tables = (
            Table(tr("γ in sentence {number}", number=number + 1), "", Role.EARLIER, rows, columns, share, nowhere),
            Table(tr("Counts of its words so far"), "", Role.EMISSION, rows, columns, so_far, nowhere),
        )
        return tables if len(tags) <= _FEW_TAGS else tables[:1]

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        shown_in: dict[Phase, list[Table]] = {}
        for family, counting, dividing in zip(self._families, self._counting, self._dividing, strict=True):
            counts = family.table(
                tr("Expected counts"),
                tr("f(row, column)"),
                family.count,
                partial(self._count, family),
                partial(self._total, family),
            )
            new = family.table(
                family.title, tr("p(column | row)"), family.probability, partial(self._probability, family)
            )
            shown_in |= {counting: [counts], dividing: [counts, new]}

        def tables(index: int) -> Sequence[Table]:
            phase, group, _ = self.place(index)
            return self._sentence_tables(group) if phase is self._sentences else shown_in[phase]

        return (TablesScene("tables", mark("Tables"), tables),)
