"""From a problem of the kind `pcfg` to its grammar, its trees and its sentences."""

from functools import lru_cache

from algorithms.language import tr
from algorithms.parsing.chart import MAX_WORDS
from algorithms.parsing.checks import warnings
from algorithms.parsing.editing import GrammarEditor
from algorithms.parsing.grammar import Grammar, RuleSet
from algorithms.parsing.treebank import TreebankGrammar
from algorithms.problems.files import nfc
from algorithms.problems.grammars import TypedGrammar, read_grammar
from algorithms.problems.messages import Notice, ProblemError, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.sentences import Sentences, read_sentences
from algorithms.problems.source import FILE
from algorithms.problems.treebanks import Treebank, looks_like_trees, read_treebank
from algorithms.steps.tables import ModelEditor


def read_trees(problem: Problem, key: str, notices: list[Notice]) -> Treebank:
    treebank = read_treebank(problem.block(key, notices), problem["function_tags"], problem["traces"])
    notices += [notice for notice in treebank.notices if notice not in notices]
    return treebank


def read_model(problem: Problem, notices: list[Notice], trains: bool = False) -> tuple[Grammar, ModelEditor | None]:
    """The typed grammar if there is one, else that of `train`. `trains` says that the caller has a use for `train`."""
    if not problem.has("grammar"):
        return treebank_grammar(problem, notices), None
    if problem.has("train") and not trains:
        notices.append(problem.notice("train", tr("“train” has no effect here: the typed grammar is used.")))
    typed = read_grammar(problem.block("grammar", notices))
    start = nfc(problem["start"].strip()) if problem.has("start") else typed.start
    if start not in typed.totals:
        message = _no_start(start) + suggestion(start, typed.totals)
        raise (
            problem.error("start", message) if problem.has("start") else typed.block.error(typed.start_offset, message)
        )
    try:
        grammar, found = _typed(typed, start)
    except ProblemError as error:
        raise problem.error("grammar", error.notice.message) from None
    notices += found
    return grammar, GrammarEditor(problem, typed, grammar.rules)


def _no_start(start: str) -> str:
    return tr("The start symbol {symbol} has no rule.", symbol=excerpt(start))


@lru_cache(maxsize=2)
def _typed(typed: TypedGrammar, start: str) -> tuple[Grammar, list[Notice]]:
    """Typing another sentence does not prepare the grammar again."""
    exact = typed.probabilities
    grammar = Grammar(RuleSet(list(exact), start), Grammar.logs_of(exact), exact, key="grammar")
    return grammar, list(warnings(typed, grammar))


_trained = lru_cache(maxsize=2)(TreebankGrammar)


def treebank_grammar(problem: Problem, notices: list[Notice]) -> TreebankGrammar:
    grammar = _trained(read_trees(problem, "train", notices), problem["start"] if problem.has("start") else None)
    if grammar.start not in grammar.totals:
        raise problem.error("start", _no_start(grammar.start) + suggestion(grammar.start, grammar.totals))
    return grammar


def words_of(treebank: Treebank) -> Sentences:
    return Sentences([tree.words for tree in treebank.trees], treebank.file, treebank.lines)


def read_input(problem: Problem, notices: list[Notice]) -> Sentences:
    """A file may also be a treebank, whose words are taken."""
    if "input" + FILE in problem.values and looks_like_trees(problem.block("input", notices).text):
        return words_of(read_trees(problem, "input", notices))
    return read_sentences(problem, notices, "xpos")


def short_enough(problem: Problem, sentences: Sentences, notices: list[Notice]) -> list[int]:
    """The sentences within `max_length`. That the user asked for it needs no warning, but the limit does."""
    most = min(problem["max_length"] or MAX_WORDS, MAX_WORDS)
    kept = [number for number, words in enumerate(sentences.words) if 0 < len(words) <= most]
    if not kept:
        raise problem.error("max_length", tr("No sentence has from 1 to {limit} words.", limit=most))
    if most != problem["max_length"] and (long := [n for n, words in enumerate(sentences.words) if len(words) > most]):
        message = tr("Sentences past the limit of {limit} words are left out: {count}.", limit=most, count=len(long))
        notices.append(sentences.notice(long[0], message))
    return kept
