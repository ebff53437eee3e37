"""From a problem to its split-merge training, and to the parser of whichever model it asks for."""

from collections.abc import Iterator
from functools import lru_cache

from algorithms.engines.forest.rules import Tree
from algorithms.language import tr, translate, trn
from algorithms.pcfg.estimate_run import TreebankGrammar
from algorithms.pcfg.evaluation.measures import ParsedTest
from algorithms.pcfg.evaluation.run import ParserEvaluationRun
from algorithms.pcfg.models.counted import CountedGrammar
from algorithms.pcfg.models.unknown import shape
from algorithms.pcfg.parser import Parser
from algorithms.pcfg.reading import (
    SPLIT_MERGE,
    keeps_traces,
    read_trees,
    refuse_empty_nodes,
    short_trees,
    treebank_grammar,
)
from algorithms.problems.messages import Notice, ProblemError, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.symbols import input_text
from algorithms.progress import leading, publish, report, stoppable
from algorithms.split_merge.engine.grammar import Refined, Skeleton
from algorithms.split_merge.engine.operations import Smoothing
from algorithms.split_merge.library import TrainingLibrary
from algorithms.split_merge.model import Model
from algorithms.split_merge.parsing.parser import Pruner, RefinedParser, pruner
from algorithms.split_merge.run import NO_NOISE, SplitMergeRun
from algorithms.split_merge.saved import read_refined
from algorithms.split_merge.training import (
    MAX_BYTES,
    MAX_ITERATIONS,
    Digest,
    Settings,
    Training,
    expected_bytes,
    refusal,
)
from algorithms.steps.runs import Solution

_ITERATIONS = 30
_EXAMPLE_LENGTH = 7
"""If a problem has no input, a saved grammar gets the training sentence whose length is nearest to this."""


@lru_cache(maxsize=1)
def _skeleton(coarse: TreebankGrammar) -> Skeleton:
    return Skeleton(coarse.counts, coarse.start, coarse.rules.origins, coarse.open_words, shape)


@lru_cache(maxsize=1)
def _library(coarse: TreebankGrammar, settings: Settings) -> TrainingLibrary:
    """Typing a sentence, or asking for one more round, does not train again."""
    return TrainingLibrary(Training(coarse, _skeleton(coarse), settings))


def _prepared(problem: Problem, notices: list[Notice]) -> TrainingLibrary:
    """The training that a problem asks for, checked against the limits. It need not have begun yet."""
    coarse = treebank_grammar(problem, notices, SPLIT_MERGE)
    message = tr("This tree has a node with no daughter and no word. Split-merge takes none: remove it.")
    refuse_empty_nodes(coarse.treebank, message)
    needed = expected_bytes(_skeleton(coarse), problem["rounds"], problem["merge"])
    if needed > MAX_BYTES:
        raise problem.error("rounds", refusal(problem["rounds"], needed))
    if keeps_traces(problem):
        key = "traces" if problem["traces"] else "annotations"
        notices.append(problem.notice(key, tr("Split-merge leaves the traces out.")))
    if not problem["noise"]:
        notices.append(problem.notice("noise", translate(NO_NOISE)))
    iterations = problem["iterations"] if problem.has("iterations") else _ITERATIONS
    if iterations * problem["rounds"] > MAX_ITERATIONS:
        message = tr("Rounds times iterations are past the limit of {limit:,}.", limit=MAX_ITERATIONS)
        raise problem.error("iterations", message)
    smoothing = Smoothing(problem["smoothing"], problem["word_smoothing"])
    return _library(coarse, Settings(iterations, problem["noise"], problem["merge"], smoothing, problem["seed"]))


def _grammars(problem: Problem, library: TrainingLibrary) -> Iterator[int]:
    """Train, and yield the number of each grammar."""
    try:
        yield from library.training.run(problem["rounds"])
    except ProblemError as error:
        raise problem.error("rounds", error.notice.message) from None


class _Development:
    """The scores of a training on held-out trees. Their charts are pruned once, for all rounds."""

    def __init__(self, library: TrainingLibrary, gold: tuple[Tree, ...], threshold: float, lenient: bool) -> None:
        self._library = library
        self._gold = gold
        self._threshold = threshold
        self._lenient = lenient
        self._pruner: Pruner | None = None
        self._runs: dict[int, ParserEvaluationRun] = {}

    def after(self, number: int) -> ParserEvaluationRun:
        if number not in self._runs:
            model = self._library.model(number)
            coarse = self._library.training.coarse
            if self._pruner is None:
                self._pruner = pruner(model, coarse, self._threshold, remembered=len(self._gold))
            parser = RefinedParser(model, coarse, self._pruner)
            self._runs[number] = ParserEvaluationRun(ParsedTest.of(self._gold, parser, self._lenient))
        return self._runs[number]


_development = lru_cache(maxsize=1)(_Development)


def split_merge(problem: Problem, notices: list[Notice]) -> Solution:
    library = _prepared(problem, notices)
    training = library.training
    category = problem["category"]
    if category and category not in training.skeleton.numbers:
        message = tr("The trees have no category “{name}”.", name=excerpt(category))
        raise problem.error("category", message + suggestion(category, training.skeleton.numbers))
    options = {name: problem[name] for name in ("rounds", "seed", "noise", "merge", "smoothing", "word_smoothing")}
    options["iterations"] = training.settings.iterations
    dev = None
    if problem.has("dev"):
        gold = tuple(short_trees(problem, read_trees(problem, "dev", notices), notices))
        dev = _development(library, gold, problem["threshold"], problem["ignore_punctuation"])
        options["max_length"] = problem["max_length"]
    keys = {"input": problem["input"] or _example_input(training), "threshold": problem["threshold"]}
    count = 0
    evaluations: list[ParserEvaluationRun] = []
    subject = trn("Learning from {count} tree", "Learning from {count} trees", len(training.trees))

    def solution(stopped: str | None = None) -> Solution:
        run = SplitMergeRun(library, count, tuple(evaluations), category, keys)
        return Solution([run], lambda: run.result() | {"stopped": stopped}, options=options, subject=subject)

    task = tr("Split and merge")
    size = training.settings.end_of(problem["rounds"]) + 1
    finished = False
    with stoppable(task, size, lambda: count):
        for number in _grammars(problem, library):
            count = number + 1
            publish(solution)
            report(task, number, size)
            if dev and number % training.settings.round_length == 0:
                evaluations.append(dev.after(number))
        finished = True
    return solution("rounds" if finished else "cancelled")


def _example_input(training: Training) -> str:
    sentences = (tree.words for tree in training.trees)
    return input_text([min(sentences, key=lambda words: abs(len(words) - _EXAMPLE_LENGTH))])


@lru_cache(maxsize=2)
def _saved(grammar: Refined) -> Model:
    return Model(Digest.of(grammar), lambda: grammar)


@lru_cache(maxsize=2)
def _parser(model: Model, coarse: CountedGrammar, threshold: float) -> Parser:
    return RefinedParser(model, coarse, pruner(model, coarse, threshold))


@lru_cache(maxsize=2)
def counted_of(grammar: Refined) -> CountedGrammar:
    skeleton = grammar.layout.skeleton
    return CountedGrammar(skeleton.counts, skeleton.start, skeleton.origins, skeleton.rare)


def unsplit_grammar(problem: Problem, notices: list[Notice]) -> CountedGrammar:
    """The grammar that a saved one was split from."""
    return counted_of(read_refined(problem.block("refined", notices)))


def saved_parser(problem: Problem, notices: list[Notice]) -> tuple[Parser, dict[str, object]]:
    """The parser of a saved grammar, and the options that bear on it."""
    grammar = read_refined(problem.block("refined", notices))
    parser = _parser(_saved(grammar), counted_of(grammar), problem["threshold"])
    return parser, {"threshold": problem["threshold"]}


def trained_parser(problem: Problem, notices: list[Notice]) -> tuple[Parser, dict[str, object]]:
    """The parser after all rounds of split and merge, and the options that bear on it."""
    library = _prepared(problem, notices)
    last = library.training.settings.end_of(problem["rounds"])
    task = tr("Split and merge")
    with leading(task):
        for number in _grammars(problem, library):
            report(task, number, last + 1)
    options = {name: problem[name] for name in ("model", "rounds", "threshold")}
    return _parser(library.model(last), library.training.coarse, problem["threshold"]), options
