"""The kinds of problem and their algorithms, and the way from a file to a solution."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from algorithms.addresses import function_at
from algorithms.counting.kind import COUNTS, DISTRIBUTION, TEXT
from algorithms.crf.kind import CRF
from algorithms.hmm.kind import HMM
from algorithms.language import tr, translate
from algorithms.linear.kind import LINEAR
from algorithms.naive_bayes.kind import NAIVE_BAYES
from algorithms.ngrams.kind import NGRAM
from algorithms.pcfg.kind import PCFG
from algorithms.problems.files import read_text
from algorithms.problems.idle_keys import idle_keys
from algorithms.problems.keys import Algorithm
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem, read_problem
from algorithms.problems.source import FILE, Source, edited, key_lines
from algorithms.progress import published_as
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Edits

KINDS = (HMM, PCFG, LINEAR, CRF, NGRAM, NAIVE_BAYES, TEXT, DISTRIBUTION, COUNTS)
_BY_DATA = (PCFG, NAIVE_BAYES, HMM, TEXT)
"""The kinds that a bare data file may open as, from the strictest form to the loosest."""


@dataclass(frozen=True)
class Outcome:
    """A problem, solved by one algorithm."""

    problem: Problem
    algorithm: Algorithm
    solution: Solution
    notices: tuple[Notice, ...]
    idle_keys: Mapping[str, Notice] = field(default_factory=dict)
    """The keys that are set to no effect, each with the one of the `notices` that says so."""


def open_file(path: Path, sample: bool = False) -> Source:
    """A problem file; or, for a bare data file, the problem that its content suggests, with a `sample` input."""
    file, folder = read_text(path), path.absolute().parent
    if path.suffix.lower() != ".toml" and "kind" not in key_lines(file.text[:100_000]):
        kind, key = next((kind, key) for kind in _BY_DATA if (key := kind.data_key(file.text)))
        keys = {"kind": kind.name, "title": path.name, key + FILE: path.name}
        source = Source("", tr("{file} (as a problem)", file=path), folder, data_file=path).with_chosen([path])
        return edited(source, {**keys, **(kind.sample(file.text) if sample else {})})
    return Source(file.text, str(path), folder, path, file.newline, file.notices, disk_stamp=file.stamp)


def parse(source: Source, overrides: Edits | None = None) -> Problem:
    return read_problem(source, KINDS, overrides)


def solve(problem: Problem, name: str | None = None) -> Outcome:
    """Run the algorithm of this name, or the problem's default."""
    algorithm = problem.algorithm(name)
    if missing := problem.lacks(algorithm):
        message = tr(
            "{algorithm} needs {keys}, which this problem does not have.",
            algorithm=translate(algorithm.title),
            keys=tr(" or ").join(tr("“{name}”", name=key) for key in missing),
        )
        raise problem.error(missing[0], message)
    idle = idle_keys(problem, algorithm.name)
    notices = [*problem.outside_notices(), *problem.source.notices, *idle.values()]
    solver = function_at(algorithm.function)

    def outcome(solution: Solution) -> Outcome:
        distinct_notices = tuple(dict.fromkeys(notices))
        return Outcome(problem, algorithm, solution, distinct_notices, idle)

    with published_as(outcome):
        return outcome(solver(problem, notices))
