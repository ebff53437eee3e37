"""From a `pcfg` problem to its lexicalised model, and to the algorithms on that. The keys are in `pcfg/kind.py`."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from algorithms.engines.forest.chart import MAX_WORDS
from algorithms.engines.forest.rules import Tree
from algorithms.language import tr
from algorithms.learning.scoring import scored_key
from algorithms.lexicalised.interpolation_run import ExplainedModel
from algorithms.lexicalised.model.charniak import BASIC, FULL, MINIMAL, NO_CLASSES, PCFG, Model, Settings
from algorithms.lexicalised.model.headed_tree import HeadedTree
from algorithms.lexicalised.model.heads import HeadFinder
from algorithms.lexicalised.model.treebank import Treebank
from algorithms.lexicalised.parser import LexicalParser
from algorithms.lexicalised.pruning import Pruned
from algorithms.lexicalised.symbols import factor_text
from algorithms.lexicalised.systems import SystemsRun
from algorithms.lexicalised.transformation_run import TransformationRun
from algorithms.lexicalised.tree_runs import factors_run, heads_run
from algorithms.lexicalised.weights_run import WeightsRun
from algorithms.pcfg.evaluation.measures import ParsedTest
from algorithms.pcfg.evaluation.run import ParserEvaluationRun
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.parser import Parser, PlainParser
from algorithms.pcfg.reading import (
    LEXICALISED,
    PLAIN,
    chosen_tree,
    keeps_traces,
    read_input,
    read_trees,
    recipe_of,
    refuse_empty_nodes,
    short_trees,
    treebank_grammar,
)
from algorithms.problems.messages import Block, Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.streams import Units, as_lines, looks_running, read_stream
from algorithms.problems.readers.pasted import forgiving
from algorithms.progress import leading, report, stoppable
from algorithms.steps.quantities import abridged
from algorithms.steps.runs import Solution
from algorithms.steps.values import json_log

_DEFAULT_THRESHOLD = 0.001
_LONGEST_RAW_SENTENCE = 25
_MOST_FURTHER_SENTENCES = 5
_QUOTED_WORDS = 16
_QUOTED_CATEGORIES = 8
_head_finder = forgiving()(lru_cache(maxsize=1)(HeadFinder))
_treebank = lru_cache(maxsize=1)(Treebank)


def lexical_parser(problem: Problem, notices: list[Notice]) -> tuple[Parser, dict[str, object]]:
    """The parser of the chosen system, and the options that bear on it."""
    if problem["system"] == PCFG:
        return PlainParser(treebank_grammar(problem, notices, LEXICALISED)), {"model": LEXICALISED, "system": PCFG}
    threshold = _threshold(problem)
    options = {"model": LEXICALISED, **_options(problem, "parent"), "threshold": threshold}
    return LexicalParser(_chosen_model(problem, notices, problem["parent"]), threshold), options


def heads(problem: Problem, notices: list[Notice]) -> Solution:
    treebank = _read(problem, notices)
    tree, options, subject = _chosen_tree(problem, treebank)
    run = heads_run(tree, treebank.finder, editable="heads_file" not in problem.values)
    return Solution(
        [run], lambda: {"tree": tree.in_brackets(), "head": tree.heads[0]}, options=options, subject=subject
    )


def factors(problem: Problem, notices: list[Notice]) -> Solution:
    explained = _chosen_model(problem, notices, problem["parent"])
    treebank = explained.model.treebank
    tree, options, subject = _chosen_tree(problem, treebank)
    refs = [explained.p(factor) for _, factor in treebank.factors(tree)]
    result = {
        "log_score": json_log(explained.model.log_tree(tree.tree)),
        "factors": [[factor_text(ref), float(ref.number)] for ref in refs],
    }
    options |= _options(problem, "parent")
    return Solution([factors_run(tree, explained)], lambda: result, options=options, subject=subject)


def weights(problem: Problem, notices: list[Notice]) -> Solution:
    explained = _chosen_model(problem, notices, problem["parent"])
    run = WeightsRun(explained.model, explained.weights)
    subject = tr("Each tenth of the trees is held out in turn")
    return Solution([run], run.result, options=_options(problem, "parent"), subject=subject)


def lexicalise(problem: Problem, notices: list[Notice]) -> Solution:
    explained = _chosen_model(problem, notices, parent=False)
    tree, options, subject = _chosen_tree(problem, explained.model.treebank)
    run = TransformationRun(tree, explained, read_input(problem, notices).words[:_MOST_FURTHER_SENTENCES])
    return Solution([run], run.result, options=options | _options(problem), subject=subject)


def systems(problem: Problem, notices: list[Notice]) -> Solution:
    treebank = _read(problem, notices)
    key = scored_key(problem)
    trees = read_trees(problem, key, notices, LEXICALISED)
    gold = short_trees(problem, trees, notices)
    threshold = _threshold(problem)
    names = [MINIMAL, NO_CLASSES, BASIC]
    if problem.has("raw"):
        names.append(FULL)
    else:
        notices.append(problem.notice("train", tr("Without “raw”, a plain text, there is no system Full.")))
    parsers = {
        name: LexicalParser(_model(problem, notices, treebank, name, problem["parent"]), threshold) for name in names
    }
    parses = _parse_with_all(treebank, parsers, gold, threshold)

    all_parsers: dict[str, Parser] = {PCFG: PlainParser(treebank.grammar), **parsers}
    evaluations = {
        name: ParserEvaluationRun(ParsedTest(gold, [by_system[name] for by_system in parses], parser))
        for name, parser in all_parsers.items()
    }
    run = SystemsRun(evaluations)
    done = len(parses)
    stopped = "finished" if done == len(gold) else "cancelled"
    subject = tr("Scored on “{key}”; sentences: {done:,} of {count:,}", key=key, done=done, count=len(trees.trees))
    options = {name: problem[name] for name in ("buckets", "classes", "parent", "max_length")}
    options["threshold"] = threshold
    return Solution([run], lambda: run.result() | {"stopped": stopped}, options=options, subject=subject)


def _parse_with_all(
    treebank: Treebank, parsers: Mapping[str, LexicalParser], gold: Sequence[Tree], threshold: float
) -> list[dict[str, Tree | None]]:
    """Each system's tree for each sentence, as far as the user waits. All systems rescore the same pruned forest."""
    parses: list[dict[str, Tree | None]] = []
    task = tr("Parsing the sentences")
    with stoppable(task, len(gold), lambda: len(parses)):
        for tree in gold:
            pruned = Pruned.of(Forest(treebank.grammar, tree.words), threshold)
            by_system = {name: parser.rescored(pruned).tree() or pruned.plain for name, parser in parsers.items()}
            parses.append({PCFG: pruned.plain, **by_system})
            report(task, len(parses), len(gold))
    return parses


def _read(problem: Problem, notices: list[Notice]) -> Treebank:
    """The training trees with their heads."""
    grammar = treebank_grammar(problem, notices, LEXICALISED)
    message = tr("This tree has a node with no daughter and no word, and so with no head. Remove it.")
    refuse_empty_nodes(grammar.treebank, message)
    if keeps_traces(problem) or recipe_of(problem, PLAIN).transformations:
        message = tr("The lexicalised model takes the trees as they are, without traces.")
        notices.append(problem.notice("model", message))
    finder = _head_finder(problem.block("heads", notices))
    treebank = _treebank(grammar, finder)
    without_rule = list(dict.fromkeys(rule.left for rule in grammar.counts if finder.choose(rule).by_default))
    if without_rule:
        message = tr(
            "There is no head rule for {names}, so the first daughter that is no punctuation is taken. See “heads”.",
            names=abridged(without_rule, _QUOTED_CATEGORIES),
        )
        notices.append(problem.notice("heads" if problem.has("heads") else "train", message))
    return treebank


def _chosen_model(problem: Problem, notices: list[Notice], parent: bool) -> ExplainedModel:
    """The model of the problem's system. The system PCFG has no factors to show, so Basic stands in for it."""
    system = problem["system"]
    if system == PCFG:
        notices.append(problem.notice("system", tr("The system PCFG has no heads. This is Basic.")))
        system = BASIC
    return _model(problem, notices, _read(problem, notices), system, parent)


def _model(problem: Problem, notices: list[Notice], treebank: Treebank, system: str, parent: bool) -> ExplainedModel:
    """The model of one system. Full is Basic, trained once more with the trees that it gives to the raw text."""
    by_expected = problem["buckets"] == "expected"
    if by_expected:
        message = tr("With Charniak's e the λ depend on the outcome, so the model is not normalised.")
        notice = problem.notice("buckets", message)
        if notice not in notices:
            notices.append(notice)
    settings = Settings(BASIC if system == FULL else system, parent, problem["classes"], by_expected)
    if system != FULL:
        return ExplainedModel(_trained(treebank, settings))
    if not problem.has("raw"):
        raise problem.error("system", tr("The system Full needs “raw”: plain text for Basic to parse."))
    longest = min(problem["max_length"] or _LONGEST_RAW_SENTENCE, MAX_WORDS)
    parsed = _parse_raw(_trained(treebank, settings), problem.block("raw", notices), _threshold(problem), longest)
    return ExplainedModel(_trained(treebank, settings, parsed))


@lru_cache(maxsize=4)
def _trained(treebank: Treebank, settings: Settings, parsed: tuple[Tree, ...] = ()) -> Model:
    """Only the numbers are kept from one solution to the next. Runs hold text in the language of their time."""
    return Model(treebank, settings, parsed)


@lru_cache(maxsize=1)
def _parse_raw(basic: Model, raw: Block, threshold: float, longest: int) -> tuple[Tree, ...]:
    """The trees of those sentences of a plain text that have at most `longest` words and can be parsed."""
    is_running_text = looks_running(raw)
    stream = read_stream(as_lines(raw, is_running_text, []), Units(punctuation=is_running_text, end=False))
    parser = LexicalParser(ExplainedModel(basic), threshold)
    trees = []
    task = tr("Parsing the raw text")
    with leading(task):
        for number in range(len(stream)):
            report(task, number, len(stream))
            words = stream.sentence(number)
            tree = parser.tree(words) if len(words) <= longest else None
            if tree:
                trees.append(tree)
    return tuple(trees)


def _threshold(problem: Problem) -> float:
    return float(problem["threshold"]) if problem.has("threshold") else _DEFAULT_THRESHOLD


def _options(problem: Problem, *further: str) -> dict[str, object]:
    return {name: problem[name] for name in ("system", "buckets", "classes", *further)}


def _chosen_tree(problem: Problem, treebank: Treebank) -> tuple[HeadedTree, dict[str, object], str]:
    """The training tree that a run is about, the option that picks it, and its words as the solution's subject."""
    number = chosen_tree(problem, len(treebank.trees)) or 0
    tree = treebank.trees[number]
    return tree, {"tree": number + 1}, abridged(tree.tree.words, _QUOTED_WORDS)
