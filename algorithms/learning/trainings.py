"""Several trainings, one after the other: other methods to compare with, and random restarts."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain

from algorithms.engines.em import CANCELLED, P, Rules
from algorithms.language import mark, tr
from algorithms.learning.em_run import EmRun
from algorithms.learning.em_training import Method, Start
from algorithms.learning.learner import Learner, TrainingHistory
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
"""The limit for all trainings together, if there are restarts. Each keeps at least its first model and its last."""
_NAMED = 5
"""Of the sentences that are left out, so many are named one by one."""


def random_start(parameters: P, seed: int) -> Start[P]:
    description = Caption(mark("The start is random, from seed {seed}."), seed=str(seed))
    return Start(parameters, tr("seed {seed}", seed=seed), description, seed=seed)


def source_key(problem: Problem) -> str:
    """The key of the block to learn from."""
    key = "train" if problem["learn_from"] == "train" or not problem.has("input") else "input"
    if not problem.has(key):
        raise problem.error("learn_from", tr("There is no “train” to learn from."))
    return key


def left_out(sentences: Sentences, kept: Sequence[int], reason: Callable[[int], str]) -> list[Notice]:
    """Warnings about the sentences that the start gives no probability. EM could learn nothing from them."""
    lost = sorted(set(range(len(sentences.words))) - set(kept))
    warnings = []
    for number in lost[:_NAMED]:
        text = excerpt(sentences.texts[number])
        message = tr("“{text}” has probability 0 and is left out. {reason}", text=text, reason=reason(number))
        warnings.append(sentences.notice(number, message))
    if not kept:
        first = warnings[0] if warnings else Notice(sentences.file, 1, "")
        message = f"{first.message} {tr('No sentence is left to learn from.')}".strip()
        raise ProblemError(message, first.file, first.line)
    if len(lost) > _NAMED:
        message = tr("From here on, {count} more with probability 0 are left out.", count=len(lost) - _NAMED)
        warnings.append(sentences.notice(lost[_NAMED], message))
    return warnings


def training_options(problem: Problem, is_random: bool) -> dict[str, object]:
    """The options that every training by EM offers first. `is_random` says whether its first start is."""
    names = ["iterations", "tolerance", "restarts"]
    if is_random or problem["restarts"]:
        names.append("seed")
    return {name: problem[name] for name in names}


def data_options(problem: Problem, has_gold: bool) -> dict[str, object]:
    """The options that depend on which blocks of data a problem has."""
    options: dict[str, object] = {}
    if has_gold:
        options["early_stopping"] = problem["early_stopping"]
    if problem.has("input") and problem.has("train"):
        options["learn_from"] = source_key(problem)
    return options


class _Contest:
    """The trainings that have begun so far. The best one of the main method is shown, and the others beside it."""

    def __init__(self, main_method: Method, frame: Solution) -> None:
        self._main_method = main_method
        self._frame = frame
        self.labels: dict[Learner, str] = {}
        self.nudged: list[TrainingHistory] = []

    def leader(self) -> Learner:
        """Of the main method's finished trainings, the first that has the highest likelihood."""
        heights = {}
        for learner in self.labels:
            training = learner.training
            if training.method == self._main_method and training.stopped not in (None, CANCELLED):
                heights[learner] = training.log_likelihood[-1]
        if not heights:
            return next(iter(self.labels))
        highest = max(heights.values())
        return next(learner for learner, height in heights.items() if are_tied(height, highest))

    def save_memory(self) -> None:
        """Large trainings that do not lead give up their snapshots."""
        leader = self.leader()
        for learner in self.labels:
            if learner is not leader and learner.training.size > _SMALL_MODEL:
                learner.training.history.thin()

    def solution(self, cancelled: bool = False) -> Solution:
        histories = {learner: TrainingHistory.of(label, learner) for learner, label in self.labels.items()}
        leading = histories.pop(self.leader())
        if cancelled:
            leading = replace(leading, stopped=CANCELLED)
        run = EmRun(leading, list(histories.values()), self.nudged)
        return replace(self._frame, runs=[run], report=run.result)


def train_all(
    problem: Problem,
    first: Start[P],
    methods: Sequence[Method],
    begin: Callable[[Start[P], Method], Learner],
    randomised: Callable[[P, int], P],
    frame: Solution,
    nudged: Start[P] | None = None,
) -> Solution:
    """Train with each method from the first start, and then with the first method from random starts.

    `begin` sets up one training. `randomised` is given parameters and a seed, and draws parameters with the same zeros.
    `frame` is the solution, but for its run. A `nudged` start is trained from at last, only to be drawn.
    """
    rules = Rules(problem["iterations"], problem["tolerance"], problem["early_stopping"])
    main_method = methods[0]
    seeds = range(problem["seed"] + 1, problem["seed"] + 1 + problem["restarts"])
    comparisons = [(first, method) for method in methods]
    restarts = ((random_start(randomised(first.parameters, seed), seed), main_method) for seed in seeds)
    trainings = len(methods) + len(seeds)
    models_of_one = rules.iterations + 1
    all_models = trainings * models_of_one
    contest = _Contest(main_method, frame)

    with stoppable(main_method.title, all_models, lambda: len(contest.labels)):
        for number, (start, method) in enumerate(chain(comparisons, restarts)):
            learner = begin(start, method)
            if seeds:
                _check_size(problem, trainings * learner.training.size)
            label = f"{method.title}, {start.label}" if seeds else method.title
            for model in learner.training.run(rules):
                # A training joins the contest only once it has a model to show.
                contest.labels[learner] = label
                publish(contest.solution)
                report(main_method.title, number * models_of_one + model + 1, all_models)
            contest.save_memory()
        if nudged:
            learner = begin(nudged, main_method)
            for _ in learner.training.run(rules):
                report(main_method.title, all_models, all_models)
            contest.nudged = [TrainingHistory.of(nudged.label, learner)]
    last = next(reversed(contest.labels)).training
    last.stopped = last.stopped or CANCELLED
    return contest.solution(cancelled=last.stopped == CANCELLED or len(contest.labels) < trainings)


def _check_size(problem: Problem, parameters: int) -> None:
    if parameters > MAX_PARAMETERS:
        message = tr(
            "Trainings times parameters are past the limit of {limit:,}. Use fewer restarts.", limit=MAX_PARAMETERS
        )
        raise problem.error("restarts", message)
