"""Naive Bayes at work: a text word by word, and the same as a linear model."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from heapq import nlargest

import numpy as np

from algorithms.language import mark, tr
from algorithms.linear.scenes import Row, SignedBarsScene
from algorithms.linear.texts import BIAS
from algorithms.naive_bayes.model import NaiveBayes
from algorithms.problems.readers.tables.weights import written
from algorithms.scenes.pictures import Areas, AreasScene, SideBySide, Tile
from algorithms.scenes.tables import TablesScene
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operator, Over, Ref, Term, ln, plus, product, ratio, total
from algorithms.steps.quantities import END, Quantity, Role, Symbol, abridged, shown
from algorithms.steps.runs import Cells, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Label, table_of
from algorithms.steps.values import log_of
from algorithms.steps.worksheets import Sheet, Worksheet

CLASSIFY = (
    mark("for each class c: P(0) = p(c)"),
    mark("for each word w that some class has seen:"),
    mark("  for each class c: P(i) = P(i − 1) · p(w | c)"),
    mark("p(x) = Σ P(n) over the classes"),
    mark("p(c | x) = P(n) / p(x)"),
    mark("the best class is arg max P(n)"),
)
LINEAR = (
    mark("for each class c:"),
    mark("  bias = ln p(c) + ln p(end | c)"),
    mark("  θ(w) = ln p(w | c), for each word w"),
    mark("  score = bias + Σ f(w) · θ(w)"),
    mark("the best class is arg max score"),
)
_JOINT, _EVIDENCE, _POSTERIOR, _BEST = (
    Symbol("joint", "P"),
    Symbol("evidence", "p"),
    Symbol("posterior", "p"),
    Symbol("best", "ĉ"),
)
_SO_FAR = Symbol("so_far", "p")
_WEIGHT, _SCORE = Symbol("weight", "θ", Role.EMISSION, False), Symbol("score", "s", probability=False)
_BIAS, _TIMES = Symbol("bias", "b", Role.TRANSITION, False), Symbol("times", "f", Role.PLAIN, False)
_ROLES = (Role.EARLIER, Role.TRANSITION, Role.EMISSION, Role.PLAIN)
_ROWS, _RULED_OUT = 12, -1000.0


def _choice(refs: dict[str, Ref], pattern: Ref, line: int, why: Caption | None, signed: bool = False) -> Step:
    scores = np.array([float(ref.number) if signed else log_of(ref.number) for ref in refs.values()])
    over = Over(Operator.ARGMAX, "c", pattern, [Term(name, ref) for name, ref in refs.items()], scores, signed)
    best = tuple(list(refs)[place] for place in over.winners())
    caption = (
        Caption(
            mark("{name} is the best class.") if len(best) == 1 else mark("A tie. The first, {name}, is taken."),
            name=best[0],
        )
        if best
        else why
    )
    return Step(_BEST(), best, over, caption or Caption(""), line)


class ClassifyRun(Worksheet):
    def __init__(self, model: NaiveBayes, text: str, title: str = "") -> None:
        self._words, unseen = model.words(text)
        self._joints, self._model, sheet, classes = [dict(model.priors)], model, Sheet(), model.classes
        sheet.begin(tr("words"))
        for number, word in enumerate(self._words, 1):
            factors = {name: model.likelihood(word, name) for name in classes}
            self._joints.append({})
            leaders = nlargest(2, (ref.number for ref in factors.values()))
            for name, factor in factors.items():
                quantity, expression = _JOINT(number, index=[name]), product(self._joints[-2][name], factor)
                opens = None if model.typed else factor.quantity
                self._joints[-1][name] = sheet.let(
                    quantity, expression, _verdict(word, name, factor.number, leaders), 2, opens, tr("the factor")
                )
        sheet.regroup([len(classes)] * len(self._words))
        sheet.begin(tr("decide"))
        last, why = self._joints[-1], model.reason(self._words)
        pattern = (
            Ref(_JOINT(len(self._words), index="c"))
            if self._words
            else Ref(next(iter(last.values())).quantity.symbol("c"))
        )
        left_out = Caption(mark("No class has seen these, so they were left out: {unseen}"), unseen=abridged(unseen, 6))
        caption = Caption.joined(Caption(mark("The text's probability under any class.")), left_out if unseen else None)
        evidence = sheet.let(
            _EVIDENCE("x"), total("c", pattern, [Term(name, ref) for name, ref in last.items()]), caption, 3
        )
        self._posteriors = {
            name: sheet.let(
                _POSTERIOR(name, given="x"),
                ratio(ref, evidence),
                Caption(mark("The share of {name} in that."), name=name),
                4,
            )
            for name, ref in (last.items() if evidence.value else ())
        }
        sheet.add(_choice(last, pattern, 5, why))
        parts: list[tuple[Scene, float]] = [(AreasScene("", "", self._balance), 1.5)]
        if self._words:
            cells: dict[tuple[Label, str], Ref] = {
                ((word,), name): model.likelihood(word, name) for word in self._words for name in classes
            }
            table = table_of(tr("Factors"), "p(w | c)", Role.EMISSION, cells)
            parts.insert(0, (TablesScene("", "", lambda _: [table]), 1.0))
        rows: Cells = [
            [name, ref.number, self._posteriors[name].number if self._posteriors else "–"] for name, ref in last.items()
        ]
        summary: Summary = [
            sheet.step(len(sheet) - 1).caption,
            [["", "p(c, x)", "p(c | x)"], *rows],
            *([left_out] if unseen else []),
        ]
        super().__init__(
            title or tr("Classify"),
            CLASSIFY,
            sheet,
            [SideBySide("balance", mark("Balance"), parts)],
            model.tables,
            summary,
        )
        self._share = lru_cache(maxsize=1024)(self._share_step)

    def _share_step(self, number: int, name: str) -> Step:
        joints = self._joints[number]
        caption = Caption(
            mark("The posterior of {name}, if the text ended after {count} words."), name=name, count=number
        )
        return Step.of(_SO_FAR(name, index=[str(number)]), ratio(joints[name], plus(*joints.values())), caption, 4)

    def _balance(self, index: int) -> Areas:
        classes, tiles, rows = self._model.classes, list[Tile](), list[tuple[float, str]]()
        done, height = min((index + 1) // len(classes), len(self._words)), 1 / max(min(len(self._words) + 1, _ROWS), 6)
        for row, number in enumerate(range(max(done + 1 - _ROWS, 0), done + 1)):
            rows.append(((row + 0.5) * height, shown(self._words[number - 1]) if number else tr("prior")))
            left = 0.0
            for place, name in enumerate(classes):
                ref = self._posteriors.get(name) if number == len(self._words) and self.find(_BEST()) == index else None
                ref = ref or self._share(number, name).ref
                if (width := float(ref.number)) > 1e-4:
                    tiles.append(Tile((left, row * height, width, height), ref, "", _ROLES[place % 4], 0.3))
                left += width
        return Areas(
            tr("The balance after each word"),
            tiles,
            rows=rows,
            rule=0.5 if len(classes) == 2 else None,
            legend=[(name, _ROLES[n % 4]) for n, name in enumerate(classes[:4])],
        )

    def explain(self, quantity: Quantity) -> Run | None:
        if (
            quantity.symbol == _SO_FAR
            and int(quantity.index[0]) < len(self._joints)
            and quantity.arguments[0] in self._model.priors
        ):
            return Aside(self, tr("so far"), [self._share(int(quantity.index[0]), str(quantity.arguments[0]))])
        return self._model.explain(quantity)


def _verdict(word: str, name: str, own: Decimal, leaders: Sequence[Decimal]) -> Caption:
    """`leaders` are the word's two largest likelihoods."""
    rival = leaders[-1] if own == leaders[0] else leaders[0]
    template = mark("{word} speaks for {name}: no other class makes it as likely.")
    if word == END:
        template = mark("That the text ends here is predicted too. A class with short texts gains by it.")
    elif not own:
        template = mark("{word} never occurs in {name}. This one 0 rules the class out for good.")
    elif abs(own - rival) <= own / 10**10:
        template = mark("{word} is as likely in {name} as in its best rival, so it does not tip the balance.")
    elif own < rival:
        template = mark("{word} speaks against {name}: another class makes it likelier.")
    return Caption(template, word=shown(word), name=name)


class LinearRun(Worksheet):
    """The logarithm of the product is a weighted sum of the words' counts."""

    has_models = True

    def __init__(self, model: NaiveBayes, text: str) -> None:
        self._model, sheet, scores = model, Sheet(), dict[str, Ref]()
        self._words = [word for word in model.words(text)[0] if word != END]
        counts = Counter(self._words)
        cells: dict[str, list[Ref | None]] = {word: [] for word in (BIAS, *counts)}
        for name in model.classes:
            sheet.begin(name)
            ending = [ln(model.likelihood(END, name))] if END in model.numbers else []
            caption = Caption(mark("What does not depend on the words is the bias of {name}."), name=name)
            cells[BIAS].append(
                bias := sheet.let(_BIAS(index=[name]), plus(ln(model.priors[name]), *ending), caption, 1)
            )
            terms = [Term("", bias, tr("bias"))]
            for word, count in counts.items():
                caption = Caption(
                    mark("The weight of {word} for {name} is the logarithm of its likelihood."), word=word, name=name
                )
                cells[word].append(
                    weight := sheet.let(_WEIGHT(word, index=[name]), ln(model.likelihood(word, name)), caption, 2)
                )
                terms.append(Term(word, product(Ref.exactly(_TIMES(word), count), weight), word))
            over = total("w", product(Ref(_TIMES("w")), Ref(_WEIGHT("w", index=[name]))), terms)
            caption = Caption(
                mark("With the bias, the score of {name} is ln p(c, x): naive Bayes is a linear model."), name=name
            )
            scores[name] = sheet.let(_SCORE(name), over, caption, 3)
        sheet.begin(tr("decide"))
        sheet.add(choice := _choice(scores, Ref(_SCORE("c")), 4, model.reason(self._words), signed=True))
        rows = [
            Row(tr("bias") if word == BIAS else word if counts[word] == 1 else f"{word} × {counts[word]}", refs)
            for word, refs in cells.items()
        ]
        rows.append(Row(tr("score"), list(scores.values()), True))
        scene = SignedBarsScene("bars", mark("Bars"), model.classes, lambda _: rows)
        summary: Summary = [choice.caption, [[name, ref.number] for name, ref in scores.items()]]
        super().__init__(tr("As a linear model"), LINEAR, sheet, [scene], model.tables, summary, model.explain)

    def problem_at(self, index: int) -> Edits:
        """A linear model has no −∞, so a weight that no text can make up for stands in."""
        model, lines = self._model, []
        ending = model.logs[:, model.numbers[END]] if END in model.numbers else 0
        for name, bias, row in zip(
            model.classes, model.log_priors + ending, model.logs.clip(_RULED_OUT).tolist(), strict=True
        ):
            lines.append(f"{written([name, BIAS])} = {max(float(bias), _RULED_OUT)!r}")
            lines += [f"{written([name, word])} = {row[n]!r}" for word, n in model.numbers.items() if word != END]
        keys = {"kind": "linear", "bias": True, "lowercase": model.selection.lowercase, "input": " ".join(self._words)}
        return {**keys, "weights": "\n".join(lines) + "\n"}
