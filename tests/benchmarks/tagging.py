"""EM and tagging beside hmmlearn and NLTK, and how the window bears a long training."""

import logging

import numpy as np

from algorithms import run
from algorithms.catalogue import open_file
from algorithms.engines.em import Rules
from algorithms.engines.lattice.batches import Corpus
from algorithms.hmm.em.parameters import Shape, random_like
from algorithms.hmm.em.training import HmmTraining
from algorithms.hmm.models.tagger import Tagger
from algorithms.learning.em_training import Start
from algorithms.problems.messages import Block
from algorithms.problems.readers.corpora.corpora import read_tagged
from algorithms.problems.source import edited
from algorithms.steps.captions import Caption
from tests.benchmarks.timing import peak_megabytes, race, speed_row
from tests.benchmarks.window import longest_stall

ITERATIONS = 10


def em(train):
    from hmmlearn.hmm import CategoricalHMM

    logging.getLogger("hmmlearn").setLevel(logging.ERROR)
    corpus = Corpus([sentence.words for sentence in train.sentences])
    shape = Shape([str(state) for state in range(49)], corpus.vocabulary, 1, has_end=False)
    start, logs = random_like(shape.uniform({}), seed=0), {}

    def ours():
        training = HmmTraining(shape, corpus, Start(start, "", Caption("")), False, None)
        list(training.run(Rules(ITERATIONS - 1)))
        logs["ours"] = training.log_likelihood

    def theirs():
        peer = CategoricalHMM(49, n_iter=ITERATIONS, tol=-1, init_params="", implementation="scaling")
        peer.startprob_, peer.transmat_ = start.transitions[-1], start.transitions[:-1]
        peer.emissionprob_ = start.emissions
        logs["theirs"] = list(peer.fit(corpus.words[:, None], corpus.lengths).monitor_.history)

    times = race(ours, theirs)
    yield speed_row("EM iteration, 49 states, hmmlearn", *(each / ITERATIONS for each in times), goal=10)
    gap = np.max(np.abs(np.divide(logs["ours"], logs["theirs"]) - 1))
    yield "log-likelihoods beside hmmlearn's", f"relative difference {gap:.0e}", "≤ 1e-9", gap <= 1e-9


def tagging(train, test):
    """Each round has a newly trained tagger, so that nothing is remembered from the round before."""
    from nltk.tag import HiddenMarkovModelTagger, TnT

    pairs = [list(zip(each.words, each.tags, strict=True)) for each in train.sentences]
    sentences = [list(each.words) for each in test.sentences]

    def tnt():
        (peer := TnT()).train(pairs)
        return peer

    for order, name, make, goal in (
        (1, "bigram tagging, NLTK's HMM", lambda: HiddenMarkovModelTagger.train(pairs), 50),
        (2, "trigram tagging, NLTK's TnT", tnt, 2),
    ):
        ours, theirs = [Tagger(train, order, 5, True, True) for _ in range(5)], [make() for _ in range(5)]
        times = race(
            lambda taggers=ours: taggers.pop().tag_all(Corpus(sentences)),
            lambda taggers=theirs: taggers.pop().tag_sents(sentences),
        )
        yield speed_row(name, *times, goal=goal)


def accuracy(folder):
    for corpus, goal in (("en_ewt", 0.9), ("de_gsd", 0.913)):
        settings = {"order": 2, "test_file": folder / f"{corpus}-test.conllu"}
        found = run(folder / f"{corpus}-dev.conllu", "evaluate", settings=settings)["result"]
        figure = "{accuracy:.2%} (unknown {unknown_accuracy:.2%}, baseline {baseline_accuracy:.2%})".format(**found)
        yield f"accuracy, {corpus}, order 2", figure, f"≥ {goal:.1%}", found["accuracy"] >= goal


def stalls(path):
    stall = 1000 * longest_stall(edited(open_file(path), {"algorithm": "em", "states": 49, "iterations": 200}))
    yield "longest stall of the window in training", f"{stall:.0f} ms", "≤ 100 ms", stall <= 100


def memory(path):
    script = "from algorithms import run; run({!r}, 'em', settings={{'states': 49, 'iterations': {}}})"
    few, many = (peak_megabytes(script.format(str(path), count)) for count in (100, 1000))
    figure = f"{many / few:.2f} × ({many:.0f} MB, {few:.0f} MB)"
    yield "peak memory, 1,000 iterations over 100", figure, "≤ 2", many <= 2 * few


def measure(data):
    folder = data / "tagged"
    paths = [folder / f"en_ewt-{part}.conllu" for part in ("dev", "test")]
    train, test = (read_tagged(Block(path.read_text(encoding="utf-8"))) for path in paths)
    yield from stalls(paths[0])
    yield from em(train)
    yield from tagging(train, test)
    yield from accuracy(folder)
    yield from memory(paths[0])
