"""CRF training beside CRFsuite, the perceptron beside NLTK's, and their accuracy."""

import tempfile

from algorithms.catalogue import parse, solve
from algorithms.crf.problem import setup
from algorithms.crf.templates import DEFAULT, cues_beside, neighbour_templates, word_cues
from algorithms.engines.optimisers.ascent import Ascent, Settings
from algorithms.engines.optimisers.perceptron import PerceptronTraining
from algorithms.problems.messages import Block
from algorithms.problems.readers.corpora.corpora import read_tagged
from algorithms.problems.source import Source
from tests.benchmarks.timing import race, speed_row

MU = 2.0
ITERATIONS = 50
EPOCHS = 3


def problem(kind, **keys):
    return parse(Source(f"kind = '{kind}'"), keys)


def crf(path, corpus):
    """Both begin with the corpus read, and make their own features from the same cues."""
    import pycrfsuite

    losses = {}

    def ours():
        training = setup(problem("crf", train_file=path, pairs="seen", end_symbol=False), [])
        ascent = Ascent(training.task, training.start, Settings("lbfgs", ITERATIONS, l2=MU))
        ascent.run(lambda done: None)
        losses["ours"] = ascent.penalty(ascent.state(ITERATIONS).current) - ascent.log_likelihood[-1]

    def theirs():
        trainer = pycrfsuite.Trainer(verbose=False)
        alone = word_cues(DEFAULT, {})
        for sentence in corpus.sentences:
            neighbours = [cues_beside(template, sentence.words) for template in neighbour_templates(DEFAULT)]
            beside = zip(sentence.words, *neighbours, strict=True)
            trainer.append([[" ".join(cue) for cue in (*alone(word), *rest)] for word, *rest in beside], sentence.tags)
        trainer.set_params({"c2": MU / 2, "max_iterations": ITERATIONS, "delta": 0, "epsilon": 0})
        with tempfile.TemporaryDirectory() as folder:
            trainer.train(f"{folder}/model")
        losses["theirs"] = trainer.logparser.last_iteration["loss"]

    yield speed_row("CRF, 50 L-BFGS iterations, CRFsuite", *race(ours, theirs, rounds=3), goal=2)
    gap = abs(losses["ours"] / losses["theirs"] - 1)
    yield "loss beside CRFsuite's", "{:.1e} ({ours:.2f}, {theirs:.2f})".format(gap, **losses), "≤ 1e-4", gap <= 1e-4


def perceptron(path, corpus):
    """The first epochs, which have the most updates; each side's making of features is included."""
    from nltk.tag.perceptron import PerceptronTagger

    pairs = [list(zip(sentence.words, sentence.tags, strict=True)) for sentence in corpus.sentences]

    def ours():
        training = setup(problem("crf", train_file=path), [])
        list(PerceptronTraining(training.task, training.start, averaged=True, seed=0).run(EPOCHS))

    times = race(ours, lambda: PerceptronTagger(load=False).train(list(pairs), nr_iter=EPOCHS), rounds=3)
    yield speed_row("perceptron epoch, NLTK's", *(time / EPOCHS for time in times), goal=3)


def accuracy_row(what, posed, goal):
    accuracy = solve(posed, "evaluate").solution.result["accuracy"]
    return f"accuracy, {what}", f"{accuracy:.2%}", f"≥ {goal:.1%}", accuracy >= goal


def measure(data):
    train, test = (data / "tagged" / f"en_ewt-{part}.conllu" for part in ("dev", "test"))
    corpus = read_tagged(Block(train.read_text(encoding="utf-8")))
    yield from crf(train, corpus)
    yield from perceptron(train, corpus)
    for trainer, goal in (("gradient", 0.912), ("perceptron", 0.907)):
        yield accuracy_row(
            f"en_ewt, {trainer}", problem("crf", train_file=train, test_file=test, trainer=trainer), goal
        )
    lines = (data / "classify" / "sms-spam.tsv").read_text(encoding="utf-8").rstrip("\n").split("\n")
    yield accuracy_row("SMS spam", problem("linear", train=lines[:-1000], test=lines[-1000:]), 0.983)
