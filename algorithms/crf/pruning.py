"""Coarse to fine: the words' own features prune the tags, order 1 prunes them further, and order 2 decides."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

import numpy as np

from algorithms.crf.model import Crf, CrfTrellis
from algorithms.crf.templates import TEMPLATES
from algorithms.engines.arrays import Floats, Ints, log_sum
from algorithms.engines.lattice.lattice import ALL
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.scenes import Frame, Layer, Trail, TrellisScene
from algorithms.hmm.symbols import BEST_SCORE, DELTA, GAMMA
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import Wording, mark, tr, translate
from algorithms.learning.scoring import ACCURACY
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.progress import leading, report
from algorithms.scenes.charts import Bar, BarsScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Over, Ref, Term, number_of, product, ratio
from algorithms.steps.quantities import Quantity, Symbol, abridged
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import one_of_the_best

STAGES = (mark("words alone"), mark("order 1"), mark("order 2"))
_SHARES = Symbol("gamma0", "γ⁰"), Symbol("gamma1", "γ¹")
_EDGES, _RESULT = Symbol("edges", "E", probability=False), Symbol("score", "s*", probability=False)
_RIGHT, _TOKENS, _TIME = (
    Symbol(*each, probability=False) for each in (("right", "R"), ("tokens", "N"), ("seconds", "T"))
)


def cascade(model: Crf) -> list[Crf]:
    """The coarser models are the full one without the templates that look further back."""
    design = model.design
    kept = ([name for name in design.templates if TEMPLATES[name].context <= most] for most in (0, 1))
    return [
        *(Crf(replace(design, templates=own, order=1), model.weights) for own in kept),
        Crf(replace(design, order=2), model.weights),
    ]


def survivors(trellis: Trellis, gamma: Sequence[Floats], threshold: float) -> list[Ints]:
    """A word's best tag always stays."""
    floor = math.log(threshold) if threshold else -math.inf
    return [
        np.array(trellis.lattice.candidates[i])[gamma[i] >= min(floor, gamma[i].max())] for i in range(1, trellis.n + 1)
    ]


def edges_of(trellis: Trellis) -> list[int]:
    return [trellis.lattice.sizes[i] * trellis.lattice.fan_in(i) for i in range(1, trellis.last + 1)]


@dataclass(frozen=True)
class Trial:
    """A corpus through all stages. Each list has an entry per stage."""

    tokens: int
    edges: list[int]
    """With a fourth entry: those of order 2 without pruning."""
    seconds: list[float]
    right: list[int]

    @classmethod
    def on(cls, corpus: TaggedCorpus, models: Sequence[Crf], threshold: float) -> "Trial":
        trial, task = cls(corpus.tokens, [0] * 4, [0.0] * 3, [0] * 3), tr("Pruning")
        with leading(task):
            for done, sentence in enumerate(corpus.sentences):
                report(task, done, len(corpus.sentences))
                allowed, sizes = None, [1, 1, *[len(models[0].tags)] * len(sentence.words), 1]
                trial.edges[3] += sum(math.prod(sizes[i : i + 3]) for i in range(len(sizes) - 2))
                for stage, model in enumerate(models):
                    start, trellis = time.perf_counter(), CrfTrellis(model, sentence.words, allowed)
                    if stage < 2:
                        gamma = _posteriors(trellis, stage)
                        allowed = survivors(trellis, gamma, threshold)
                        tags = [trellis.lattice.candidates[i][gamma[i].argmax()] for i in range(1, trellis.n + 1)]
                    else:
                        tags = trellis.best_tags().tolist()
                    trial.seconds[stage] += time.perf_counter() - start
                    trial.edges[stage] += sum(edges_of(trellis)) * bool(stage)
                    trial.right[stage] += sum(
                        model.tags[tag] == gold for tag, gold in zip(tags, sentence.tags, strict=True)
                    )
        return trial


def _posteriors(trellis: Trellis, stage: int) -> list[Floats]:
    """Words alone need no trellis: theirs is a softmax each."""
    lattice = trellis.lattice
    through = (
        [a + b for a, b in zip(lattice.forward(ALL), lattice.backward(ALL), strict=True)] if stage else lattice.lexical
    )
    return [column - log_sum(column) for column in through]


class PruningRun(Run):
    pseudocode = (
        mark("γ⁰ = each tag's probability from the word's own features"),
        mark("γ¹ = forward–backward of order 1 on the tags that are left"),
        mark("after each, drop the tags below the threshold"),
        mark("Viterbi of order 2 on what is left"),
        mark("on a corpus: edges, time and accuracy of each stage"),
    )
    exact = False

    def __init__(self, models: Sequence[Crf], words: Sequence[str], threshold: float, trial: Trial | None) -> None:
        self.title, self._threshold, self._trial, self._model = tr("Pruning"), threshold, trial, models[-1]
        self._coarse, self._kept, allowed = list[ForwardBackwardRun](), list[list[Ints]](), None
        for model in models[:2]:
            self._coarse.append(run := ForwardBackwardRun(CrfTrellis(model, words, allowed)))
            self._kept.append(allowed := survivors(run.trellis, run.trellis.posteriors.gamma, threshold))
        self._fine = ViterbiRun(trellis := CrfTrellis(models[2], words, allowed))
        self._unpruned = sum(edges_of(CrfTrellis(models[2], words)))
        self._thinning = [
            Phase(translate(STAGES[stage]), run.trellis.lattice.sizes[1:-1], partial(self._share, stage))
            for stage, run in enumerate(self._coarse)
        ]
        self._closing = [self._edges_step(trellis), self._result_step(trellis), *self._trial_steps()]
        self._deciding = Phase(translate(STAGES[2]), [2], lambda _, offset: self._closing[offset])
        scoring = Phase(tr("on the corpus"), [len(self._closing) - 2], lambda _, offset: self._closing[2 + offset])
        super().__init__(*self._thinning, self._deciding, scoring)

    def _share(self, stage: int, group: int, state: int) -> Step:
        run, i = self._coarse[stage], group + 1
        ref, inner = (
            run.trellis.ref(symbol, run.trellis.posteriors.gamma, i, state) for symbol in (_SHARES[stage], GAMMA)
        )
        inner = replace(inner, quantity=replace(inner.quantity, arguments=(i, Wording(STAGES[stage])), key=stage))
        stays = run.trellis.lattice.candidates[i][state] in self._kept[stage][group]
        template = (
            mark("{tag} stays in the running for {word}.")
            if stays
            else mark("{tag} is below {floor} for {word}, and is dropped.")
        )
        caption = Caption(
            template, tag=ref.quantity.index[0], word=run.trellis.words[group], floor=Decimal(self._threshold)
        )
        return Step(
            ref.quantity,
            ref.value,
            inner,
            caption,
            stage if stays else 2,
            opens=inner.quantity,
            nested_title=tr("its trellis"),
        )

    def _edges_step(self, trellis: Trellis) -> Step:
        counts = edges_of(trellis)
        terms = [
            Term(str(i), product(*(Constant(len(own)) for own in trellis.lattice.window(i, 3))))
            for i in range(1, len(counts) + 1)
        ]
        over = Over.sum("i", Ref(_EDGES("i")), terms, counts)
        caption = Caption(
            mark("The edges that are left for order 2. Without pruning there would be {all}."), all=self._unpruned
        )
        return Step(_EDGES(), Decimal(sum(counts)), over, caption, 3)

    def _result_step(self, trellis: Trellis) -> Step:
        best = trellis.scored(BEST_SCORE(), float(trellis.delta[-1].max()))
        caption = Caption(
            mark("The best path among those that are left is {tags}."), tags=abridged(self._fine.result()["best"])
        )
        caption = Caption.joined(caption, one_of_the_best(trellis.ties))
        return Step(_RESULT(), best.value, best, caption, 3, opens=best.quantity, nested_title=tr("Viterbi"))

    def _trial_steps(self) -> list[Step]:
        steps, trial = [], self._trial
        for stage in range(3) if trial else ():
            assert trial is not None
            name, index = Caption(STAGES[stage]), [str(stage)]
            right, tokens = Ref.exactly(_RIGHT(index=index), trial.right[stage]), Ref.exactly(_TOKENS(), trial.tokens)
            milliseconds = round(trial.seconds[stage] * 1000)
            for symbol, expression, template in (
                (_EDGES, Constant(trial.edges[stage]), mark("The edges that {stage} scores, in all sentences.")),
                (_TIME, ratio(Constant(milliseconds), Constant(1000)), mark("The seconds that {stage} took just now.")),
                (ACCURACY, ratio(right, tokens), mark("The accuracy, if tagging stopped after {stage}.")),
            ):
                steps.append(
                    Step(symbol(index=index), number_of(expression), expression, Caption(template, stage=name), 4)
                )
        if trial:
            caption = Caption(mark("The edges that order 2 would score without pruning."))
            steps.append(Step(_EDGES(index=["all"]), Decimal(trial.edges[3]), Constant(trial.edges[3]), caption, 4))
        return steps

    def find(self, quantity: Quantity) -> int | None:
        if quantity.symbol in _SHARES:
            stage = _SHARES.index(quantity.symbol)
            cell = self._coarse[stage].trellis.cell(quantity)
            return self.index(self._thinning[stage], cell[0] - 1, cell[1]) if cell else None
        first = len(self) - len(self._closing)
        return next((first + place for place, step in enumerate(self._closing) if step.quantity == quantity), None)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == GAMMA and isinstance(quantity.key, int):
            return self._coarse[quantity.key]
        return self._fine if quantity.symbol in (BEST_SCORE, DELTA) else self._model.explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, arguments=quantity.arguments[:1]) if quantity.symbol == GAMMA else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return self._model.weights.tables

    def _coarse_scene(self, stage: int) -> Scene:
        run, phase = self._coarse[stage], self._thinning[stage]
        floor = math.log(self._threshold) if self._threshold else -math.inf
        layer = Layer(_SHARES[stage], run.trellis.posteriors.gamma, lambda i: self.index(phase, i - 1), floor)

        def frame(index: int) -> Frame:
            own, group, _ = self.place(index)
            return Frame(group + 1 if own is phase else 0, layer)

        return TrellisScene(run.trellis, [layer], frame, 0, name=f"stage{stage}", title=STAGES[stage])

    @cached_property
    def _bars(self) -> list[tuple[str, Sequence[Bar]]]:
        def bars(symbol: Symbol) -> list[Bar]:
            refs = [step.ref for step in self._closing[2:] if step.quantity.symbol == symbol]
            top = 1 if symbol.percent else max(ref.number for ref in refs) or 1
            return [
                Bar(translate(name), ref, float(ref.number / top))
                for name, ref in zip((*STAGES, mark("unpruned")), refs, strict=False)
            ]

        groups = ((tr("Edges"), _EDGES), (tr("Seconds"), _TIME), (tr("Accuracy"), ACCURACY))
        return [(title, bars(symbol)) for title, symbol in groups] if self._trial else []

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        trellis = self._fine.trellis
        assert trellis.best is not None
        layer, best = Layer(DELTA, trellis.delta), [Trail.along(tr("best"), trellis, trellis.best.first)]
        fine = TrellisScene(trellis, [layer], lambda _: Frame(0, layer, best), name="stage2", title=STAGES[2])
        return [*map(self._coarse_scene, (0, 1)), fine, *[BarsScene(lambda: self._bars)] * bool(self._trial)]

    def scene_at(self, index: int) -> Scene:
        return self.scenes[self.phases.index(self.place(index).phase)]

    def summary(self) -> Summary:
        rows: list[list[Any]] = [[title, bar.label, bar.text] for title, bars in self._bars for bar in bars]
        edges = Caption(mark("edges: {kept} of {all}"), kept=self._closing[0].ref, all=self._unpruned)
        return [self._closing[1].caption, edges, rows]

    def result(self) -> dict[str, Any]:
        kept = [[[self._model.tags[tag] for tag in own] for own in stage] for stage in self._kept]
        return self._fine.result() | {
            "kept": kept,
            "edges": int(self._closing[0].ref.number),
            "all_edges": self._unpruned,
        }
