"""`em` and `viterbi-em`, from a problem to its solution."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.display.typesetting import as_text
from algorithms.engines.lattice.batches import Corpus
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.em.empty_tables import without_empty_tables
from algorithms.hmm.em.gold import Gold
from algorithms.hmm.em.learner import HmmLearner
from algorithms.hmm.em.parameters import NUDGE, Parameters, Shape, nudged, random_like
from algorithms.hmm.em.training import HmmTraining, decoded, e_step, method_of
from algorithms.hmm.evaluation.problem import foreign_tags
from algorithms.hmm.limits import MAX_LEARNT, check_lengths
from algorithms.hmm.models.conventions import trained_readings
from algorithms.hmm.models.model import Hmm, too_many_transitions
from algorithms.hmm.models.reading import read_corpus, read_model
from algorithms.hmm.trellis import Trellis
from algorithms.language import mark, tr, trn
from algorithms.learning.em_training import Method, Start
from algorithms.learning.trainings import data_options, left_out, random_start, source_key, train_all, training_options
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.lexicon import Lexicon, lexicon_of, read_lexicon
from algorithms.problems.readers.corpora.sentences import Sentences, read_sentences
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import abridged
from algorithms.steps.runs import Solution
from algorithms.steps.tables import ModelEditor

_MOST_NUDGED_TOKENS = 2000
"""A longer text is not trained on a second time, only to show what a nudge would do."""


def em(problem: Problem, notices: list[Notice]) -> Solution:
    return _learn(problem, notices, hard=False)


def viterbi_em(problem: Problem, notices: list[Notice]) -> Solution:
    return _learn(problem, notices, hard=True)


@dataclass(frozen=True)
class _Beginning:
    """The model that a training starts from."""

    shape: Shape
    start: Start[Parameters]
    key: str
    """The key that it comes from."""
    editor: ModelEditor | None = None
    """Only a typed model has one."""

    @property
    def has_unnamed_states(self) -> bool:
        return self.key == "states"


def _learn(problem: Problem, notices: list[Notice], hard: bool) -> Solution:
    problem = without_empty_tables(problem)
    source = source_key(problem)
    if source == "train":
        sentences = Sentences.of(read_corpus(problem, "train", notices))
    else:
        sentences = read_sentences(problem, notices, problem["tags"])
    beginning = _beginning(problem, notices, sentences)
    corpus = _possible(sentences, beginning, notices)
    gold = _gold(problem, notices, sentences, beginning)
    twins = None if hard else _twins(problem, beginning)
    if hard:
        notices += _tied_start(problem, beginning, corpus)
    if twins:
        notices.append(_symmetric_start(problem, beginning, twins))
    compare = problem["compare"] if problem.has("compare") else hard
    methods = [method_of(hard), method_of(not hard)] if compare else [method_of(hard)]

    options = training_options(problem, is_random=beginning.has_unnamed_states)
    if beginning.has_unnamed_states and not _has_state_names(problem):
        options["states"] = problem["states"]
    if beginning.editor is None:
        options["order"] = beginning.shape.order
        notices += trained_readings(problem)
    options["compare"] = compare
    options |= data_options(problem, has_gold=gold is not None)

    def begin(start: Start[Parameters], method: Method) -> HmmLearner:
        is_hard = method == method_of(hard=True)
        return HmmLearner(HmmTraining(beginning.shape, corpus, start, is_hard, gold))

    is_typed = source == "input" and "input" in problem.values
    subject = trn("Learning from {count} sentence", "Learning from {count} sentences", len(corpus.sentences))
    frame = Solution([], dict, editor=beginning.editor, options=options, subject="" if is_typed else subject)
    nudged_start = _nudged_start(beginning, twins[0]) if twins and len(corpus.words) <= _MOST_NUDGED_TOKENS else None
    return train_all(problem, beginning.start, methods, begin, random_like, frame, nudged_start)


def _gold(problem: Problem, notices: list[Notice], sentences: Sentences, beginning: _Beginning) -> Gold | None:
    """The tagged sentences to score against: those of `dev`, or else the training text if that has tags."""
    tagged = read_corpus(problem, "dev", notices) if problem.has("dev") else sentences.corpus
    if not tagged:
        if problem["early_stopping"]:
            raise problem.error("early_stopping", tr("Stopping when accuracy falls needs a tagged corpus in “dev”."))
        return None
    if not beginning.has_unnamed_states:
        key = "dev" if problem.has("dev") else source_key(problem)
        notices += foreign_tags(problem, key, tagged, beginning.shape.tags)
    return Gold(tagged, beginning.shape, beginning.start.parameters, beginning.has_unnamed_states)


def _twins(problem: Problem, beginning: _Beginning) -> tuple[str, str] | None:
    """Two tags of the start that EM can never tell apart, unless there are other starts as well."""
    if problem["restarts"] or beginning.key == "train":
        return None
    return beginning.shape.twins(beginning.start.parameters)


def _nudged_start(beginning: _Beginning, tag: str) -> Start[Parameters] | None:
    """A start in which one of two twins is a little different. A tag with a single word cannot be nudged."""
    row = beginning.shape.tag_numbers[tag]
    parameters = beginning.start.parameters
    if np.count_nonzero(parameters.emissions[row]) == 1:
        return None
    share = percent_text(NUDGE, 0)
    description = Caption(mark("The start is nudged: the emissions of {tag} differ by {share}."), tag=tag, share=share)
    return Start(nudged(parameters, row), tr("nudged by {share}", share=share), description)


def _symmetric_start(problem: Problem, beginning: _Beginning, twins: tuple[str, str]) -> Notice:
    message = tr(
        "The start is symmetric: swapping {first} and {second} changes nothing, so EM gives both the same counts "
        "and can never tell them apart. Make one number differ, or add restarts.",
        first=twins[0],
        second=twins[1],
    )
    return problem.notice(beginning.key, message)


def _tied_start(problem: Problem, beginning: _Beginning, corpus: Corpus) -> list[Notice]:
    """A warning if Viterbi-EM's first counts come from an arbitrary one of several best paths."""
    shape = beginning.shape
    parameters = beginning.start.parameters
    tied = np.flatnonzero(decoded(shape, parameters, corpus).tied)
    if not len(tied):
        return []
    words = corpus.sentences[int(tied[0])]
    rule = Trellis(shape.model(parameters), words).tie_rule
    message = tr(
        "Viterbi-EM counts one path for each sentence, but at the start the best paths of “{text}” are tied. "
        "So the order of the tags decides what is learnt. {rule}",
        text=abridged(words, 8),
        rule=as_text(rule) if rule else "",
    )
    return [problem.notice(beginning.key, message)]


def _beginning(problem: Problem, notices: list[Notice], sentences: Sentences) -> _Beginning:
    """The start comes from the first of these keys that the problem has."""
    key = next(key for key in ("transitions", "emissions", "lexicon", "states", "train") if problem.has(key))
    for ignored in ("lexicon", "states"):
        names_the_tables = ignored == "states" and key == "transitions" and _has_state_names(problem)
        if ignored != key and problem.has(ignored) and not names_the_tables:
            message = tr("“{key}” has no effect here: EM starts from “{used}”.", key=ignored, used=key)
            notices.append(problem.notice(ignored, message))
    if key in ("transitions", "emissions"):
        return _typed_beginning(problem, notices, key)
    lexicon = _lexicon(problem, notices, key)
    if lexicon and lexicon.keys().isdisjoint(chain(*sentences.words)):
        notices.append(problem.notice(key, tr("No word of the text is in the lexicon. Its lines are “word: TAG TAG”.")))
    shape = _shape(problem, key, lexicon, sentences)
    uniform = shape.uniform(lexicon)
    if key == "states":
        return _Beginning(shape, random_start(random_like(uniform, problem["seed"]), problem["seed"]), key)
    description = Caption(mark("The start is uniform, except that a word has only the tags of the lexicon."))
    return _Beginning(shape, Start(uniform, tr("uniform"), description, shape.exactly(uniform)), key)


def _has_state_names(problem: Problem) -> bool:
    return isinstance(problem["states"], list)


def _typed_beginning(problem: Problem, notices: list[Notice], key: str) -> _Beginning:
    model, editor = read_model(problem, notices, trains=True)
    assert isinstance(model, Hmm)
    shape = Shape(model.tags, list(model.words), model.order, model.has_end)
    start = Start(shape.parameters(model), tr("typed"), Caption(mark("The start is the typed model.")), model.typed)
    return _Beginning(shape, start, key, editor)


def _lexicon(problem: Problem, notices: list[Notice], key: str) -> Lexicon:
    if key == "states":
        return {}
    if key == "lexicon":
        return read_lexicon(problem.block(key, notices), problem["tags"])
    return lexicon_of(read_corpus(problem, key, notices))


def _shape(problem: Problem, key: str, lexicon: Lexicon, sentences: Sentences) -> Shape:
    """The tags are those of the lexicon. Without one, they are the states, by name or by number."""
    tags = list(dict.fromkeys(chain(*lexicon.values())))
    if not tags and _has_state_names(problem):
        tags = problem["states"]
    elif not tags:
        tags = [f"S{number + 1}" for number in range(problem["states"])]
    words = list(dict.fromkeys(chain(lexicon, *sentences.words)))
    shape = Shape(tags, words, problem["order"], problem["end_symbol"])
    if refusal := too_many_transitions(len(tags), shape.order):
        raise problem.error(key, refusal)
    if shape.size() > MAX_LEARNT:
        message = tr(
            "Transitions and emissions are past the limit of {limit:,} for EM. Use fewer tags, or a lower order.",
            limit=MAX_LEARNT,
        )
        raise problem.error(key, message)
    return shape


def _possible(sentences: Sentences, beginning: _Beginning, notices: list[Notice]) -> Corpus:
    """The sentences that the start gives a probability. EM could learn nothing from the others."""
    shape = beginning.shape
    parameters = beginning.start.parameters
    known = set(shape.words)
    check_lengths(sentences, len(shape.tags), shape.order)
    kept = [number for number, words in enumerate(sentences.words) if known.issuperset(words)]
    if kept and beginning.editor:
        corpus = Corpus([sentences.words[number] for number in kept], shape.words)
        logs = e_step(shape, parameters, corpus).sentence_logs
        kept = [number for number, log in zip(kept, logs, strict=True) if log > -np.inf]

    def reason(number: int) -> str:
        trellis = Trellis(shape.model(parameters), sentences.words[number])
        return as_text(why_no_path(trellis)) if trellis.death else ""

    notices += left_out(sentences, kept, reason)
    return Corpus([sentences.words[number] for number in kept], shape.words)
