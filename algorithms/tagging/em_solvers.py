"""`em` and `viterbi-em`, from a problem to its solution."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from algorithms.language import mark, tr, trn
from algorithms.problems.lexicon import Lexicon, lexicon_of, read_lexicon
from algorithms.problems.messages import Notice, ProblemError, excerpt
from algorithms.problems.problem import Problem
from algorithms.problems.sentences import Sentences, read_sentences
from algorithms.progress import publish, report, stoppable
from algorithms.steps.formats import NumberFormat
from algorithms.steps.runs import Run, Sentence, Solution
from algorithms.steps.tables import ModelEditor
from algorithms.steps.typesetting import Typesetter, plain
from algorithms.tagging.batches import Corpus
from algorithms.tagging.em import CANCELLED, Rules, Start, Training, e_step
from algorithms.tagging.em_iteration import Explanations
from algorithms.tagging.em_run import EmRun
from algorithms.tagging.em_scenes import Course
from algorithms.tagging.evaluation_solvers import foreign_tags
from algorithms.tagging.gold import Gold
from algorithms.tagging.hmm import Hmm, too_many_transitions
from algorithms.tagging.parameters import Shape, random_like
from algorithms.tagging.solvers import read_corpus, read_model
from algorithms.tagging.trellis import MAX_CELLS, MAX_TOKENS, Trellis

_NAMED = 5
"""Of the sentences that are left out, so many are named one by one."""


def em(problem: Problem, notices: list[Notice]) -> Solution:
    return _learn(problem, notices, hard=False)


def viterbi_em(problem: Problem, notices: list[Notice]) -> Solution:
    return _learn(problem, notices, hard=True)


@dataclass(frozen=True)
class _Beginning:
    shape: Shape
    start: Start
    key: str
    """The key that it comes from."""
    editor: ModelEditor | None = None


def _learn(problem: Problem, notices: list[Notice], hard: bool) -> Solution:
    source = "train" if problem["learn_from"] == "train" or not problem.has("input") else "input"
    if not problem.has(source):
        raise problem.error("learn_from", tr("There is no “train” to learn from."))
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
    if not hard and (twins := shape.twins(first.parameters)):
        message = tr(
            "The start is symmetric: swapping {first} and {second} changes nothing, so EM gives both the same counts "
            "and can never tell them apart. Make one number differ, or add restarts.",
            first=twins[0],
            second=twins[1],
        )
        notices.append(problem.notice(beginning.key, message))
    options = {name: problem[name] for name in ("iterations", "tolerance", "restarts")}
    options |= {"seed": problem["seed"]} if unnamed or problem["restarts"] else {}
    options |= {"states": problem["states"]} if unnamed else {}
    options |= {"order": shape.order} if beginning.editor is None else {}
    options |= {"compare": problem["compare"] if problem.has("compare") else hard}
    options |= {"early_stopping": problem["early_stopping"]} if gold else {}
    options |= {"learn_from": source} if problem.has("input") and problem.has("train") else {}

    subject = trn("Learning from {count} sentence", "Learning from {count} sentences", len(corpus.sentences))
    subject = "" if source == "input" and "input" in problem.values else subject
    rules = Rules(problem["iterations"], problem["tolerance"], problem["early_stopping"])
    methods = {False: tr("EM"), True: tr("Viterbi-EM")}
    seeds = range(problem["seed"] + 1, problem["seed"] + 1 + problem["restarts"])
    plan = chain(
        [(first, hard)],
        [(first, not hard)] * bool(options["compare"]),
        ((_random(beginning, seed), hard) for seed in seeds),
    )
    courses: list[tuple[str, Explanations]] = []
    size = (rules.iterations + 1) * (1 + bool(options["compare"]) + len(seeds))

    def leader() -> Explanations:
        """Of this method's finished trainings, the one with the highest likelihood; of equals, the first."""
        own = [
            each for _, each in courses if each.training.hard == hard and each.training.stopped not in (None, CANCELLED)
        ]
        return max(own, key=lambda each: float(f"{each.training.log_likelihood[-1]:.10g}"), default=courses[0][1])

    def solution() -> Solution:
        shown = {explanations: Course.of(label, explanations) for label, explanations in courses}
        run = EmRun(shown.pop(leader()), list(shown.values()))
        return Solution([run], run.result, editor=beginning.editor, options=options, subject=subject)

    with stoppable(methods[hard], size, lambda: len(courses)):
        for number, (start, method) in enumerate(plan):
            training = Training(shape, corpus, start, method, gold)
            for done in training.run(rules):
                if not done:
                    courses.append(
                        (f"{methods[method]}, {start.label}" if seeds else methods[method], Explanations(training))
                    )
                publish(solution)
                report(methods[hard], number * (rules.iterations + 1) + done + 1, size)
            for _, explanations in courses:
                if explanations is not leader():
                    explanations.training.history.thin()
    last = courses[-1][1].training
    last.stopped = last.stopped or CANCELLED
    return solution()


def _random(beginning: _Beginning, seed: int) -> Start:
    description = Sentence(mark("The start is random, from seed {seed}."), seed=str(seed))
    return Start(random_like(beginning.start.parameters, seed), tr("seed {seed}", seed=seed), description, seed=seed)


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
        start = Start(
            shape.parameters(model), tr("typed"), Sentence(mark("The start is the typed model.")), model.typed
        )
        return _Beginning(shape, start, key, editor)
    lexicon: Lexicon = {}
    if key != "states":
        lexicon = (
            read_lexicon(problem.block(key, notices), problem["tags"])
            if key == "lexicon"
            else lexicon_of(read_corpus(problem, key, notices))
        )
    tags = list(dict.fromkeys(chain(*lexicon.values()))) or [f"S{number + 1}" for number in range(problem["states"])]
    shape = Shape(tags, list(dict.fromkeys(chain(lexicon, *sentences.words))), problem["order"], problem["end_symbol"])
    if refusal := too_many_transitions(len(tags), shape.order):
        raise problem.error(key, refusal)
    if len(tags) * len(shape.words) > MAX_CELLS:
        raise problem.error(key, tr("Tags times words are past the limit of {limit:,} emissions.", limit=MAX_CELLS))
    uniform = shape.uniform(lexicon)
    description = Sentence(mark("The start is uniform, except that a word has only the tags of the lexicon."))
    beginning = _Beginning(shape, Start(uniform, tr("uniform"), description, shape.exactly(uniform)), key)
    return _Beginning(shape, _random(beginning, problem["seed"]), key) if key == "states" else beginning


def _possible(sentences: Sentences, beginning: _Beginning, notices: list[Notice]) -> Corpus:
    """The sentences that the start gives a probability. EM could learn nothing from the others."""
    shape, parameters, known = beginning.shape, beginning.start.parameters, set(beginning.shape.words)
    for number, words in enumerate(sentences.words):
        if len(words) > (most := min(MAX_TOKENS, MAX_CELLS // len(parameters.transitions))):
            message = tr("This line is past the limit of {limit:,} words. Split it.", limit=most)
            raise ProblemError(message, sentences.file, sentences.lines[number])
    kept = [number for number, words in enumerate(sentences.words) if known.issuperset(words)]
    if kept and beginning.editor:
        logs = e_step(
            shape, parameters, Corpus([sentences.words[number] for number in kept], shape.words)
        ).sentence_logs
        kept = [number for number, log in zip(kept, logs, strict=True) if log > -np.inf]
    lost, warnings = sorted(set(range(len(sentences.words))) - set(kept)), []
    for number in lost[:_NAMED]:
        trellis = Trellis(shape.model(parameters), sentences.words[number])
        reason = plain(Typesetter(Run(), NumberFormat()).sentence(trellis.reason)) if trellis.death else ""
        message = tr(
            "“{text}” has probability 0 and is left out. {reason}", text=excerpt(sentences.texts[number]), reason=reason
        )
        warnings.append(sentences.notice(number, message))
    if not kept:
        last = warnings[0] if warnings else Notice(sentences.file, 1, "")
        raise ProblemError(f"{last.message} {tr('No sentence is left to learn from.')}".strip(), last.file, last.line)
    if len(lost) > _NAMED:
        message = tr("From here on, {count} more with probability 0 are left out.", count=len(lost) - _NAMED)
        warnings.append(sentences.notice(lost[_NAMED], message))
    notices += warnings
    return Corpus([sentences.words[number] for number in kept], shape.words)
