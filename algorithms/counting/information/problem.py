"""From a `distribution` problem to its entropy and to its optimal code."""

from algorithms.counting.distribution import Distribution, solution
from algorithms.counting.information.coding import CodeRun
from algorithms.counting.information.entropy_run import EntropyRun
from algorithms.counting.information.units import UNITS
from algorithms.language import tr
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.conventions import convention
from algorithms.steps.runs import Solution


def entropy(problem: Problem, notices: list[Notice]) -> Solution:
    p = Distribution(problem, "p", notices)
    unit = UNITS[problem["information_unit"]]
    phrases = {"bits": tr("in bits (log₂)"), "nats": tr("in nats (ln)")}
    notices.append(convention(problem, "information_unit", problem["information_unit"], phrases))
    subject = tr("Drag a bar of the probabilities up or down.")
    if not problem.has("q"):
        if p.variables == 2:
            subject = tr("X is in the rows, and Y in the columns.")
        run = EntropyRun(p, None, unit)
        return solution(run, run.result(), subject, p)
    q = Distribution(problem, "q", notices)
    q.require(
        q.variables == p.variables and q.is_grid == p.is_grid,
        tr("q must be typed like p: both as lists over the same variables, or both as grids."),
    )
    run = EntropyRun(p, q, unit)
    return solution(run, run.result(), subject, p, q)


def code(problem: Problem, notices: list[Notice]) -> Solution:
    p = Distribution(problem, "p", notices)
    run = CodeRun(p)
    return solution(run, run.result(), tr("Change a probability in the table, and the tree is built again."), p)
