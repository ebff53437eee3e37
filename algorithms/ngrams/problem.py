"""From an `ngram` problem to its runs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from algorithms.counting.distribution import Distribution
from algorithms.engines.backoff.counts import Counts
from algorithms.engines.backoff.estimator import Smoothing
from algorithms.language import mark, tr, trn
from algorithms.ngrams import scoring
from algorithms.ngrams.comparison import ComparisonRun
from algorithms.ngrams.estimate import training_run
from algorithms.ngrams.generation import Generation
from algorithms.ngrams.held_out import HeldOut
from algorithms.ngrams.identification import Guesser, RaceRun
from algorithms.ngrams.model import Ngrams, Scored, counted
from algorithms.ngrams.options import controls, fallbacks, smoothing_of
from algorithms.problems.editing.table_editor import CountsEditor, TableEditor
from algorithms.problems.messages import Notice, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.streams import CHAR, WORD, Stream, Units, as_lines, looks_running, read_stream
from algorithms.problems.readers.tables.ngram_counts import read_ngram_counts
from algorithms.steps.captions import Caption
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, START, abridged
from algorithms.steps.runs import Run, Solution
from algorithms.steps.tables import ModelEditor, Table

MAX_LANGUAGES, _IDENTIFY_VOCABULARY, _COMPARED_ORDER = 100, 1000, 3
_ALL_SYMBOLS = 50_000_000
_model = lru_cache(maxsize=16)(Ngrams)


def _running(problem: Problem, key: str) -> bool:
    return problem["sentences"] == "running" if problem.has("sentences") else looks_running(problem.block(key, []))


def _read(problem: Problem, key: str, units: Units, notices: list[Notice]) -> Stream:
    """What is typed as the input is a sentence a line, whatever it looks like."""
    block = problem.block(key, notices)
    if key != "input" or "input_file" in problem.values:
        block = as_lines(block, key != "input" and _running(problem, key), notices)
    return read_stream(block, units)


@dataclass(frozen=True)
class _Trained:
    problem: Problem
    model: Ngrams
    units: Units
    tables: Sequence[Table]
    editor: ModelEditor | None = None

    def solution(self, runs: Sequence[Run], report: Any, *options: str, **more: Any) -> Solution:
        values: dict[str, object] = {"order": self.model.order}
        if self.model.training:
            values |= {"unit": self.units.unit, "end_symbol": self.units.end, "lowercase": self.units.lowercase}
            values["sentences"] = "running" if self.units.punctuation else "lines"
        return Solution(
            runs, report, editor=self.editor, **controls(self.problem, self.model.steps, *options, **values), **more
        )


def _text(problem: Problem, notices: list[Notice]) -> tuple[Stream, Units]:
    key = "train" if problem.has("train") else "text"
    units = Units(problem["unit"] or WORD, problem["lowercase"], _running(problem, key), problem["end_symbol"])
    return _read(problem, key, units, notices), units


def _trained(problem: Problem, notices: list[Notice]) -> _Trained:
    if problem.has("counts"):
        trained = _typed(problem, notices)
    else:
        stream, units = _text(problem, notices)
        model = _model(
            counted(stream, order := problem["order"]), smoothing_of(problem, len(stream.symbols)), order, stream
        )
        trained = _Trained(problem, model, units, [model.steps.table])
    notices += fallbacks(problem, [trained.model.steps])
    return trained


def _typed(problem: Problem, notices: list[Notice]) -> _Trained:
    if problem.has("train") or problem.has("text"):
        raise problem.error("counts", tr("Give either “counts” or a text to count, not both."))
    typed = read_ngram_counts(problem.block("counts", notices), problem["given"], notices)
    cells = {entry: int(cell.value) for entry, cell in typed.cells.items() if cell.value}
    counts = Counts.of(cells, [outcome for outcome in typed.outcomes if outcome != START])
    order = problem["order"] if problem.has("order") else counts.order
    if order > counts.order:
        raise problem.error(
            "order",
            tr("These counts have contexts of length {order}, so the order cannot be higher.", order=counts.order),
        )
    model = Ngrams(counts, smoothing_of(problem, len(counts.outcomes)), order, None)
    units = Units(problem["unit"] or WORD, problem["lowercase"], end=END in counts.numbers and problem["end_symbol"])
    if order < counts.order:
        return _Trained(problem, model, units, [model.steps.table])
    table = model.steps.count_table(tr("Counts"), list(typed.givens), typed.outcomes)
    table = replace(table, columns=list(typed.outcomes), key="counts")
    editor = CountsEditor(problem, {"counts": typed}, (), {"counts": ("context", "word")})
    return _Trained(problem, model, units, [table, model.steps.table], editor)


def _report_unseen(problem: Problem, key: str, scored: Scored, notices: list[Notice]) -> None:
    if count := int(scored.left_out.sum()):
        message = trn(
            "{count} unseen symbol is left out: {words}. Set “vocabulary” to give it a probability.",
            "{count} unseen symbols are left out: {words}. Set “vocabulary” to give them a probability.",
            count,
            words=abridged(scored.unseen_symbols(), 6),
        )
        notices.append(problem.notice(key, message))


def _scored(trained: _Trained, key: str, notices: list[Notice]) -> Scored:
    scored = trained.model.scored(_read(trained.problem, key, trained.units, notices))
    _report_unseen(trained.problem, key, scored, notices)
    return scored


def _lines(stream: Stream) -> Sequence[str]:
    return Lazy(len(stream), lambda number: stream.written(stream.sentence(number)))


def _evaluation(trained: _Trained, test: Scored, **result: Any) -> Solution:
    run, subject = scoring.TextRun(trained.model, test, trained.tables), tr("Scored on “test”")
    return trained.solution([run], lambda: result | scoring.figures(trained.model, test), subject=subject)


def evaluate(problem: Problem, notices: list[Notice]) -> Solution:
    trained = _trained(problem, notices)
    return _evaluation(trained, _scored(trained, "test", notices))


def score(problem: Problem, notices: list[Notice]) -> Solution:
    trained = _trained(problem, notices)
    model, test = trained.model, _scored(trained, "test", notices) if problem.has("test") else None
    if test and not problem.has("input"):
        return _evaluation(trained, test, items=[])
    scored = _scored(trained, "input", notices)
    count, whole = len(scored.stream), test or scored

    def run(number: int) -> Run:
        more = []
        if number == count - 1 and (test or count > 1):
            label = mark("On “test”: {figures}") if test else mark("All lines together: {figures}")
            more = [
                Caption(label, figures=each)
                for each in scoring.TextRun(model, whole, ()).summary()
                if isinstance(each, Caption)
            ]
        return scoring.sentence_run(model, scored, number, trained.tables, more=more)

    def report() -> dict[str, Any]:
        return {
            "items": [scoring.item(model, scored, number) for number in range(count)],
            **scoring.figures(model, whole),
        }

    return trained.solution(Lazy(count, lru_cache(maxsize=2)(run)), report, items=_lines(scored.stream))


def estimate(problem: Problem, notices: list[Notice]) -> Solution:
    trained = _trained(problem, notices)
    subject = tr("From counts to smoothed probabilities")
    return trained.solution([training_run(trained.model, trained.tables)], trained.model.steps.result, subject=subject)


def generate(problem: Problem, notices: list[Notice]) -> Solution:
    trained = _trained(problem, notices)
    longest = problem["max_length"] or (40 if trained.units.unit == WORD else 160)
    drawn = Generation(trained.model, trained.units.unit, problem["draws"], longest, problem["seed"])
    if not drawn.draws:
        message = tr(
            "Nothing was counted after ⟨s⟩, and this method cannot back off. Add such counts, or choose another."
        )
        raise problem.error("smoothing", message)
    return trained.solution(
        [drawn.run(trained.tables)], drawn.result, "draws", "seed", subject=tr("Sentences by chance")
    )


def _halves(problem: Problem, notices: list[Notice], every: int) -> tuple[Stream, Stream, str]:
    """`train` and `test`; or else the one text, of which every so-manyth sentence is held out."""
    stream, units = _text(problem, notices)
    if problem.has("test"):
        return stream, _read(problem, "test", units, notices), tr("Trained on “train”, and tried on “test”")
    if len(stream) < 2:
        raise problem.error(
            "train", tr("One sentence cannot be both trained on and held out. Give more, or give “test”.")
        )
    held = np.arange(len(stream)) % (every := min(every, len(stream))) == every - 1
    return (
        stream.part(np.flatnonzero(~held)),
        stream.part(np.flatnonzero(held)),
        tr("One sentence in {count} is held out", count=every),
    )


def compare(problem: Problem, notices: list[Notice]) -> Solution:
    train, test, subject = _halves(problem, notices, 10)
    highest, base = (
        problem["order"] if problem.has("order") else _COMPARED_ORDER,
        smoothing_of(problem, len(train.symbols)),
    )
    counts = counted(train, highest)

    def make(smoothing: Smoothing, order: int) -> Ngrams:
        return Ngrams(counts, smoothing, order, train)

    run = ComparisonRun(make, base, highest, test)
    options = {
        "order": highest,
        "unit": train.unit,
        "vocabulary": base.vocabulary or 0,
        **{name: problem[name] for name in ("lowercase", "lambda", "discount")},
    }
    subject += (
        "; "
        + trn("{count} unseen symbol", "{count} unseen symbols", run.unseen)
        + tr(" left out") * (not base.vocabulary)
        if run.unseen
        else ""
    )
    return Solution([run], run.result, options=options, subject=subject)


def held_out(problem: Problem, notices: list[Notice]) -> Solution:
    first, second, subject = _halves(problem, notices, 2)
    experiment = HeldOut(first, second, problem["order"], smoothing_of(problem, len(first.symbols)))
    notices += fallbacks(problem, [experiment.model.steps])
    options = {"order": problem["order"], "unit": first.unit, "lowercase": problem["lowercase"]}
    return Solution([experiment.run()], experiment.result, options=options, subject=subject)


def _check_together(problem: Problem, key: str, symbols: int) -> None:
    if symbols > _ALL_SYMBOLS:
        raise problem.error(
            key, tr("Over all languages, this is past the limit of {limit:,} symbols.", limit=_ALL_SYMBOLS)
        )


def identify(problem: Problem, notices: list[Notice]) -> Solution:
    names, units = (
        problem.members("languages"),
        Units(problem["unit"] or CHAR, problem["lowercase"], end=problem["end_symbol"]),
    )
    if len(names) > MAX_LANGUAGES:
        raise problem.error("languages", tr("There may be at most {limit} languages.", limit=MAX_LANGUAGES))
    units = replace(units, punctuation=True)
    streams: dict[str, Stream] = {}
    for name in names:
        streams[name] = _read(problem, f"languages.{name}", units, notices)
        _check_together(problem, "languages", sum(len(each.codes) for each in streams.values()))
    # Each must keep something for what it has not seen: a model that leaves symbols out would win by that.
    types = max(len(each.symbols) for each in streams.values()) + 1
    smoothing = smoothing_of(problem, types, max(_IDENTIFY_VOCABULARY, 2 * types))
    if not smoothing.vocabulary:
        raise problem.error("vocabulary", tr("Languages can be compared only with a vocabulary size, such as 1000."))
    models = {
        name: _model(counted(each, problem["order"]), smoothing, problem["order"], each)
        for name, each in streams.items()
    }
    notices += fallbacks(problem, (each.steps for each in models.values()))
    prior, tables, editor = {}, [], None
    if problem.has("prior"):
        typed = Distribution(problem, "prior", notices)
        for name in (" ".join(each) for each in typed.outcomes if " ".join(each) not in names):
            raise problem.error(
                "prior", tr("“{name}” is none of the languages.", name=excerpt(name)) + suggestion(name, names)
            )
        prior, tables = {name: typed.ref((name,)) for name in names}, [typed.table(tr("Prior"), "")]
        editor = TableEditor(problem, {"prior": typed.typed.table}, (), {"prior": typed.sides})
    text = _read(problem, "input", units, notices)
    _check_together(problem, "input", len(names) * len(text.codes))
    guesser = Guesser(models, {name: model.scored(text) for name, model in models.items()}, prior)
    runs = Lazy(len(text), lru_cache(maxsize=2)(lambda number: RaceRun(guesser, number, tables)))
    options = controls(problem, models[names[0]].steps, "lowercase", "languages", order=problem["order"])
    if "discount" in options["options"]:
        options["options"]["discount"] = problem["discount"]  # By the formula, each language has its own.
    return Solution(
        runs,
        lambda: {"items": [*map(guesser.item, range(len(text)))]},
        _lines(text),
        editor,
        prompt=tr("Type a text in any of the languages"),
        **options,
    )
