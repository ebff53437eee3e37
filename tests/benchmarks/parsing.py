"""Parsing beside NLTK, and a long sentence in the window."""

import math
import statistics

from algorithms.pcfg.estimate_run import TreebankGrammar
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.models.grammar import Grammar, RuleSet
from algorithms.problems.files import read_text
from algorithms.problems.messages import Block
from algorithms.problems.readers.grammars.grammars import read_grammar
from algorithms.problems.readers.grammars.treebanks import read_treebank
from tests.benchmarks.timing import peak_megabytes, race, seconds, speed_row
from tests.benchmarks.window import shown_window, step_times
from tests.samples import FORTY_WORDS

SENTENCES = 5


def counting(folder):
    """Both have read and prepared the grammar beforehand."""
    import nltk

    text = read_text(folder / "commandtalk.cfg").text
    lines = read_text(folder / "commandtalk_sentences.txt").text
    cases = [line.split(":", 1) for line in lines.split("\n") if line.strip() and line[0] != "#"]
    typed = read_grammar(Block(text))
    counts = {}
    grammar = Grammar(RuleSet(list(typed.probabilities), typed.start), Grammar.logs_of(typed.probabilities))
    peer = nltk.parse.chart.LeftCornerChartParser(nltk.CFG.fromstring(text))

    def listed(words):
        try:
            return sum(1 for _ in peer.parse(words))
        except ValueError:  # A word that the grammar lacks.
            return 0

    times = race(
        lambda: counts.update(ours=[Forest(grammar, words.split()).parses for _, words in cases]),
        lambda: counts.update(theirs=[listed(words.split()) for _, words in cases]),
        rounds=3,
    )
    yield speed_row("CommandTalk's parse counts, NLTK's left corner", *times, goal=3)

    def right(answers):
        return sum(int(published) == answer for (published, _), answer in zip(cases, answers, strict=True))

    ours = right(counts["ours"])
    theirs = right(counts["theirs"])
    yield "counts that are right", f"{ours} (NLTK {theirs})", f"all {len(cases)}", ours == len(cases)


def nltk_parser(treebank):
    import nltk

    productions = [rule for tree in treebank.trees for rule in nltk.Tree.fromstring(str(tree)).productions()]
    return nltk.ViterbiParser(nltk.induce_pcfg(nltk.Nonterminal(treebank.start), productions), max_time=None)


def viterbi(path):
    """The treebank's first sentences of ten words, since NLTK has no model of unknown words."""
    treebank = read_treebank(Block(read_text(path).text))
    grammar = TreebankGrammar(treebank)
    sentences = [tree.words for tree in treebank.trees]
    peer = nltk_parser(treebank)

    def ours(words, logs):
        return statistics.median(
            seconds(lambda: logs.append(Forest(grammar, words).ranking.parse(0).log_score)) for _ in range(9)
        )

    our_times = []
    theirs = []
    gap = 0
    for words in [words for words in sentences if len(words) == 10][:SENTENCES]:
        logs = []
        theirs.append(seconds(lambda w=words, logs=logs: logs.append(next(peer.parse(w)).logprob() * math.log(2))))
        our_times.append(ours(words, logs))
        gap = max(gap, abs(logs[1] / logs[0] - 1))
    yield speed_row("Viterbi on 10 words, NLTK's", statistics.fmean(our_times), statistics.fmean(theirs), goal=1000)
    yield "best log probabilities beside NLTK's", f"relative difference {gap:.0e}", "≤ 1e-9", gap <= 1e-9
    long = statistics.fmean(ours(words, []) for words in [words for words in sentences if len(words) == 40][:3])
    yield "Viterbi on 40 words", f"{long / statistics.fmean(our_times):.0f} × that on 10 ({long:.2f} s)", "", True


def stepping(path):
    """The median of a painted step for each algorithm, and of a scrub."""
    from algorithms.catalogue import open_file
    from algorithms.problems.source import edited

    with shown_window() as (app, window):
        for algorithm in ("viterbi", "inside-outside"):
            source = edited(open_file(path), {"input": FORTY_WORDS, "algorithm": algorithm})
            times = step_times(
                app, window.session, source, lambda n: [*range(n // 4, n // 4 + 50), *range(1, n, n // 97)]
            )
            yield algorithm, statistics.median(times), statistics.quantiles(times, n=20)[-1]


def measure(data):
    path = data / "treebank" / "gum-train.ptb"
    yield from counting(data / "grammars")
    yield from viterbi(path)
    for algorithm, median, slow in stepping(path):
        figure = f"{median * 1000:.0f} ms (95th percentile {slow * 1000:.0f} ms)"
        yield f"painted step or scrub, 40 words, {algorithm}", figure, "", True
    script = (
        f"from pathlib import Path; from tests.benchmarks.parsing import stepping; list(stepping(Path({str(path)!r})))"
    )
    yield "peak memory of that window", f"{(peak := peak_megabytes(script)):.0f} MB", "≤ 1,000 MB", peak <= 1000
