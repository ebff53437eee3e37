"""Charniak's five systems on GUM, and the time that Basic takes beside the plain grammar."""

from algorithms import run
from algorithms.catalogue import open_file, parse
from algorithms.lexicalised.systems import COLUMNS
from algorithms.pcfg.reading import read_parser
from algorithms.problems.files import read_text
from algorithms.problems.messages import Block
from algorithms.problems.readers.grammars.treebanks import read_treebank
from tests.benchmarks.timing import race, seconds


def measure(data):
    path, test = (data / "treebank" / f"gum-{part}.ptb" for part in ("train", "test"))
    sentences = [tree.words for tree in read_treebank(Block(read_text(test).text)).trees if len(tree.words) <= 20]
    problems = [parse(open_file(path), {"model": model}) for model in ("plain", "lexicalised")]
    training = seconds(lambda: read_parser(problems[1], []))
    yield "reading the trees and training Basic", f"{training:.1f} s", "", True
    plain, basic = (read_parser(problem, [])[0] for problem in problems)

    def ours():
        basic.model.log.cache_clear()
        return [*map(basic.tree, sentences)]

    lexicalised_time, plain_time = race(ours, lambda: [*map(plain.tree, sentences)], rounds=3)
    ratio = lexicalised_time / plain_time
    yield (
        "parsing with Basic",
        f"{ratio:.1f} × plain ({lexicalised_time:.1f} s, {plain_time:.1f} s)",
        "≤ 10",
        ratio <= 10,
    )
    keys = {
        "model": "lexicalised",
        "test_file": test,
        "max_length": 20,
        "raw_file": data / "tagged" / "en_ewt-dev.conllu",
    }
    f_scores = {}
    for name, scores in run(path, "systems", settings=keys)["result"]["systems"].items():
        f_scores[name] = 2 / (1 / scores["lp2"] + 1 / scores["lr2"])
        figures = (
            f"{scores[key]:.2f}" if column == "CB" else f"{100 * scores[key]:.1f}" for column, key in COLUMNS.items()
        )
        yield f"{name}: {' '.join(COLUMNS)}, F₁", f"{' '.join(figures)}, {100 * f_scores[name]:.1f}", "", True
    lead = 100 * (f_scores["basic"] - f_scores["pcfg"])
    yield "F₁ of Basic over the plain grammar", f"{lead:.1f} points", "≥ 6", lead >= 6
