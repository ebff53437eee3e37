"""From a problem's training options and a task to a solution, for any linear model."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from algorithms.engines.arrays import Floats
from algorithms.engines.em import CANCELLED, ITERATIONS
from algorithms.language import language, tr, translate
from algorithms.linear.gradient import DIVERGED, LBFGS, MINIBATCH, SGD, STALLED, Ascent, Settings
from algorithms.linear.gradient_run import STOPS, UNFINISHED, GradientRun, why_stopped
from algorithms.linear.lbfgs import feature_scales
from algorithms.linear.limits import check_lbfgs
from algorithms.linear.model import Task, Weights
from algorithms.linear.perceptron import Perceptron
from algorithms.linear.perceptron_run import PerceptronRun
from algorithms.problems.messages import Notice, excerpt
from algorithms.problems.problem import Problem
from algorithms.progress import Cancelled, publish, published_as, report, stoppable
from algorithms.steps.runs import Solution

_COMPARABLE = ("optimiser", "rate", "l1", "l2", "batch_size", "averaged", "shuffle", "seed")
_EPOCHS, _ITERATIONS, _MOST_COMPARED, _MOST_VISITS = 10, 50, 4, 5_000_000
_UNTRAINED = ("title", "about", "input", "input_file", "algorithm", "test", "test_file", "threshold")


@dataclass(frozen=True)
class Setup:
    task: Task
    start: Floats
    dev: Task | None
    frame: Solution
    """With the model's own options; it lacks only its run."""


def _seed(problem: Problem) -> int | None:
    return int(problem["seed"]) if problem["shuffle"] else None


def perceptron(problem: Problem, notices: list[Notice], setup: Setup) -> Solution:
    epochs = max(problem["iterations"], 1) if problem.has("iterations") else _EPOCHS
    if epochs * len(setup.task) > _MOST_VISITS:
        raise problem.error(
            "iterations", tr("Epochs times examples are past the limit of {limit:,}.", limit=_MOST_VISITS)
        )
    averaged = problem["averaged"] if problem.has("averaged") else True
    training = Perceptron(setup.task, setup.start, averaged, _seed(problem), setup.dev)
    options = {"iterations": epochs, "averaged": averaged, "shuffle": problem["shuffle"], **setup.frame.options}

    def solution(stopped: str | None = None) -> Solution:
        run = PerceptronRun(training, stopped)
        return replace(setup.frame, runs=[run], report=run.result, options=options)

    with stoppable(tr("Perceptron"), epochs, lambda: len(training.epochs)):
        for _ in training.run(epochs):
            publish(solution)
    return solution(ITERATIONS if len(training.epochs) == epochs else CANCELLED)


def _settings(problem: Problem) -> Settings:
    iterations = problem["iterations"] if problem.has("iterations") else _ITERATIONS
    own = {name: problem[name] for name in ("optimiser", "rate", "l1", "l2", "batch_size", "early_stopping")}
    return Settings(iterations=iterations, averaged=bool(problem["averaged"]), seed=_seed(problem), **own)


def _variants(problem: Problem, notices: list[Notice]) -> dict[str, Problem]:
    """The problem itself, and for each line of `compare` the problem with those settings; by their labels."""
    block, found, varied = problem.block("compare", notices), dict[str, Problem](), dict[str, None]()
    for offset, line in enumerate(block.text.split("\n")):
        pairs = dict(re.findall(r"""(\w+)\s*=\s*["']?([^\s"';]*[^\s"';,])""", line))
        if line.strip() and (not pairs or set(pairs) - set(_COMPARABLE) or len(found) == _MOST_COMPARED):
            message = tr(
                "“{text}” cannot be compared. Write up to 4 lines like rate = 0.5, with {keys}.",
                text=excerpt(line),
                keys=", ".join(_COMPARABLE),
            )
            raise block.error(offset, message)
        values = dict(problem.values)
        for name, text in pairs.items():
            try:
                values[name] = next(key for key in problem.kind.keys if key.name == name).checked(
                    {"true": True, "false": False}.get(text, text)
                )
            except ValueError as error:
                raise block.error(offset, str(error)) from None
        if pairs:
            found[", ".join(f"{name} {text}" for name, text in pairs.items())] = replace(problem, values=values)
            varied |= dict.fromkeys(pairs)
    own = ", ".join(
        f"{name} {value:g}" if isinstance(value := problem[name], float) else f"{name} {value}" for name in varied
    )
    return {own or tr("Gradient"): problem} | {label: each for label, each in found.items() if label != own}


def gradient(problem: Problem, notices: list[Notice], setup: Setup) -> Solution:
    if problem["early_stopping"] and setup.dev is None:
        raise problem.error("early_stopping", tr("Stopping when accuracy falls needs examples in “dev”."))
    variants, own, ascents, task = (
        _variants(problem, notices),
        _settings(problem),
        list[Ascent](),
        tr("Gradient ascent"),
    )
    for variant in variants.values():
        if variant["optimiser"] == LBFGS:
            check_lbfgs(variant, int(setup.task.free.sum()))
    names = [
        "optimiser",
        "l2",
        "l1",
        *["rate"] * (own.optimiser != LBFGS),
        *["batch_size"] * (own.optimiser == MINIBATCH),
    ]
    names += ["shuffle"] * (own.optimiser in (SGD, MINIBATCH)) + ["early_stopping"] * (setup.dev is not None)
    options = {"iterations": own.iterations, **{name: problem[name] for name in names}, "averaged": own.averaged}
    size = (own.iterations + 1) * len(variants)

    def solution(stopped: str | None = None) -> Solution:
        run = GradientRun(ascents[0], [each for each in ascents[1:] if each.log_likelihood], stopped)
        return replace(setup.frame, runs=[run], report=run.result, options=options | dict(setup.frame.options))

    def heard(done: int) -> None:
        publish(solution)
        report(task, (len(ascents) - 1) * (own.iterations + 1) + done + 1, size)

    with stoppable(task, size, lambda: len(ascents[0].log_likelihood) if ascents else 0):
        for label, variant in variants.items():
            ascents.append(Ascent(setup.task, setup.start, _settings(variant), setup.dev, label))
            ascents[-1].run(heard)
    notices += _shortfall(problem, ascents[0])
    return solution(None if ascents[-1].stopped and len(ascents) == len(variants) else CANCELLED)


def _shortfall(problem: Problem, ascent: Ascent) -> list[Notice]:
    """A warning if the weights may be far from the optimum."""
    if ascent.stopped == DIVERGED:
        return [problem.notice("rate", translate(STOPS[DIVERGED]))]
    if ascent.stopped == STALLED:
        return [problem.notice("train", translate(STOPS[STALLED]))]
    # On counts, the last iterations change little. On features of very different sizes they may change everything.
    is_unscaled = (feature_scales(ascent.task, ascent.settings.l2) != 1).any()
    if ascent.stopped and why_stopped(ascent, ascent.stopped) == UNFINISHED and is_unscaled:
        return [problem.notice("iterations", translate(UNFINISHED))]
    return []


_last_trained: dict[object, tuple[Weights, list[Notice]]] = {}


def trained(problem: Problem, notices: list[Notice], setup: Callable[[], Setup]) -> Weights:
    """By `trainer`. Typing another input does not train the model again, and keeps the training's warnings."""
    blocks = [problem.block(name, notices).text for name in ("train", "dev")]
    settings = repr({name: value for name, value in problem.values.items() if name not in _UNTRAINED})
    key = settings, language(), *blocks
    if (remembered := _last_trained.get(key)) is None:
        plain = replace(problem, values={name: value for name, value in problem.values.items() if name != "compare"})
        train = perceptron if problem["trainer"] == "perceptron" else gradient
        warnings: list[Notice] = []
        with published_as(None):
            run = train(plain, warnings, setup()).runs[0]
        assert isinstance(run, PerceptronRun | GradientRun)
        if run.stopped == CANCELLED:
            raise Cancelled
        remembered = run.final, warnings
        _last_trained.clear()
        _last_trained[key] = remembered
    weights, warnings = remembered
    notices += warnings
    return weights
