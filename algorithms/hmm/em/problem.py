"""`em` and `viterbi-em`, from a problem to its solution."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from algorithms.display.typesetting import as_text
from algorithms.engines.em import Method, Start
from algorithms.engines.lattice.batches import Corpus
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.em.gold import Gold
from algorithms.hmm.em.learner import HmmLearner
from algorithms.hmm.em.parameters import Parameters, Shape, random_like
from algorithms.hmm.em.training import HmmTraining, decoded, e_step, method_of
from algorithms.hmm.evaluation.problem import foreign_tags
from algorithms.hmm.limits import MAX_LEARNT, check_lengths
from algorithms.hmm.models.model import Hmm, too_many_transitions
from algorithms.hmm.models.reading import read_corpus, read_model
from algorithms.hmm.trellis import Trellis
from algorithms.language import mark, tr, trn
from algorithms.learning.trainings import left_out, random_start, source_key, train_all
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.lexicon import Lexicon, lexicon_of, read_lexicon
from algorithms.problems.readers.corpora.sentences import Sentences, read_sentences
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import abridged
from algorithms.steps.runs import Solution
from algorithms.steps.tables import ModelEditor


def em(problem: Problem, notices: list[Notice]) -> Solution:
    return _learn(problem, notices, hard=False)


def viterbi_em(problem: Problem, notices: list[Notice]) -> Solution:
    return _learn(problem, notices, hard=True)


@dataclass(frozen=True)
class _Beginning:
    shape: Shape
    start: Start[Parameters]
    key: str
    """The key that it comes from."""
    editor: ModelEditor | None = None


def _learn(problem: Problem, notices: list[Notice], hard: bool) -> Solution:
    source = source_key(problem)
    if source == "train":
        sentences = Sentences.of(read_corpus(problem, "train", notices))
    else:
        sentences = read_sentences(problem, notices, problem["tags"])
    beginning = _beginning(problem, notices, sentences)
    shape, first = beginning.shape, beginning.start
    corpus = _possible(sentences, beginning, notices)
    gold, unnamed = None, beginning.key == "states"
    if tagged := read_corpus(problem, "dev", notices) if problem.has("dev") else sentences.corpus:
        gold = Gold(tagged, shape, first.parameters, unnamed)
        notices += [] if unnamed else foreign_tags(problem, "dev" if problem.has("dev") else source, tagged, shape.tags)
    elif problem["early_stopping"]:
        raise problem.error("early_stopping", tr("Stopping when accuracy falls needs a tagged corpus in “dev”."))
    if not hard and not problem["restarts"] and beginning.key != "train" and (twins := shape.twins(first.parameters)):
        message = tr(
            "The start is symmetric: swapping {first} and {second} changes nothing, so EM gives both the same counts "
            "and can never tell them apart. Make one number differ, or add restarts.",
            first=twins[0],
            second=twins[1],
        )
        notices.append(problem.notice(beginning.key, message))
    if hard:
        notices += _tied_start(problem, beginning, corpus)
    options = {name: problem[name] for name in ("iterations", "tolerance", "restarts")}
    options |= {"seed": problem["seed"]} if unnamed or problem["restarts"] else {}
    options |= {"states": problem["states"]} if unnamed else {}
    options |= {"order": shape.order} if beginning.editor is None else {}
    options |= {"compare": problem["compare"] if problem.has("compare") else hard}
    options |= {"early_stopping": problem["early_stopping"]} if gold else {}
    options |= {"learn_from": source} if problem.has("input") and problem.has("train") else {}

    subject = trn("Learning from {count} sentence", "Learning from {count} sentences", len(corpus.sentences))
    subject = "" if source == "input" and "input" in problem.values else subject
    methods = [method_of(hard), *[method_of(not hard)] * bool(options["compare"])]

    def begin(start: Start[Parameters], method: Method) -> HmmLearner:
        return HmmLearner(HmmTraining(shape, corpus, start, method == method_of(hard=True), gold))

    frame = Solution([], dict, editor=beginning.editor, options=options, subject=subject)
    return train_all(problem, first, methods, begin, random_like, frame)


def _tied_start(problem: Problem, beginning: _Beginning, corpus: Corpus) -> list[Notice]:
    """A warning if Viterbi-EM's first counts come from an arbitrary one of several best paths."""
    shape, parameters = beginning.shape, beginning.start.parameters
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
    """From the typed tables; else the lexicon; else `states`; else the lexicon of `train`."""
    key = next(key for key in ("transitions", "emissions", "lexicon", "states", "train") if problem.has(key))
    for ignored in ("lexicon", "states"):
        if ignored != key and problem.has(ignored):
            notices.append(
                problem.notice(
                    ignored, tr("“{key}” has no effect here: EM starts from “{used}”.", key=ignored, used=key)
                )
            )
    if key in ("transitions", "emissions"):
        model, editor = read_model(problem, notices, trains=True)
        assert isinstance(model, Hmm)
        shape = Shape(model.tags, list(model.words), model.order, model.has_end)
        start = Start(shape.parameters(model), tr("typed"), Caption(mark("The start is the typed model.")), model.typed)
        return _Beginning(shape, start, key, editor)
    lexicon: Lexicon = {}
    if key != "states":
        lexicon = (
            read_lexicon(problem.block(key, notices), problem["tags"])
            if key == "lexicon"
            else lexicon_of(read_corpus(problem, key, notices))
        )
    if lexicon and lexicon.keys().isdisjoint(chain(*sentences.words)):
        notices.append(problem.notice(key, tr("No word of the text is in the lexicon. Its lines are “word: TAG TAG”.")))
    tags = list(dict.fromkeys(chain(*lexicon.values()))) or [f"S{number + 1}" for number in range(problem["states"])]
    shape = Shape(tags, list(dict.fromkeys(chain(lexicon, *sentences.words))), problem["order"], problem["end_symbol"])
    if refusal := too_many_transitions(len(tags), shape.order):
        raise problem.error(key, refusal)
    if shape.size() > MAX_LEARNT:
        message = tr(
            "Transitions and emissions are past the limit of {limit:,} for EM. Use fewer tags, or a lower order.",
            limit=MAX_LEARNT,
        )
        raise problem.error(key, message)
    uniform = shape.uniform(lexicon)
    description = Caption(mark("The start is uniform, except that a word has only the tags of the lexicon."))
    if key == "states":
        return _Beginning(shape, random_start(random_like(uniform, problem["seed"]), problem["seed"]), key)
    return _Beginning(shape, Start(uniform, tr("uniform"), description, shape.exactly(uniform)), key)


def _possible(sentences: Sentences, beginning: _Beginning, notices: list[Notice]) -> Corpus:
    """The sentences that the start gives a probability. EM could learn nothing from the others."""
    shape, parameters, known = beginning.shape, beginning.start.parameters, set(beginning.shape.words)
    check_lengths(sentences, len(shape.tags), shape.order)
    kept = [number for number, words in enumerate(sentences.words) if known.issuperset(words)]
    if kept and beginning.editor:
        logs = e_step(
            shape, parameters, Corpus([sentences.words[number] for number in kept], shape.words)
        ).sentence_logs
        kept = [number for number, log in zip(kept, logs, strict=True) if log > -np.inf]

    def reason(number: int) -> str:
        trellis = Trellis(shape.model(parameters), sentences.words[number])
        return as_text(why_no_path(trellis)) if trellis.death else ""

    notices += left_out(sentences, kept, reason)
    return Corpus([sentences.words[number] for number in kept], shape.words)
