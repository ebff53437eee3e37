"""The training of a lexicalised model as a run: the head classes, and EM for the weights λ."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from algorithms.display.formats import number_text
from algorithms.display.summaries import table_summary
from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.lexicalised.interpolation import ITERATIONS, PRIOR, Bucket, Interpolation
from algorithms.lexicalised.model import DEPENDENT_PARTS, MINIMAL, NO_CLASSES, RULE_PARTS, Model
from algorithms.scenes.pictures import Axis, Entry, Graph, GraphScene, RankingScene, SideBySide, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Over, Ref, Term, ln, ones, plus, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, figure, shown
from algorithms.steps.runs import Cells, Run, Scene, Step, Summary
from algorithms.steps.tables import Label, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet, single_step

PSEUDOCODE = (
    mark("cluster the head words of each tag"),
    mark("hold out each tenth of the trees in turn"),
    mark("start with equal λ, and repeat:"),
    mark("  L = Σ ln Σ λ · p′ over the held-out events"),
    mark("  c = each estimate's shares of their probability"),
    mark("  λ = (c + ½) / (events + ½ for each estimate)"),
)


_WEIGHT, _EXPECTED, _EVENTS = Symbol("weight", "λ", probability=False), figure("expected", "c"), figure("events", "n")
_LIKELIHOOD, _MEMBERS, _SEEN = figure("log_likelihood", "L"), figure("members", "n"), figure("word_count", "f")
_HELD, _PART, _PRIOR = Symbol("held_out", "p"), Symbol("share", "γ"), figure("prior", "½")
_SHARE = Symbol("held_out_estimate", "p′")
_LISTED = 60


class _Cell(NamedTuple):
    kind: str
    bucket: Bucket
    level: int


class _Event(NamedTuple):
    kind: str
    number: int
    iteration: int
    level: int = -1


def _held_out(event: _Event) -> Quantity:
    """A held-out event's probability under the weights of one iteration."""
    return _HELD(event.number + 1, index=[event.kind, str(event.iteration)], key=event)


def _level_names(own: Interpolation) -> list[str]:
    parts = DEPENDENT_PARTS if own.floor else RULE_PARTS
    return [",".join(parts[n] for n in fields) for fields in own.fields] + [tr("tags")] * bool(own.floor)


def bucket_text(own: Interpolation, bucket: Bucket) -> str:
    """The first context that was seen and how often, and any later one that was not."""
    first, low = bucket.seen.index(True) if any(bucket.seen) else 0, 2.0 ** (bucket.size - 1)
    size = (
        "e ≈ " + number_text(low, ".2g")
        if own.by_expected
        else f"f{first + 1} = {low:.0f}" + (f"–{2 * low - 1:.0f}" if 1 < low < 256 else "+" * (low > 1))
    )
    size = f"f{first + 1} > 0, {size}" if own.by_expected else size
    return size + "".join(f", f{n + 1} = 0" for n, seen in enumerate(bucket.seen) if n > first and not seen)


class Training:
    def __init__(self, model: Model) -> None:
        self._model, self._kinds = model, {"r": model.rules, "d": model.dependents}

    def _kind(self, own: Interpolation) -> str:
        return "r" if own is self._model.rules else "d"

    def weight(self, own: Interpolation, bucket: Bucket, level: int) -> Ref:
        row = own.buckets.get(bucket)
        value = bucket.seen[level] / max(sum(bucket.seen), 1) if row is None else own.history[-1][row, level]
        return Ref(
            _WEIGHT(
                bucket_text(own, bucket),
                index=[f"{self._kind(own)}{level + 1}"],
                key=_Cell(self._kind(own), bucket, level),
            ),
            Decimal(value),
        )

    def _named(self, own: Interpolation, number: int) -> str:
        event = own.held_out.events[number]
        outcome = (
            self._model.treebank.grammar.rules.text(event.outcome) if isinstance(event.outcome, Rule) else event.outcome
        )
        return f"{event.tree + 1}: {shown(outcome)} | {' '.join(event.context[n] for n in own.fields[0])}"

    def _event_step(self, key: _Event) -> Step:
        own = self._kinds[key.kind]
        weights, shares = own.history[key.iteration][own.held_out.buckets[key.number]], own.held_out.shares[key.number]
        parts = {
            n: product(
                Ref(
                    _WEIGHT(index=[str(n + 1)], given=[tr("iteration {number}", number=key.iteration)]), Decimal(weight)
                ),
                Ref(_SHARE(index=[str(n + 1)]), Decimal(share)),
            )
            for n, (weight, share) in enumerate(zip(weights.tolist(), shares.tolist(), strict=True))
            if weight
        }
        caption = Caption(
            mark("{event}, from the counts without its tenth of the trees."), event=self._named(own, key.number)
        )
        if key.level < 0:
            return Step.of(_held_out(key), plus(*parts.values()), caption, 3)
        return Step.of(
            _PART(key.number + 1, index=[key.kind], key=key), ratio(parts[key.level], plus(*parts.values())), caption, 4
        )

    def _weight_run(self, cell: _Cell) -> Run:
        own, sheet = self._kinds[cell.kind], Sheet()
        ref, row = self.weight(own, cell.bucket, cell.level), own.buckets.get(cell.bucket)
        sheet.begin(tr("last iteration"))
        if not cell.bucket.seen[cell.level]:
            sheet.let(
                ref.quantity,
                Constant(0),
                Caption(mark("In this bucket the context was not seen, so there is nothing to weigh.")),
                2,
            )
        elif row is None:
            caption = Caption(mark("No held-out event fell into this bucket, so its estimates weigh the same."))
            sheet.let(ref.quantity, ratio(Constant(1), Constant(sum(cell.bucket.seen))), caption, 2)
        else:
            events = np.flatnonzero(own.held_out.buckets == row)
            parts = own.posteriors(own.history[-2])[events, cell.level]

            def term(n: int) -> Term:
                key = _Event(cell.kind, int(events[n]), ITERATIONS - 1, cell.level)
                return Term(
                    str(n),
                    Ref(_PART(key.number + 1, index=[cell.kind], key=key), Decimal(parts[n])),
                    self._named(own, key.number),
                )

            caption = Caption(mark("How much of each held-out event of the bucket this estimate accounts for."))
            expected = sheet.add(
                Step(
                    _EXPECTED(),
                    Decimal(float(parts.sum())),
                    Over.sum("x", Ref(_PART("x")), Lazy(len(events), term), parts),
                    caption,
                    4,
                )
            )
            half = Ref.exactly(_PRIOR(), Fraction(PRIOR))
            expression = ratio(
                plus(expected, half),
                plus(Ref.exactly(_EVENTS(), len(events)), product(Constant(sum(cell.bucket.seen)), half)),
            )
            sheet.add(
                Step(
                    ref.quantity,
                    ref.value,
                    expression,
                    Caption(mark("Its share of the bucket's n events. The ½ keeps every λ above 0.")),
                    5,
                )
            )
        return Worksheet("λ", PSEUDOCODE, sheet, explain=self.explain_weight)

    def explain_weight(self, quantity: Quantity) -> Run | None:
        key = quantity.key
        if isinstance(key, _Cell) and len(key.bucket.seen) == self._kinds[key.kind].history[0].shape[1]:
            return self._weight_run(key)
        if not isinstance(key, _Event) or key.number >= len((own := self._kinds[key.kind]).held_out.events):
            return None
        possible = np.flatnonzero(own.history[0][own.held_out.buckets[key.number]])
        return single_step(tr("event"), PSEUDOCODE, self._event_step(key)) if key.level in (-1, *possible) else None

    def _likelihood(self, kind: str, iteration: int) -> Step:
        own = self._kinds[kind]
        logs = own.log_probabilities(iteration)

        def term(n: int) -> Term:
            return Term(
                str(n),
                ln(Ref(_held_out(_Event(kind, n, iteration)), Decimal(np.exp(logs[n])))),
                self._named(own, n),
            )

        template = mark("The log-likelihood of the held-out rules after {count} iterations.")
        if kind == "d":
            template = mark("The log-likelihood of the held-out dependents after {count} iterations.")
        over = Over.signed_sum("x", ln(Ref(_HELD("x"))), Lazy(len(logs), term), logs)
        return Step(
            _LIKELIHOOD(iteration, index=[kind]),
            Decimal(self._curves[kind][iteration]),
            over,
            Caption(template, count=iteration),
            3,
        )

    @cached_property
    def _curves(self) -> dict[str, list[float]]:
        return {
            kind: [float(own.log_probabilities(n).sum()) for n in range(ITERATIONS + 1)]
            for kind, own in self._kinds.items()
        }

    def _table(self, own: Interpolation, title: str) -> Table | None:
        buckets = sorted(own.buckets, key=lambda each: (each.seen.index(True), -each.size, each.seen))
        cells: dict[tuple[Label, str], Ref] = {
            ((bucket_text(own, bucket),), name): self.weight(own, bucket, level)
            for bucket in buckets
            for level, name in enumerate(_level_names(own))
        }
        return (
            replace(table_of(title, tr("λ by bucket; fᵢ counts context i"), Role.EARLIER, cells), zeros=False)
            if cells
            else None
        )

    def _graph(self, kind: str, title: str, first: int, index: int) -> Graph:
        curve, shown_to = np.array(self._curves[kind]), max(index - first + 2 - (kind == "d"), 0) // 2
        margin, x = (np.ptp(curve) or 1) * 0.08, np.arange(ITERATIONS + 1.0)[:shown_to]
        trace = Trace(
            "", x, curve[:shown_to], point=lambda n: (f"L({n})", Ref(_LIKELIHOOD(n, index=[kind]), Decimal(curve[n])))
        )
        return Graph(
            title,
            Axis(tr("iteration"), 0, ITERATIONS, whole=True),
            Axis("", curve.min() - margin, curve.max() + margin),
            [trace],
        )

    def _add_classes(self, sheet: Sheet) -> list[Scene]:
        classes, lists = self._model.classes, []
        if self._model.settings.system in (MINIMAL, NO_CLASSES):
            return []
        sheet.begin(tr("classes"), "rankings")
        for name, words in classes.members.items():
            caption = Caption(
                mark("The class {name}: words of one tag that head like rules, and depend in like places."), name=name
            )
            size = sheet.add(Step(_MEMBERS(name), Decimal(len(words)), ones(words), caption, 0))
            counts = [Ref.exactly(_SEEN(word), classes.counts[word]) for word in words[:_LISTED]]
            lists.append(
                (
                    name,
                    [Entry((word,), count, count) for word, count in zip(words, counts, strict=False)],
                    size.quantity,
                )
            )
        return (
            [RankingScene(mark("Classes"), [each[:2] for each in lists], heads=[each[2] for each in lists])]
            if lists
            else []
        )

    def run(self) -> Run:
        sheet = Sheet()
        scenes, first, kinds = self._add_classes(sheet), len(sheet), list(self._kinds)

        def find(quantity: Quantity) -> int | None:
            return (
                2 * int(quantity.arguments[0]) + kinds.index(quantity.index[0])
                if quantity.symbol == _LIKELIHOOD
                else None
            )

        sheet.many(
            tr("EM"),
            Lazy(2 * (ITERATIONS + 1), lambda n: self._likelihood(kinds[n % 2], n // 2)),
            find,
            "curves",
            [2] * (ITERATIONS + 1),
        )
        titles = tr("Rules"), tr("Dependents")
        tables = [*filter(None, map(self._table, self._kinds.values(), titles))]
        graphs = [
            (
                GraphScene(
                    "", "", partial(self._graph, kind, tr("{what}: held-out log-likelihood", what=title), first)
                ),
                1.0,
            )
            for kind, title in zip(kinds, titles, strict=True)
        ]
        scenes += [
            SideBySide("curves", mark("Curves"), graphs),
            *(
                TablesScene(
                    f"weights{n}",
                    mark("λ of dependents") if n else mark("λ of rules"),
                    partial(lambda own, _: [own], table),
                )
                for n, table in enumerate(tables)
            ),
        ]
        members: Cells = [[name, " ".join(words[:10])] for name, words in self._model.classes.members.items()]
        summary: Summary = [*(part for table in tables for part in table_summary(table)), *[members] * bool(first)]
        run = Worksheet(tr("Weights and classes"), PSEUDOCODE, sheet, scenes, tables, summary, self.explain_weight)
        run.exact = False
        return run

    def result(self) -> dict[str, Any]:
        def part(kind: str) -> dict[str, Any]:
            own = self._kinds[kind]
            weights = {bucket_text(own, bucket): own.history[-1][row].tolist() for bucket, row in own.buckets.items()}
            return {"estimates": _level_names(own), "weights": weights, "log_likelihood": self._curves[kind]}

        return {"rules": part("r"), "dependents": part("d"), "classes": self._model.classes.members}
