"""Several trainings, one after the other: other methods to compare with, and random restarts."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from algorithms.engines.em import CANCELLED, Method, P, Rules, Start
from algorithms.language import mark, tr
from algorithms.learning.curves import Learner, TrainingHistory
from algorithms.learning.em_run import EmRun
from algorithms.problems.messages import Notice, ProblemError, excerpt
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import Sentences
from algorithms.progress import publish, report, stoppable
from algorithms.steps.captions import Caption
from algorithms.steps.runs import Solution
from algorithms.steps.ties import are_tied

_SMALL_MODEL = 2000
"""Up to so many parameters, every training keeps its snapshots, and not only the leading one."""
MAX_PARAMETERS = 50_000_000
"""Of all trainings together, where there are restarts: each keeps its first model and its last."""
_NAMED = 5
"""Of the sentences that are left out, so many are named one by one."""


def random_start(parameters: P, seed: int) -> Start[P]:
    description = Caption(mark("The start is random, from seed {seed}."), seed=str(seed))
    return Start(parameters, tr("seed {seed}", seed=seed), description, seed=seed)


def source_key(problem: Problem) -> str:
    """The block to learn from."""
    key = "train" if problem["learn_from"] == "train" or not problem.has("input") else "input"
    if not problem.has(key):
        raise problem.error("learn_from", tr("There is no “train” to learn from."))
    return key


def left_out(sentences: Sentences, kept: Sequence[int], reason: Callable[[int], str]) -> list[Notice]:
    """Warnings about the sentences that the start gives no probability. EM could learn nothing from them."""
    lost, warnings = sorted(set(range(len(sentences.words))) - set(kept)), []
    for number in lost[:_NAMED]:
        text = excerpt(sentences.texts[number])
        message = tr("“{text}” has probability 0 and is left out. {reason}", text=text, reason=reason(number))
        warnings.append(sentences.notice(number, message))
    if not kept:
        last = warnings[0] if warnings else Notice(sentences.file, 1, "")
        raise ProblemError(f"{last.message} {tr('No sentence is left to learn from.')}".strip(), last.file, last.line)
    if len(lost) > _NAMED:
        message = tr("From here on, {count} more with probability 0 are left out.", count=len(lost) - _NAMED)
        warnings.append(sentences.notice(lost[_NAMED], message))
    return warnings


def train_all(
    problem: Problem,
    first: Start[P],
    methods: Sequence[Method],
    begin: Callable[[Start[P], Method], Learner],
    randomised: Callable[[P, int], P],
    frame: Solution,
) -> Solution:
    """Each method from the first start, then the first method from random ones. `frame` lacks only its run."""
    rules, own = Rules(problem["iterations"], problem["tolerance"], problem["early_stopping"]), methods[0]
    seeds = range(problem["seed"] + 1, problem["seed"] + 1 + problem["restarts"])
    restarts = ((random_start(randomised(first.parameters, seed), seed), own) for seed in seeds)
    size, learners = (rules.iterations + 1) * (len(methods) + len(seeds)), dict[Learner, str]()

    def leader() -> Learner:
        """Of the first method's finished trainings, the one with the highest likelihood; of equals, the first."""
        finished = [each for each in learners if each.training.stopped not in (None, CANCELLED)]
        heights = {each: each.training.log_likelihood[-1] for each in finished if each.training.method == own}
        highest = max(heights.values(), default=0)
        return next((each for each, height in heights.items() if are_tied(height, highest)), next(iter(learners)))

    def solution(cancelled: bool = False) -> Solution:
        shown: dict[Any, TrainingHistory] = {
            learner: TrainingHistory.of(label, learner) for learner, label in learners.items()
        }
        leading = shown.pop(leader())
        run = EmRun(replace(leading, stopped=CANCELLED) if cancelled else leading, list(shown.values()))
        return replace(frame, runs=[run], report=run.result)

    with stoppable(own.title, size, lambda: len(learners)):
        for number, (start, method) in enumerate(chain([(first, method) for method in methods], restarts)):
            learner = begin(start, method)
            if seeds and learner.training.size * (len(methods) + len(seeds)) > MAX_PARAMETERS:
                message = tr(
                    "Trainings times parameters are past the limit of {limit:,}. Use fewer restarts.",
                    limit=MAX_PARAMETERS,
                )
                raise problem.error("restarts", message)
            for done in learner.training.run(rules):
                learners.setdefault(learner, f"{method.title}, {start.label}" if seeds else method.title)
                publish(solution)
                report(own.title, number * (rules.iterations + 1) + done + 1, size)
            for each in learners:
                if each is not leader() and each.training.size > _SMALL_MODEL:
                    each.training.history.thin()
    last = next(reversed(learners)).training
    last.stopped = last.stopped or CANCELLED
    return solution(last.stopped == CANCELLED or len(learners) < len(methods) + len(seeds))
