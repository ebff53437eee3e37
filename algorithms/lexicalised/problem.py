"""From a problem to its lexicalised model, and the algorithms on that."""

from functools import lru_cache

from algorithms.engines.forest.chart import MAX_WORDS
from algorithms.engines.forest.rules import Tree
from algorithms.language import tr
from algorithms.learning.scoring import scored_key
from algorithms.lexicalised.heads import Headed, HeadFinder
from algorithms.lexicalised.model import BASIC, FULL, PCFG, SYSTEMS, Model, Settings, Treebank
from algorithms.lexicalised.parser import LexicalParser
from algorithms.lexicalised.pruning import Pruned
from algorithms.lexicalised.systems import SystemsRun
from algorithms.lexicalised.terms import Terms, named
from algorithms.lexicalised.transformation import TransformationRun
from algorithms.lexicalised.tree_runs import factors_run, heads_run, with_heads
from algorithms.pcfg.evaluation.evaluation import Evaluation, EvaluationRun
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.parser import Parser, PlainParser
from algorithms.pcfg.reading import (
    LEXICALISED,
    PLAIN,
    chosen_tree,
    keeps_traces,
    read_input,
    read_trees,
    recipe_of,
    short_trees,
    treebank_grammar,
)
from algorithms.problems.messages import Block, Notice, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.streams import Units, as_lines, looks_running, read_stream
from algorithms.problems.readers.pasted import forgiving
from algorithms.progress import leading, report, stoppable
from algorithms.steps.quantities import abridged
from algorithms.steps.runs import Solution
from algorithms.steps.values import json_log

_THRESHOLD, _RAW_LENGTH = 0.001, 25
_finder, _treebank = forgiving()(lru_cache(maxsize=1)(HeadFinder)), lru_cache(maxsize=1)(Treebank)


def _read(problem: Problem, notices: list[Notice]) -> Treebank:
    grammar = treebank_grammar(problem, notices, LEXICALISED)
    for tree, line in zip(grammar.treebank.trees, grammar.treebank.lines, strict=True):
        if not all(rule.right for rule in tree.rules):
            message = tr("This tree has a node with no daughter and no word, and so with no head. Remove it.")
            raise ProblemError(message, grammar.treebank.file, line)
    if keeps_traces(problem) or recipe_of(problem, PLAIN).transformations:
        notices.append(
            problem.notice("model", tr("The lexicalised model takes the trees as they are, without traces."))
        )
    treebank = _treebank(grammar, finder := _finder(problem.block("heads", notices)))
    if lacking := list(dict.fromkeys(rule.left for rule in grammar.counts if finder.find(rule).by_default)):
        message = tr(
            "There is no head rule for {names}, so the first daughter that is no punctuation is taken. See “heads”.",
            names=abridged(lacking, 8),
        )
        notices.append(problem.notice("heads" if problem.has("heads") else "train", message))
    return treebank


def _threshold(problem: Problem) -> float:
    return float(problem["threshold"]) if problem.has("threshold") else _THRESHOLD


@lru_cache(maxsize=4)
def _trained(treebank: Treebank, settings: Settings, parsed: tuple[Tree, ...] = ()) -> Terms:
    return Terms(Model(treebank, settings, parsed))


@lru_cache(maxsize=1)
def _parsed(basic: Terms, raw: Block, threshold: float, longest: int) -> tuple[Tree, ...]:
    running, trees = looks_running(raw), list[Tree | None]()
    stream, parser = (
        read_stream(as_lines(raw, running, []), Units(punctuation=running, end=False)),
        LexicalParser(basic, threshold),
    )
    with leading(task := tr("Parsing the raw text")):
        for number in range(len(stream)):
            report(task, number, len(stream))
            trees += [parser.tree(words)] if len(words := stream.sentence(number)) <= longest else []
    return tuple(filter(None, trees))


def _terms(problem: Problem, notices: list[Notice], treebank: Treebank, system: str, parent: bool) -> Terms:
    """A run about the model's factors has none to show for the system PCFG, and shows those of Basic."""
    settings = Settings(
        BASIC if system in (PCFG, FULL) else system, parent, problem["classes"], problem["buckets"] == "expected"
    )
    if (
        settings.by_expected
        and (
            notice := problem.notice(
                "buckets", tr("With Charniak's e the λ depend on the outcome, so the model is not normalised.")
            )
        )
        not in notices
    ):
        notices.append(notice)
    if system != FULL:
        return _trained(treebank, settings)
    if not problem.has("raw"):
        raise problem.error("system", tr("The system Full needs “raw”: plain text for Basic to parse."))
    longest = min(problem["max_length"] or _RAW_LENGTH, MAX_WORDS)
    return _trained(
        treebank,
        settings,
        _parsed(_trained(treebank, settings), problem.block("raw", notices), _threshold(problem), longest),
    )


def _own_terms(problem: Problem, notices: list[Notice], parent: bool = True) -> Terms:
    if problem["system"] == PCFG:
        notices.append(problem.notice("system", tr("The system PCFG has no heads. This is Basic.")))
    return _terms(problem, notices, _read(problem, notices), problem["system"], parent and problem["parent"])


def _options(problem: Problem, *names: str) -> dict[str, object]:
    return {name: problem[name] for name in ("system", "buckets", "classes", *names)}


def lexical_parser(problem: Problem, notices: list[Notice]) -> tuple[Parser, dict[str, object]]:
    """With the options that bear on it."""
    if problem["system"] == PCFG:
        return PlainParser(treebank_grammar(problem, notices, LEXICALISED)), {"model": LEXICALISED, "system": PCFG}
    options = {"model": LEXICALISED, **_options(problem, "parent"), "threshold": _threshold(problem)}
    return LexicalParser(_own_terms(problem, notices), _threshold(problem)), options


def _chosen(problem: Problem, treebank: Treebank) -> tuple[Headed, dict[str, object], str]:
    tree = treebank.trees[number := chosen_tree(problem, len(treebank.trees)) or 0]
    return tree, {"tree": number + 1}, abridged(tree.tree.words, 16)


def heads(problem: Problem, notices: list[Notice]) -> Solution:
    tree, options, subject = _chosen(problem, treebank := _read(problem, notices))
    run = heads_run(tree, treebank.finder, "heads_file" not in problem.values)
    return Solution([run], lambda: {"tree": with_heads(tree), "head": tree.heads[0]}, options=options, subject=subject)


def factors(problem: Problem, notices: list[Notice]) -> Solution:
    terms = _own_terms(problem, notices)
    tree, options, subject = _chosen(problem, terms.model.treebank)
    refs = [terms.ref(factor) for _, factor in terms.model.treebank.factors(tree)]
    result = {
        "log_score": json_log(terms.model.log_tree(tree.tree)),
        "factors": [[named(ref), float(ref.number)] for ref in refs],
    }
    return Solution(
        [factors_run(tree, terms)], lambda: result, options=options | _options(problem, "parent"), subject=subject
    )


def weights(problem: Problem, notices: list[Notice]) -> Solution:
    training = _own_terms(problem, notices).training
    return Solution(
        [training.run()],
        training.result,
        options=_options(problem, "parent"),
        subject=tr("Each tenth of the trees is held out in turn"),
    )


def lexicalise(problem: Problem, notices: list[Notice]) -> Solution:
    terms = _own_terms(problem, notices, parent=False)
    tree, options, subject = _chosen(problem, terms.model.treebank)
    run = TransformationRun(tree, terms, read_input(problem, notices).words[:5])
    return Solution([run], run.result, options=options | _options(problem), subject=subject)


def systems(problem: Problem, notices: list[Notice]) -> Solution:
    treebank, key = _read(problem, notices), scored_key(problem)
    trees = read_trees(problem, key, notices, LEXICALISED)
    gold, threshold = short_trees(problem, trees, notices), _threshold(problem)
    if not problem.has("raw"):
        notices.append(problem.notice("train", tr("Without “raw”, a plain text, there is no system Full.")))
    names = [name for name in SYSTEMS if name != PCFG and (name != FULL or problem.has("raw"))]
    parsers = {
        name: LexicalParser(_terms(problem, notices, treebank, name, problem["parent"]), threshold) for name in names
    }
    rows: list[dict[str, Tree | None]] = []
    with stoppable(task := tr("Parsing the sentences"), len(gold), lambda: len(rows)):
        for tree in gold:
            pruned = Pruned.of(Forest(treebank.grammar, tree.words), threshold)
            rows.append(
                {PCFG: pruned.plain}
                | {name: parser.rescored(pruned).tree() or pruned.plain for name, parser in parsers.items()}
            )
            report(task, len(rows), len(gold))
    everyone: dict[str, Parser] = {PCFG: PlainParser(treebank.grammar), **parsers}
    run = SystemsRun(
        {
            name: EvaluationRun(Evaluation(gold, [row[name] for row in rows], parser))
            for name, parser in everyone.items()
        }
    )
    subject = tr("Scored on “{key}”; sentences: {done:,} of {count:,}", key=key, done=len(rows), count=len(trees.trees))
    options = {name: problem[name] for name in ("buckets", "classes", "parent", "max_length")} | {
        "threshold": threshold
    }
    return Solution(
        [run],
        lambda: run.result() | {"stopped": "finished" if len(rows) == len(gold) else "cancelled"},
        options=options,
        subject=subject,
    )
