"""From a `distribution` problem to its entropy and to its optimal code."""

from algorithms.counting.distribution import Distribution, solution
from algorithms.counting.information.coding import CodeRun
from algorithms.counting.information.entropy_run import EntropyRun
from algorithms.language import tr
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.steps.runs import Solution


def entropy(problem: Problem, notices: list[Notice]) -> Solution:
    p = Distribution(problem, "p", notices)
    subject = tr("In bits. Drag a bar of the probabilities up or down.")
    if not problem.has("q"):
        run = EntropyRun(p, None)
        return solution(run, run.result(), subject, p)
    q = Distribution(problem, "q", notices)
    q.require(
        q.variables == p.variables and q.is_grid == p.is_grid,
        tr("q must be typed like p: both as lists over the same variables, or both as grids."),
    )
    run = EntropyRun(p, q)
    return solution(run, run.result(), subject, p, q)


def code(problem: Problem, notices: list[Notice]) -> Solution:
    p = Distribution(problem, "p", notices)
    run = CodeRun(p)
    return solution(run, run.result(), tr("Change a probability in the table, and the tree is built again."), p)
