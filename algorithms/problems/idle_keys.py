"""Idle keys: those that a problem sets to no effect, such as `lambda` under another smoothing than add-λ."""

from algorithms.language import tr, translate
from algorithms.problems.keys import Condition, Key
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem


def idle_keys(problem: Problem, algorithm: str) -> dict[str, Notice]:
    """The keys that have no effect, each with a warning that says why.

    A key that counts for the algorithm which the file names is not idle, even while another one is running.
    """
    idle = {}
    for key in problem.kind.keys:
        if not problem.has(key.name):
            continue
        condition = _unmet_condition(problem, key, algorithm)
        if condition is None:
            continue
        if problem.has("algorithm") and _unmet_condition(problem, key, problem.algorithm_name) is None:
            continue
        message = tr("“{key}” has no effect here.", key=key.name) + " " + translate(condition.reason)
        idle[key.name] = problem.notice(key.name, message)
    return idle


def _unmet_condition(problem: Problem, key: Key, algorithm: str) -> Condition | None:
    """The first of the key's conditions that does not hold, if there is one."""
    # A key that switches something off, such as `traces = false` or `l1 = 0`, is not worth a warning.
    is_off = key.name in problem.values and not problem[key.name] and not key.default
    for condition in key.counts_if:
        if is_off and not condition.overrules_off:
            continue
        if not condition.holds(problem, algorithm):
            return condition
    return None
