"""From a `distribution` problem to the algorithms of elementary probability."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from algorithms.counting.distribution import Distribution, name_of, solution
from algorithms.counting.probability.bayes import BayesRun
from algorithms.counting.probability.chain_rule import ChainRuleRun
from algorithms.counting.probability.events import EventsRun
from algorithms.counting.probability.expectation import ExpectationRun
from algorithms.counting.probability.joint_run import MarginalsRun
from algorithms.counting.probability.likelihoods import Likelihoods
from algorithms.counting.probability.monty_hall import MontyHallRun
from algorithms.counting.probability.sampling import SampleRun
from algorithms.counting.probability.scenes import EVENT_KEYS
from algorithms.language import tr
from algorithms.problems.messages import Notice, excerpt, suggestion
from algorithms.problems.numbers import parse_number
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import per_sentence, read_sentences
from algorithms.problems.readers.tables.distributions import MAX_COUNT, listed_symbols, read_values
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Label

_ANY_VALUE = "*"
_DOORS_SLIDER = (3, 20)


def events(problem: Problem, notices: list[Notice]) -> Solution:
    p = Distribution(problem, "p", notices)
    run = EventsRun(p, _read_event(p, EVENT_KEYS["A"]), _read_event(p, EVENT_KEYS["B"]))
    subject = tr("Click an outcome to put it into an event, or to take it out.")
    return solution(run, run.result(), subject, p, options=list(EVENT_KEYS.values()))


def _read_event(p: Distribution, key: str) -> list[Label]:
    """The outcomes that are listed under a key, in the order of p."""
    symbols = listed_symbols(p.problem[key])
    size = p.variables
    if len(symbols) % size:
        example = name_of(p.outcomes[0])
        message = tr("An outcome here has {count} parts. Write them like {example}.", count=size, example=example)
        raise p.problem.error(key, message)
    members: set[Label] = set()
    for start in range(0, len(symbols), size):
        pattern = tuple(symbols[start : start + size])
        matching = [outcome for outcome in p.outcomes if _matches(pattern, outcome)]
        if not matching:
            message = tr("“{name}” is no outcome of p.", name=excerpt(name_of(pattern)))
            raise p.problem.error(key, message + suggestion(name_of(pattern), map(name_of, p.outcomes)))
        # If an outcome is itself called *, the star means only that one.
        members.update([pattern] if pattern in matching else matching)
    return [outcome for outcome in p.outcomes if outcome in members]


def _matches(pattern: Label, outcome: Label) -> bool:
    return all(wanted in (value, _ANY_VALUE) for wanted, value in zip(pattern, outcome, strict=True))


def marginals(problem: Problem, notices: list[Notice]) -> Solution:
    p = Distribution(problem, "p", notices)
    p.require(p.variables == 2, tr("Marginals need two variables. Type p as a grid, or as lines like p(a, b) = 0.5."))
    run = MarginalsRun(p)
    return solution(run, run.result(), tr("X is in the rows, and Y in the columns."), p)


def chain_rule(problem: Problem, notices: list[Notice]) -> Solution:
    p = Distribution(problem, "p", notices)
    p.require(p.variables > 1, tr("The chain rule needs several variables. Type lines like p(a, b, c) = 0.5."))
    outcome = _read_outcome(p)
    run = ChainRuleRun(p, outcome)
    prompt = tr("Type an outcome, like {example}", example=name_of(outcome))
    return replace(solution(run, run.result(), "", p), prompt=prompt)


def _read_outcome(p: Distribution) -> Label:
    """The outcome on the first line of the input, or else the likeliest."""
    first_line, _, _ = p.problem.block("input", []).text.strip().partition("\n")
    typed = tuple(listed_symbols(first_line))
    if typed and not p(typed).value:
        message = tr(
            "“{name}” is no outcome with a probability above 0. Type one like {example}.",
            name=excerpt(" ".join(typed)),
            example=" ".join(p.likeliest()),
        )
        raise p.problem.error("input", message)
    return typed or p.likeliest()


def expectation(problem: Problem, notices: list[Notice]) -> Solution:
    p = Distribution(problem, "p", notices)
    run = ExpectationRun(p, _read_values(p, notices))
    return solution(run, run.result(), tr("Drag a bar of the probabilities up or down."), p)


def _read_values(p: Distribution, notices: list[Notice]) -> dict[Label, Fraction]:
    """X(x) for each outcome, in ascending order. An outcome that is a number needs no line in `values`."""
    typed = read_values(p.problem.block("values", notices), notices)
    values = {}
    for outcome in p.outcomes:
        name = name_of(outcome)
        try:
            values[outcome] = typed[name] if name in typed else parse_number(", ".join(outcome))
        except ValueError:
            message = tr(
                "The outcome “{name}” is no number. Give it one in “values”, like {name} = 1.", name=excerpt(name)
            )
            raise p.problem.error("values" if typed else "p", message) from None
        p.require(abs(values[outcome]) <= MAX_COUNT, tr("A value may be at most {limit:,}.", limit=MAX_COUNT))
    return {outcome: values[outcome] for outcome in sorted(values, key=values.__getitem__)}


def bayes(problem: Problem, notices: list[Notice]) -> Solution:
    model = Likelihoods(problem, notices)
    lines = read_sentences(problem, notices)

    @lru_cache(maxsize=2)
    def run(line: int) -> BayesRun:
        return BayesRun(model, model.observations(lines.words[line]))

    by_line = per_sentence(problem, lines, run, lambda line: run(line).result())
    return replace(
        by_line,
        report=lambda: by_line.result["items"][0] | by_line.result,
        editor=model.editor,
        prompt=tr("Type what was observed; several observations with spaces between them"),
    )


def sample(problem: Problem, notices: list[Notice]) -> Solution:
    p = Distribution(problem, "p", notices)
    run = SampleRun(p, problem["draws"], problem["seed"])
    subject = tr("Another seed gives other draws, and the same limit.")
    return solution(run, run.result(), subject, p, options=("draws", "seed"))


def monty_hall(problem: Problem, notices: list[Notice]) -> Solution:
    run = MontyHallRun(problem["doors"], problem["draws"], problem["seed"])
    return Solution(
        [run],
        run.result,
        options={name: problem[name] for name in ("doors", "draws", "seed")},
        subject=tr("One car, and goats behind the other doors."),
        sliders={"doors": _DOORS_SLIDER},
    )
