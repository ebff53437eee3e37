"""Pruning as a run: the γ that decide which tags stay, the edges that are left, and what that saves on a corpus."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.crf.model import Crf
from algorithms.crf.pruning import COARSE_STAGES, FINE_STAGE, CorpusTrial, edges_of, log_threshold, survivors
from algorithms.crf.trellis import CrfTrellis
from algorithms.engines.arrays import Ints, logs
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.pictures.layers import Layer, Trail
from algorithms.hmm.scenes import Frame, TrellisScene
from algorithms.hmm.symbols import BEST_SCORE, DELTA, GAMMA
from algorithms.hmm.trellis import State
from algorithms.hmm.trellis_run import question_about
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import Wording, mark, tr, translate
from algorithms.learning.scoring import ACCURACY
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref, product
from algorithms.steps.formulas import Values, is_general, sum_over
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, abridged, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import one_of_the_best
from algorithms.steps.worksheets import Sheet, Worksheet, single_step

PSEUDOCODE = Pseudocode(
    gamma0=mark("γ⁰ = each tag's probability from the word's own features"),
    gamma1=mark("γ¹ = forward–backward of order 1 on the rest"),
    drop=mark("after each, drop the tags below the threshold"),
    keep=mark("  but keep each word's best tag"),
    viterbi=mark("Viterbi of order 2 on what is left"),
    corpus=mark("on a corpus: edges, time and accuracy of each stage"),
)
_STAGE_NAMES = (mark("words alone"), mark("order 1"), mark("order 2"))
_GAMMA_OF_STAGE = (Symbol("gamma0", "γ⁰"), Symbol("gamma1", "γ¹"))
_EDGES = figure("edges", "E")
_SCORE = figure("score", "s*")
_RIGHT = figure("right", "R")
_TOKENS = figure("tokens", "N")
_SECONDS = figure("seconds", "T")
_ALL = [Wording("all", mark("all⟪edges, without pruning⟫"))]
_UNPRUNED_ACCURACY = ACCURACY(index=_ALL)
_LEAST_TIMED_SECONDS = 1
"""A shorter time says more about the machine than about pruning."""


class PrunedSentence:
    """One sentence, taken through all stages. Each stage has a trellis with the tags that the one before has left."""

    @recurrence()
    def gamma(self, stage: int, t: State, i: int) -> Expression:
        """γ⁰ and γ¹ are the γ of forward-backward, under the model of a coarse stage."""
        in_trellis = GAMMA(i, Wording(_STAGE_NAMES[stage]), index=t, key=stage)
        return Ref(in_trellis, self.gamma(stage, t, i).value)

    @recurrence(_EDGES)
    def edges(self) -> Expression:
        """E: the edges of order 2. There is one for any choice of tags at three positions in a row."""
        counts = edges_of(self.fine)
        return sum_over("i", Values(range(1, len(counts) + 1), scores=logs(np.array(counts, float))), self._edges_into)

    @recurrence(_SCORE)
    def score(self) -> Expression:
        """s* is the δ* of Viterbi, on the tags that are left."""
        return self.fine.scored(BEST_SCORE(), float(self.fine.delta[-1].max()))

    def __init__(self, models: Sequence[Crf], words: Sequence[str], threshold: float) -> None:
        self.coarse: list[CrfTrellis] = []
        self.kept: list[list[Ints]] = []
        """For each coarse stage and each word, the tags that stay."""
        allowed = None
        for stage in COARSE_STAGES:
            trellis = CrfTrellis(models[stage], words, allowed)
            allowed = survivors(trellis, trellis.posteriors.gamma, threshold)
            self.coarse.append(trellis)
            self.kept.append(allowed)
        self.fine = CrfTrellis(models[FINE_STAGE], words, allowed)
        self.unpruned_edges = sum(edges_of(CrfTrellis(models[FINE_STAGE], words)))

    def _edges_into(self, i: int) -> Expression:
        if is_general(i):
            return Ref(_EDGES(i))
        return product(*(Constant(len(tags)) for tags in self.fine.lattice.window(i, 3)))

    @gamma.kernel
    def _gamma_in_trellis(self, stage: int, t: State, i: int) -> Ref:
        trellis = self.coarse[stage]
        return trellis.ref(_GAMMA_OF_STAGE[stage], trellis.posteriors.gamma, i, trellis.number(t, i))

    @gamma.read
    def _indices_of_gamma(self, quantity: Quantity) -> tuple[int, State, int] | None:
        i = self.fine.position(quantity)
        if i is None or quantity.symbol not in _GAMMA_OF_STAGE:
            return None
        return _GAMMA_OF_STAGE.index(quantity.symbol), quantity.index, i

    @edges.kernel
    def edge_count(self) -> int:
        """E as a plain number."""
        return sum(edges_of(self.fine))


class PruningRun(Worksheet):
    """A phase and a picture for each stage, and one more for the corpus if there is a `trial`."""

    exact = False

    def __init__(
        self, models: Sequence[Crf], words: Sequence[str], threshold: float, trial: CorpusTrial | None
    ) -> None:
        self._model = models[FINE_STAGE]
        self._threshold = threshold
        self._sentence = PrunedSentence(models, words, threshold)
        self._coarse_runs = [ForwardBackwardRun(trellis) for trellis in self._sentence.coarse]
        self._viterbi = ViterbiRun(self._sentence.fine)
        sheet = Sheet()
        scenes = []
        for stage in COARSE_STAGES:
            stage_phase = self._coarse_phase(stage)
            scenes.append(self._coarse_scene(stage, stage_phase))
            sheet.include(stage_phase, view=scenes[-1].name)
        scenes.append(self._fine_scene())
        sheet.include(self._fine_phase(), view=scenes[-1].name)
        self._steps_of_sentence = len(sheet)
        self._trial = trial
        self._unpruned_accuracy = _unpruned_accuracy(trial) if trial else None
        if trial:
            scenes.append(self._scores_scene())
            sheet.begin(tr("on the corpus"), view=scenes[-1].name)
            _write_trial(sheet, trial)
        super().__init__(tr("Pruning"), PSEUDOCODE, sheet, scenes)

    def _coarse_phase(self, stage: int) -> Phase:
        trellis = self._sentence.coarse[stage]
        gamma = Steps(self._sentence.gamma, self._describe_gamma)
        words = for_each(
            range(1, trellis.n + 1),
            lambda i: gamma.over([stage], trellis.states(i), [i]),
            turn_of=trellis.position,
            sizes=trellis.lattice.sizes[1:-1],
        )
        return phase(translate(_STAGE_NAMES[stage]), words)

    def _fine_phase(self) -> Phase:
        edges = Steps(self._sentence.edges, self._describe_edges, line="viterbi")
        score = Steps(self._sentence.score, self._describe_score, line="viterbi")
        return phase(translate(_STAGE_NAMES[FINE_STAGE]), [edges.at(), score.at()])

    def _describe_gamma(self, step: Step, stage: int, state: State, i: int) -> Step:
        assert isinstance(step.expression, Ref)
        (tag,) = state
        if self._model.numbers[tag] in self._sentence.kept[stage][i - 1]:
            template = mark("{tag} stays in the running for {word}.")
            line = _GAMMA_OF_STAGE[stage].name
        else:
            template = mark("{tag} is below {floor} for {word}, and is dropped.")
            line = "drop"
        caption = Caption(template, tag=tag, word=self._sentence.fine.words[i - 1], floor=Decimal(self._threshold))
        opens = step.expression.quantity
        return replace(step, caption=caption, line=line, opens=opens, nested_title=tr("its trellis"), in_words=True)

    def _describe_edges(self, step: Step) -> Caption:
        template = mark("The edges that are left for order 2. Without pruning there would be {all}.")
        return Caption(template, all=self._sentence.unpruned_edges)

    def _describe_score(self, step: Step) -> Step:
        assert isinstance(step.expression, Ref)
        return replace(step, caption=self._verdict, opens=step.expression.quantity, nested_title=tr("Viterbi"))

    @cached_property
    def _verdict(self) -> Caption:
        tags = abridged(self._viterbi.result()["best"])
        caption = Caption(mark("The best path among those that are left is {tags}."), tags=tags)
        return Caption.joined(caption, one_of_the_best(self._sentence.fine.ties))

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity == _UNPRUNED_ACCURACY and self._unpruned_accuracy:
            return single_step(tr("Accuracy"), PSEUDOCODE, self._unpruned_accuracy)
        if quantity.symbol == GAMMA and isinstance(quantity.key, int):
            return self._coarse_runs[quantity.key]
        return self._viterbi if quantity.symbol in (BEST_SCORE, DELTA) else self._model.explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, arguments=quantity.arguments[:1]) if quantity.symbol == GAMMA else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return self._model.weights.tables

    def _coarse_scene(self, stage: int, stage_phase: Phase) -> Scene:
        trellis = self._sentence.coarse[stage]
        floor = log_threshold(self._threshold)
        layer = Layer(_GAMMA_OF_STAGE[stage], trellis.posteriors.gamma, lambda i: self.index(stage_phase, i - 1), floor)

        question = question_about(trellis, mark("{count} tag sequences enter this stage. Which tags can be dropped?"))

        def frame(index: int) -> Frame:
            place = self.place(index)
            return Frame(place.group + 1 if place.phase is stage_phase else 0, layer, note=question)

        title = _STAGE_NAMES[stage]
        return TrellisScene(trellis, [layer], frame, name=f"stage{stage}", title=title)

    def _fine_scene(self) -> Scene:
        trellis = self._sentence.fine
        assert trellis.best is not None
        layer = Layer(DELTA, trellis.delta)
        best = Trail.along(tr("best"), trellis, trellis.best.first)

        def frame(index: int) -> Frame:
            return Frame(0, layer, [best] if index >= self._steps_of_sentence - 1 else [])

        return TrellisScene(trellis, [layer], frame, name=f"stage{FINE_STAGE}", title=_STAGE_NAMES[FINE_STAGE])

    def _scores_scene(self) -> Scene:
        """The accuracy without pruning has no step of its own, and appears with the last one."""

        def before_last_step() -> list[tuple[str, Sequence[Bar]]]:
            return [
                (title, [bar for bar in bars if bar.ref.quantity != _UNPRUNED_ACCURACY]) for title, bars in self._bars
            ]

        early = scores_scene(before_last_step)
        whole = scores_scene(lambda: self._bars)
        return replace(whole, charts=lambda index: (whole if index == len(self) - 1 else early).charts(index))

    @cached_property
    def _bars(self) -> list[tuple[str, Sequence[Bar]]]:
        """What each stage costs on the corpus, and what it gains."""
        if not self._trial:
            return []
        return [(tr("Edges to score"), self._bars_of(_EDGES)), (tr("Accuracy"), self._bars_of(ACCURACY))]

    def _bars_of(self, symbol: Symbol) -> list[Bar]:
        steps = [self[index] for index in range(self._steps_of_sentence, len(self))]
        refs = [step.ref for step in (*steps, self._unpruned_accuracy) if step and step.quantity.symbol == symbol]
        labels = [translate(name) for name in (*_STAGE_NAMES, mark("unpruned"))]
        longest = 1 if symbol.percent else max(ref.number for ref in refs) or 1
        return [Bar(label, ref, float(ref.number / longest)) for label, ref in zip(labels, refs, strict=False)]

    def summary(self) -> Summary:
        sentence = self._sentence
        edges = Caption(mark("edges: {kept} of {all}"), kept=sentence.edges(), all=sentence.unpruned_edges)
        groups = list(self._bars)
        if self._trial and sum(stage.seconds for stage in self._trial.stages) >= _LEAST_TIMED_SECONDS:
            groups.append((tr("Seconds"), self._bars_of(_SECONDS)))
        return [self._verdict, edges, [[title, bar.label, bar.text] for title, bars in groups for bar in bars]]

    def result(self) -> dict[str, Any]:
        names = self._model.tags
        return self._viterbi.result() | {
            "kept": [[[names[tag] for tag in tags] for tags in words] for words in self._sentence.kept],
            "edges": self._sentence.edge_count(),
            "all_edges": self._sentence.unpruned_edges,
        }


def _write_trial(sheet: Sheet, trial: CorpusTrial) -> None:
    """The edges, the time and the accuracy of each stage on the corpus."""
    tokens = Ref.exactly(_TOKENS(), trial.tokens)
    for stage, score in enumerate(trial.stages):
        name = Caption(_STAGE_NAMES[stage])
        index = [str(stage)]
        caption = Caption(mark("The edges that {stage} scores, in all sentences."), stage=name)
        sheet.let(_EDGES(index=index), Constant(score.edges), caption, line="corpus")
        milliseconds = Constant(round(score.seconds * 1000))
        caption = Caption(
            mark("The seconds that {stage} took just now. They vary from run to run, so compare the edges."), stage=name
        )
        sheet.let(_SECONDS(index=index), milliseconds / 1000, caption, line="corpus")
        sheet.put_in_words()
        right = Ref.exactly(_RIGHT(index=index), score.right)
        caption = Caption(mark("The accuracy, if tagging stopped after {stage}."), stage=name)
        sheet.let(ACCURACY(index=index), right / tokens, caption, line="corpus")
    caption = Caption(mark("The edges that order 2 would score without pruning."))
    if accuracy := _unpruned_accuracy(trial):
        comparison = Caption(mark("Its accuracy would then be {accuracy}."), accuracy=accuracy.ref)
        caption = Caption.joined(caption, comparison)
    sheet.let(_EDGES(index=_ALL), Constant(trial.unpruned_edges), caption, line="corpus")


def _unpruned_accuracy(trial: CorpusTrial) -> Step | None:
    """The accuracy of order 2 without pruning, which is known only for a small corpus."""
    if trial.unpruned_right is None:
        return None
    right = Ref.exactly(_RIGHT(index=_ALL), trial.unpruned_right)
    caption = Caption(mark("The accuracy of order 2 without pruning."))
    return Step.of(_UNPRUNED_ACCURACY, right / Ref.exactly(_TOKENS(), trial.tokens), caption, "corpus")
