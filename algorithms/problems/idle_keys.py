"""Keys that a problem sets to no effect, such as `lambda` under another smoothing than add-λ."""

from dataclasses import replace

from algorithms.language import tr, translate
from algorithms.problems.keys import Condition, Key, Type
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.steps.tables import Edits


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
    # `traces = false` or `l1 = 0` asks for nothing, and gets it.
    is_off = key.name in problem.values and not problem[key.name] and not key.default
    for condition in key.counts_if:
        if is_off and not condition.overrules_off:
            continue
        if not condition.holds(problem, algorithm):
            return condition
    return None


class SetAside:
    """Settings that a control has made idle. They leave the text, and return to it when they count again.

    A block never leaves, and neither does a key that was idle before: the user has been told about that one.
    """

    def __init__(self) -> None:
        self._values: dict[str, object] = {}

    def clear(self) -> None:
        self._values = {}

    def follow_up(self, problem: Problem, algorithm: str, edits: Edits) -> Edits:
        """What else must be edited when a control makes these edits."""
        changed = _with_edits(problem, edits)
        self._values = {
            name: value for name, value in self._values.items() if not problem.has(name) and name not in edits
        }
        idle_before = idle_keys(problem, algorithm)
        idle_after = idle_keys(_with_edits(changed, self._values), algorithm)
        further: dict[str, object] = {}
        for key in problem.kind.keys:
            name = key.name
            if name in edits or name in idle_before or key.type is Type.BLOCK:
                continue
            if name in self._values and name not in idle_after:
                further[name] = self._values[name]
            elif name in idle_after and problem.has(name):
                self._values[name] = problem[name]
                further[name] = None
        return further


def _with_edits(problem: Problem, edits: Edits) -> Problem:
    values = {**problem.values, **edits}
    return replace(problem, values={name: value for name, value in values.items() if value is not None})
