"""Conditions under which a key has an effect, for the keys that several kinds have."""

from collections.abc import Callable, Iterable

from algorithms.language import mark
from algorithms.problems.keys import Condition
from algorithms.problems.messages import Block, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.corpora import tagged_form
from algorithms.problems.readers.tables.tables import is_list


def any_block(problem: Problem, keys: Iterable[str], test: Callable[[Block], bool]) -> bool:
    """Whether one of these blocks passes the test. A block that cannot be read counts as passing."""
    try:
        return any(test(problem.block(key, [])) for key in keys if problem.has(key))
    except ProblemError:
        return True


def has_any(*keys: str, reason: str) -> Condition:
    """The condition that the problem has at least one of these keys."""
    return Condition(lambda problem, algorithm: any(map(problem.has, keys)), reason)


def has_none(*keys: str, reason: str) -> Condition:
    """The condition that the problem has none of these keys."""
    return Condition(lambda problem, algorithm: not any(map(problem.has, keys)), reason)


def has_grid(*keys: str) -> Condition:
    """The condition for the key `given`: one of these tables is typed as a grid, not as a list."""
    return Condition(
        lambda problem, algorithm: any_block(problem, keys, lambda block: not is_list(block)),
        mark("It says how to read a grid, and counts only if a table is typed as one."),
    )


def _has_conllu(problem: Problem, algorithm: str) -> bool:
    texts = [f"texts.{name}" for name in problem.members("texts")]
    keys = ["train", "dev", "test", "lexicon", "input", "text", *texts]
    return any_block(problem, keys, lambda block: tagged_form(block.text) == "conllu")


HAS_CONLLU = Condition(_has_conllu, mark("It picks a column of CoNLL-U, and counts only for a corpus in that form."))
HAS_TRAIN = has_any("train", reason=mark("It counts only for a model that is trained. Give “train”."))
