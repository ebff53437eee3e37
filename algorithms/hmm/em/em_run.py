"""One EM iteration on an HMM as a run: the sentences, the expected counts γ by γ, and the new probabilities."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.engines.em import NEGLIGIBLE
from algorithms.hmm.em.em import HmmEm
from algorithms.hmm.em.expectations import CHOSEN, Expectations, Place, name_in_trellis
from algorithms.hmm.em.families import Pair
from algorithms.hmm.em.iteration_scenes import IterationPictures, Subject
from algorithms.hmm.em.models import Models
from algorithms.hmm.symbols import GAMMA, TOTAL
from algorithms.language import mark, tr
from algorithms.learning.em_iteration import EmIterationRun
from algorithms.learning.reestimation import ReestimationSteps
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over, Ref
from algorithms.steps.formulas import sum_over
from algorithms.steps.loops import phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Role, Symbol, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Label, Table
from algorithms.steps.worksheets import Aside

PSEUDOCODE = Pseudocode(
    sentences=mark("E-step: for each sentence W, with the old model:"),
    example=mark("  forward–backward gives p(W), and at each word i"),
    gammas=mark("  γ(t, i) of each tag and γ(t′→t, i) of each edge"),
    count=mark("f(t′, t) = Σ over all W and i of γ(t′→t, i)"),
    word_count=mark("f(t, w) = Σ of γ(t, i) wherever word i is w"),
    total=mark("f(t′, ·) = Σ over t of f(t′, t)"),
    word_total=mark("f(t) = Σ over w of f(t, w)"),
    transition=mark("M-step: ‹p(t | t′)› = f(t′, t) / f(t′, ·)"),
    emission=mark("  ‹p(w | t)› = f(t, w) / f(t)"),
    unchanged=mark("  a row with no counts stays as it was"),
)
VITERBI_PSEUDOCODE = PSEUDOCODE.with_lines(
    example=mark("  Viterbi gives the best path"),
    gammas=mark("  γ = 1 for its tags and edges, and else 0"),
)
_TRELLIS = Symbol("trellis", "")
_SO_FAR = Symbol("count_so_far", "f", Role.EMISSION, probability=False)
_FEW_TAGS = 8

TrellisRuns = Callable[[int, int, bool], Run]
"""From a model, a sentence, and whether Viterbi is wanted rather than forward-backward, to that run."""


class HmmIterationRun(EmIterationRun):
    """An iteration of EM or of Viterbi-EM."""

    def __init__(self, models: Models, trellis_run: TrellisRuns, iteration: int) -> None:
        self._models = models
        self._trellis_run = trellis_run
        self._training = models.training
        self.exact = models.is_exact(iteration)
        self.pseudocode = VITERBI_PSEUDOCODE if self._training.hard else PSEUDOCODE
        self._expectations = Expectations(self._training, iteration - 1, *models.families)
        transitions, emissions = (HmmEm(family, self._expectations, models, iteration) for family in models.families)
        self._pictures = IterationPictures(self._training, transitions, emissions, self._subject)
        transition_steps = _steps_of(transitions)
        emission_steps = _steps_of(emissions)
        self._counting = {
            phase(tr("count tags"), transition_steps.counts_and_totals()): transitions,
            phase(tr("count words"), emission_steps.counts_and_totals()): emissions,
        }
        self._dividing = {
            phase(tr("M-step: tags"), transition_steps.probabilities()): transitions,
            phase(tr("M-step: words"), emission_steps.probabilities()): emissions,
        }
        super().__init__(iteration, self._training.examples, iteration - 1, [*self._counting, *self._dividing])

    def prepare(self, index: int) -> None:
        _ = self._expectations.counts
        self._models.model(self.old_model)
        self._models.model(self.old_model + 1)
        _ = self[index]
        self._pictures.panels(index)

    def total_name(self, number: int) -> Quantity:
        return TOTAL(self.examples.name(number), key=number)

    def link_name(self, number: int) -> Quantity:
        return _TRELLIS(self.examples.name(number), key=number)

    def describe_example(self, step: Step, number: int) -> Step:
        words = self.examples.in_caption(number)
        if self._training.hard:
            choice = Caption(mark("Viterbi picks one path for {words}. Only its tags are counted."), words=words)
            caption = Caption.joined(choice, self._models.trellis(self.old_model, number).tie_rule)
        else:
            template = mark("Forward–backward on {words} gives every word's γ. They are added to the counts.")
            caption = Caption(template, words=words)
        return replace(step, caption=caption, nested_title=tr("its trellis"))

    def example_of(self, quantity: Quantity) -> int | None:
        is_in_trellis = quantity.symbol in (_TRELLIS, TOTAL, GAMMA, CHOSEN)
        return quantity.key if is_in_trellis and isinstance(quantity.key, int) else None

    def example_run(self, number: int, quantity: Quantity) -> Run:
        """Even in Viterbi-EM, the probability of a sentence comes from forward-backward."""
        return self._trellis_run(self.old_model, number, self._training.hard and quantity.symbol != TOTAL)

    def parameter_run(self, quantity: Quantity) -> Run | None:
        return self._models.model(self.old_model).explain(quantity)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == _SO_FAR and isinstance(quantity.key, int):
            tag, word = map(str, quantity.arguments)
            return Aside(self, tr("Count so far"), [self._count_so_far(tag, word, quantity.key)])
        return super().explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol in (GAMMA, CHOSEN):
            return name_in_trellis(quantity)
        return TOTAL() if quantity.symbol == TOTAL else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return self._models.model(self.old_model).tables(())

    def _count_so_far(self, tag: str, word: str, sentence: int) -> Step:
        """What the count of a word with a tag has come to after a sentence."""
        places = self._expectations.places_of_word(tag, word, last_sentence=sentence)
        gammas = sum_over("i, W", places, partial(self._expectations.gamma, (tag,)))
        quantity = _SO_FAR(tag, word, index=[f"≤{self.examples.name(sentence)}"], key=sentence)
        caption = Caption(mark("The γ of the sentences up to number {number}, added up."), number=sentence + 1)
        return Step(quantity, Decimal(np.exp(gammas.scores).sum()), gammas, caption=caption, line="word_count")

    def _sentence_tables(self, sentence: int) -> Sequence[Table]:
        """A sentence's γ, and beside them, if the tags are few, what the counts of its words have come to."""
        shape = self._training.shape
        gammas = self._expectations.tag_gammas[self._training.corpus.span(sentence), :-1]
        rows = [(str(position), word) for position, word in enumerate(self.examples.words[sentence], 1)]

        def gamma(row: Label, tag: str) -> Ref:
            position = int(row[0])
            value = float(gammas[position - 1, shape.tag_numbers[tag]])
            return self._expectations.gamma((tag,), Place(sentence, position, row[1], value))

        def so_far(row: Label, tag: str) -> Ref:
            return self._count_so_far(tag, row[1], sentence).ref

        title = tr("γ in sentence {number}", number=sentence + 1)
        gamma_table = Table(title, "", Role.EARLIER, rows, list(shape.tags), gamma, entry=lambda quantity: None)
        if len(shape.tags) > _FEW_TAGS:
            # The tags that matter in this sentence come first.
            order = np.argsort(-gammas.sum(axis=0), kind="stable").tolist()
            return [gamma_table.with_columns([shape.tags[tag] for tag in order])]
        count_table = replace(gamma_table, title=tr("Counts of its words so far"), role=Role.EMISSION, ref=so_far)
        return [gamma_table, count_table]

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        sentence_tables = lru_cache(maxsize=2)(self._sentence_tables)
        counts = {em: em.family.count_table(em.count, em.total) for em in self._counting.values()}
        tables_of_phase: dict[Phase, list[Table]] = {}
        for counting, em in self._counting.items():
            tables_of_phase[counting] = [counts[em]]
        for dividing, em in self._dividing.items():
            tables_of_phase[dividing] = [counts[em], em.family.probability_table(em.probability)]

        def tables(index: int) -> Sequence[Table]:
            place = self.place(index)
            return sentence_tables(place.group) if place.phase is self.e_step else tables_of_phase[place.phase]

        return self._pictures.scene(), TablesScene("tables", mark("Tables"), tables)

    def _subject(self, index: int) -> int | Subject:
        """What a step is about: the number of a sentence, or a count or a probability."""
        place = self.place(index)
        if place.phase is self.e_step:
            return place.group
        em = (self._counting | self._dividing)[place.phase]
        given = em.givens[place.group]
        pairs = em.events(given)
        return Subject(em, given, pairs[place.offset] if place.offset < len(pairs) else None)


def _steps_of(em: HmmEm) -> ReestimationSteps[Label, Pair]:
    return ReestimationSteps(em, partial(_describe_count, em), _describe_total, partial(_describe_probability, em))


def _describe_count(em: HmmEm, step: Step, pair: Pair) -> Step:
    assert isinstance(step.expression, Over)
    if not step.expression.terms:
        template = mark("No path that counts has {given} with {outcome}, so the count is 0.")
    elif step.value == 0:
        template = mark("The count of {given} with {outcome} is below {limit}, and is taken as 0.")
    elif em.family.is_emission:
        template = mark("How often {given} is expected to emit {outcome}: the sum of its γ.")
    else:
        template = mark("How often {outcome} is expected to follow {given}: the sum of the γ of those edges.")
    caption = Caption(template, given=shown(*pair.given), outcome=shown(pair.outcome), limit=Decimal(NEGLIGIBLE))
    return replace(step, caption=caption, line=em.family.count.name)


def _describe_total(step: Step, given: Label) -> Step:
    caption = Caption(mark("All the counts of {given}, added up."), given=shown(*given))
    return replace(step, caption=caption, line=step.quantity.symbol.name)


def _describe_probability(em: HmmEm, step: Step, pair: Pair) -> Step:
    given = shown(*pair.given)
    if em.total(pair.given).value == 0:
        caption = Caption(mark("{given} got no counts, so it keeps its old probabilities."), given=given)
        return replace(step, caption=caption, line="unchanged")
    template = mark("The share of {outcome} in the counts of {given}. Before, it was {old}.")
    caption = Caption(template, given=given, outcome=shown(pair.outcome), old=em.old_probability(pair))
    return replace(step, caption=caption, line=em.family.probability.name)
