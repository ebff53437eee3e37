"""From an `ngram` problem to its texts and its models."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from algorithms.counting.distribution import Distribution
from algorithms.engines.backoff.counts import Counts
from algorithms.engines.backoff.estimator import ADD
from algorithms.language import Wording, mark, tr, trn
from algorithms.ngrams import conventions
from algorithms.ngrams.excerpts import (
    EXCERPT_METHODS,
    can_be_excerpt,
    divisor_reading,
    excerpt_counts,
    is_excerpt,
    missing_row_notices,
)
from algorithms.ngrams.model import Ngrams, Scored, counted
from algorithms.ngrams.smoothing.options import discount_notices, smoothing_of
from algorithms.ngrams.smoothing.tables import count_table
from algorithms.problems.editing.table_editor import CountsEditor
from algorithms.problems.messages import Notice, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.streams import WORD, Stream, Units, as_lines, looks_running, read_stream
from algorithms.problems.readers.tables.keys import MAX_ORDER
from algorithms.problems.readers.tables.ngram_counts import read_ngram_counts
from algorithms.steps.quantities import END, START, abridged
from algorithms.steps.tables import ModelEditor, Table

MAX_LANGUAGES = 100
_MAX_SYMBOLS_OF_ALL_LANGUAGES = 50_000_000
_KNOWN_LANGUAGES = (
    mark("Danish"),
    mark("Dutch"),
    mark("English"),
    mark("Finnish"),
    mark("French"),
    mark("German"),
    mark("Italian"),
    mark("Portuguese"),
    mark("Spanish"),
    mark("Swedish"),
)
_LEAST_VOCABULARY_OF_A_LANGUAGE = 1000
_LISTED_UNSEEN = 6
_model = lru_cache(maxsize=16)(Ngrams)
"""Typing another sentence does not train the model again."""


@dataclass(frozen=True)
class Trained:
    """A model, with how its texts are cut into symbols, and the tables that show it."""

    model: Ngrams
    units: Units
    tables: Sequence[Table]
    editor: ModelEditor | None = None


class Split(NamedTuple):
    """A text to train on and one to try the model on, and where they come from in words."""

    train: Stream
    test: Stream
    subject: str


def _is_running_text(problem: Problem, key: str) -> bool:
    """Whether a text's sentences have to be found, since they do not stand on a line each."""
    if problem.has("sentences"):
        return bool(problem["sentences"] == "running")
    return looks_running(problem.block(key, []))


def read_text(problem: Problem, key: str, units: Units, notices: list[Notice]) -> Stream:
    """The text under a key. The input is a sentence a line, whatever it looks like."""
    block = problem.block(key, notices)
    if key != "input":
        block = as_lines(block, _is_running_text(problem, key), notices)
    elif "input_file" in problem.values:
        block = as_lines(block, running=False, notices=notices)
    return read_stream(block, units)


def _training_text(problem: Problem, notices: list[Notice]) -> tuple[Stream, Units]:
    key = "train" if problem.has("train") else "text"
    units = Units(
        problem["unit"] or WORD,
        lowercase=problem["lowercase"],
        punctuation=_is_running_text(problem, key),
        end=problem["end_symbol"],
        only_words=not problem["punctuation"],
    )
    stream = read_text(problem, key, units, notices)
    if problem.has("punctuation"):
        notices.append(conventions.punctuation_reading(problem))
    notices.append(conventions.end_reading(problem))
    # With one word on each line, it is likely that the model is meant to spell.
    has_one_word_a_line = len(stream.codes) == len(stream) * (1 + units.end)
    if problem.has("unit") or has_one_word_a_line:
        notices.append(conventions.unit_reading(problem, units.unit))
    return stream, units


def read_model(problem: Problem, notices: list[Notice]) -> Trained:
    """The model of the typed counts if there are any, and else that of the training text."""
    of_data: list[Notice] = []
    trained = _from_counts(problem, of_data) if problem.has("counts") else _from_text(problem, of_data)
    model = trained.model
    highest_order = MAX_ORDER if model.training else model.backoff.counts.order
    lowest_order = model.order if is_excerpt(problem) else 0
    notices.append(conventions.order_reading(problem, model.order, highest_order, lowest_order))
    notices.append(conventions.smoothing_reading(problem, EXCERPT_METHODS if is_excerpt(problem) else None))
    if problem["smoothing"] == ADD:
        notices.append(conventions.vocabulary_reading(problem, len(model.backoff.outcomes)))
    notices += of_data
    notices += discount_notices(problem, [trained.model.estimator.formulas])
    return trained


def _from_text(problem: Problem, notices: list[Notice]) -> Trained:
    stream, units = _training_text(problem, notices)
    order = conventions.order_of(problem)
    model = _model(counted(stream, order), smoothing_of(problem, len(stream.symbols)), order, stream)
    return Trained(model, units, [model.estimator.table])


def _from_counts(problem: Problem, notices: list[Notice]) -> Trained:
    if problem.has("train") or problem.has("text"):
        raise problem.error("counts", tr("Give either “counts” or a text to count, not both."))
    typed = read_ngram_counts(problem.block("counts", notices), problem["given"], notices)
    cells = {entry: int(cell.value) for entry, cell in typed.cells.items() if cell.value}
    outcomes = [outcome for outcome in typed.outcomes if outcome != START]
    if is_excerpt(problem):
        counts = excerpt_counts(problem, typed, cells, outcomes, notices)
    else:
        counts = Counts.of(cells, outcomes)
    order = conventions.order_of(problem, default=counts.order)
    if order > counts.order:
        message = tr("These counts have contexts of length {order}, so the order cannot be higher.", order=counts.order)
        raise problem.error(conventions.order_key(problem), message)
    model = Ngrams(counts, smoothing_of(problem, len(counts.outcomes)), order, training=None)
    units = Units(problem["unit"] or WORD, problem["lowercase"], end=END in counts.numbers and problem["end_symbol"])
    units = replace(units, only_words=not problem["punctuation"])
    if END in counts.numbers:
        notices.append(conventions.end_reading(problem))
    if problem.has("unit"):
        notices.append(conventions.unit_reading(problem, units.unit))
    if order < counts.order:
        return Trained(model, units, [model.estimator.table])
    if can_be_excerpt(typed):
        notices.append(divisor_reading(problem))
    table = count_table(model.estimator.formulas, tr("Counts"), list(typed.givens), typed.outcomes)
    if is_excerpt(problem):
        return Trained(model, units, [table, model.estimator.table])
    editable = replace(
        table,
        columns=list(typed.outcomes),
        key="counts",
        transposed=typed.transposed,
        transposed_legend=tr("f(column, row)"),
    )
    editor = CountsEditor(problem, {"counts": typed}, (), {"counts": ("context", "word")})
    return Trained(model, units, [editable, model.estimator.table], editor)


def read_scored(problem: Problem, key: str, trained: Trained, notices: list[Notice]) -> Scored:
    """The text under a key as the model scores it, with a warning if symbols are left out."""
    scored = trained.model.scored(read_text(problem, key, trained.units, notices))
    if left_out := int(scored.left_out.sum()):
        message = trn(
            "{count} unseen symbol is left out: {words}. Set “vocabulary” to give it a probability.",
            "{count} unseen symbols are left out: {words}. Set “vocabulary” to give them a probability.",
            left_out,
            words=abridged(scored.unseen_symbols(), _LISTED_UNSEEN),
        )
        notices.append(problem.notice(key, message))
    if is_excerpt(problem):
        notices += missing_row_notices(problem, key, trained.model, scored.stream)
    return scored


def read_split(problem: Problem, notices: list[Notice], one_in: int) -> Split:
    """`train` and `test`. If there is no test, `one_in` so many sentences of the one text is held out."""
    stream, units = _training_text(problem, notices)
    if problem.has("test"):
        test = read_text(problem, "test", units, notices)
        return Split(stream, test, tr("Trained on “train”, and tried on “test”"))
    if len(stream) < 2:
        message = tr("One sentence cannot be both trained on and held out. Give more, or give “test”.")
        raise problem.error("train", message)
    one_in = min(one_in, len(stream))
    is_held_out = np.arange(len(stream)) % one_in == one_in - 1
    train = stream.part(np.flatnonzero(~is_held_out))
    test = stream.part(np.flatnonzero(is_held_out))
    return Split(train, test, tr("One sentence in {count} is held out", count=one_in))


def _as_shown(language: str) -> str:
    """The English name of a well-known language is translated for the reader. In results it stays as it was typed."""
    return Wording(language) if language in _KNOWN_LANGUAGES else language


def read_languages(problem: Problem, units: Units, notices: list[Notice]) -> dict[str, Ngrams]:
    """A model for each language, all with the same smoothing."""
    names = problem.members("languages")
    if len(names) > MAX_LANGUAGES:
        raise problem.error("languages", tr("There may be at most {limit} languages.", limit=MAX_LANGUAGES))
    texts: dict[str, Stream] = {}
    for name in names:
        texts[_as_shown(name)] = read_text(problem, f"languages.{name}", units, notices)
        check_size_over_languages(problem, "languages", sum(len(text.codes) for text in texts.values()))
    # Each model must keep something for what it has not seen: one that leaves symbols out would win by that.
    types = max(len(text.symbols) for text in texts.values()) + 1
    smoothing = smoothing_of(problem, types, vocabulary=max(_LEAST_VOCABULARY_OF_A_LANGUAGE, 2 * types))
    if not smoothing.vocabulary:
        raise problem.error("vocabulary", tr("Languages can be compared only with a vocabulary size, such as 1000."))
    order = conventions.order_of(problem)
    notices += [
        conventions.order_reading(problem, order),
        conventions.smoothing_reading(problem),
        conventions.unit_reading(problem, units.unit),
    ]
    models = {name: _model(counted(text, order), smoothing, order, text) for name, text in texts.items()}
    notices += discount_notices(problem, [model.estimator.formulas for model in models.values()])
    return models


def check_size_over_languages(problem: Problem, key: str, symbols: int) -> None:
    """Refuse a text that has too many symbols when all the languages are counted together."""
    limit = _MAX_SYMBOLS_OF_ALL_LANGUAGES
    if symbols > limit:
        raise problem.error(key, tr("Over all languages, this is past the limit of {limit:,} symbols.", limit=limit))


def read_prior(problem: Problem, languages: Sequence[str], notices: list[Notice]) -> Distribution:
    """The typed chances of the languages."""
    prior = Distribution(problem, "prior", notices)
    for name in map(" ".join, prior.outcomes):
        if name not in languages:
            message = tr("“{name}” is none of the languages.", name=excerpt(name))
            raise problem.error("prior", message + suggestion(name, languages))
    return prior
