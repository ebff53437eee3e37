"""Models and texts that several tests use, and answers by plain enumeration to check against."""

import itertools
import random
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache

import pytest

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_names, lesson_source
from algorithms.engines.arrays import INFINITE
from algorithms.engines.em import NEGLIGIBLE
from algorithms.problems.source import Source
from algorithms.steps.calculation import choice_of, evaluate
from algorithms.steps.expressions import Operator, Over, leaves
from algorithms.steps.values import log_of

FORTY_WORDS = (
    "The committee said on Tuesday that it would not approve the new budget until the mayor , who has been "
    "travelling abroad since March , explains why spending on roads and schools has doubled in less than three years ."
)

TELESCOPE = """
kind = "pcfg"
input = "I saw the man with the telescope in the park on Monday"
grammar = '''
S  -> NP VP [1]
VP -> V NP [0.6] | VP PP [0.4]
NP -> NP PP [0.25] | D N [0.5] | 'I' [0.15] | 'Monday' [0.1]
PP -> P NP [1]
D  -> 'the' [1]
N  -> 'man' [0.4] | 'telescope' [0.3] | 'park' [0.3]
V  -> 'saw' [1]
P  -> 'with' [0.4] | 'in' [0.3] | 'on' [0.3]
'''
"""


def solved(text, algorithm=None, /, **overrides):
    return solve(parse(Source(text, "test.toml"), overrides), algorithm)


def pcfg_text(grammar, words="a", extra=""):
    """The grammar begins in line 4."""
    return f"kind = 'pcfg'\ninput = '{words}'\ngrammar = '''\n{grammar}\n'''\n{extra}"


def hmm_text(transitions, emissions, words="a", extra=""):
    """The transitions begin in line 4."""
    tables = f"transitions = '''\n{transitions}\n'''\nemissions = '''\n{emissions}\n'''"
    return f"kind = 'hmm'\ninput = '{words}'\n{tables}\n{extra}"


@dataclass
class RandomHmm:
    """A model with zeros and ties, in exact fractions. It shares no code with the product."""

    order: int
    tags: list
    has_end: bool
    transitions: dict
    emissions: dict
    words: list

    @classmethod
    def from_seed(cls, seed, weights=(0, 1, 1, 1, 2, 2)):
        rng = random.Random(seed)
        order, tags, has_end = 1 + seed % 3, ["A", "B", "C"][: rng.randint(2, 3)], rng.random() < 0.6

        def distribution(outcomes):
            drawn = [rng.choice(weights) for _ in outcomes]
            drawn[0] += not any(drawn)
            return {outcome: Fraction(weight, sum(drawn)) for outcome, weight in zip(outcomes, drawn, strict=True)}

        contexts = [
            ("<s>",) * (order - n) + rest for n in range(order + 1) for rest in itertools.product(tags, repeat=n)
        ]
        transitions = {context: distribution(tags + ["</s>"] * has_end) for context in contexts}
        emissions = {tag: distribution(["x", "y", "z"]) for tag in tags}
        return cls(order, tags, has_end, transitions, emissions, rng.choices("xyz", k=rng.randint(1, 5)))

    @property
    def text(self):
        transitions = (f"p({t} | {' '.join(c)}) = {p}" for c, row in self.transitions.items() for t, p in row.items())
        emissions = (f"p({word} | {tag}) = {p}" for tag, row in self.emissions.items() for word, p in row.items())
        return hmm_text("\n".join(transitions), "\n".join(emissions), " ".join(self.words))

    def joint(self, words=None):
        """p(tags, words) of every tag sequence."""
        words, found = words or self.words, {}
        for tags in itertools.product(self.tags, repeat=len(words)):
            padded, p = ("<s>",) * self.order + tags + ("</s>",) * self.has_end, Fraction(1)
            for i in range(self.order, len(padded)):
                p *= self.transitions[padded[i - self.order : i]][padded[i]]
            for word, tag in zip(words, tags, strict=True):
                p *= self.emissions[tag][word]
            found[tags] = p
        return found


@cache
def every_lesson_run():
    """Each lesson with each algorithm that it has the data for."""
    problems = {name: parse(lesson_source(name)) for name in sorted(lesson_names())}
    return [(name, each.name) for name, p in problems.items() for each in p.kind.algorithms if p.offers(each)]


def assert_same_value(got, wanted, floor=0):
    if isinstance(wanted, tuple):
        assert set(got) == set(wanted)
    elif got != wanted:
        assert abs(got - wanted) <= abs(wanted) * Decimal("1e-9") + floor


def assert_explained(run, indices=None, depth=1):
    """Each step's expression gives the kernel's value, and each number in it is the one that its own step gave."""
    for index in range(len(run)) if indices is None else indices:
        whole = run[index]
        for step in whole.equations:
            assert run.find(step.quantity) == index
            assert_evaluates(step, run)
            for ref in itertools.islice(leaves(step.expression), 12):
                if origin := run.origin(ref.quantity):
                    assert origin[0] is not run or origin[1] < index + bool(whole.system)
                    assert_is_given(ref, origin[0][origin[1]])
        if depth and whole.opens and index % 5 == (len(run) > 1):
            inner = run.explain(whole.opens)
            assert_explained(inner, range(0, len(inner), 1 + len(inner) // 150), depth - 1)


def cancelling(step):
    """Numbers that may be negative can cancel, and then leave only an absolute precision."""
    signed = any(ref.number < 0 for ref in leaves(step.expression) if isinstance(ref.value, Decimal))
    return Decimal("1e-12") * (
        signed or step.quantity.symbol.name in ("gradient", "weight", "expected", "loss", "node_loss")
    )


def assert_evaluates(step, run):
    is_count = step.quantity.symbol.name.endswith("count") and step.value == 0
    assert_same_value(evaluate(step.expression), step.value, Decimal(NEGLIGIBLE) * is_count + cancelling(step))
    assert 0 <= run.lit_line(step) < len(run.pseudocode)
    if step.choice and isinstance(step.expression, Over):
        assert_same_value(choice_of(step.expression), step.choice.value)
    if isinstance(step.expression, Over) and step.expression.operator is not Operator.UNION:
        terms = [
            (float if step.expression.signed else log_of)(evaluate(term.expression)) for term in step.expression.terms
        ]
        assert terms == pytest.approx([min(score, INFINITE) for score in step.expression.scores], abs=1e-8)


def assert_is_given(ref, source):
    if ref.quantity.symbol.name == "chosen":  # Viterbi-EM's γ is 1 only for a tag that the path has.
        assert not ref.value or ref.quantity.index[-1] in source.value
    else:
        assert_same_value(ref.value, (source.giving(ref.quantity) or source).value, cancelling(source))


def seven_tags_text(has_end=False):
    """A model of seven tags with no zeros, and a sentence of eight words."""
    tags = ["DET", "ADJ", "NOUN", "VERB", "AUX", "PRON", "ADP"]
    words = ["the", "old", "man", "can", "book", "flights", "that", "land"]
    chance = random.Random(7)

    def table(rows, columns):
        lines = [" ".join(columns)]
        for row in rows:
            weights = [chance.choice([1, 2, 3, 5, 20, 60]) for _ in columns]
            lines.append(" ".join([row, *(f"{weight}/{sum(weights)}" for weight in weights)]))
        return "\n".join(lines)

    transitions = table(["<s>", *tags], [*tags, "</s>"] if has_end else tags)
    return hmm_text(transitions, table(tags, words), " ".join(words))


def janet_text():
    """The tables of Jurafsky and Martin for "Janet will back the bill", whose rows do not sum to 1."""
    transitions = """NNP MD VB JJ NN RB DT
<s> 0.2767 0.0006 0.0031 0.0453 0.0449 0.0510 0.2026
NNP 0.3777 0.0110 0.0009 0.0084 0.0584 0.0090 0.0025
MD 0.0008 0.0002 0.7968 0.0005 0.0008 0.1698 0.0041
VB 0.0322 0.0005 0.0050 0.0837 0.0615 0.0514 0.2231
JJ 0.0366 0.0004 0.0001 0.0733 0.4509 0.0036 0.0036
NN 0.0096 0.0176 0.0014 0.0086 0.1216 0.0177 0.0068
RB 0.0068 0.0102 0.1011 0.1012 0.0120 0.0728 0.0479
DT 0.1147 0.0021 0.0002 0.2157 0.4744 0.0102 0.0017"""
    emissions = """Janet will back the bill
NNP 0.000032 0 0 0.000048 0
MD 0 0.308431 0 0 0
VB 0 0.000028 0.000672 0 0.000028
JJ 0 0 0.000340 0 0
NN 0 0.000200 0.000223 0 0.002337
RB 0 0 0.010446 0 0
DT 0 0 0 0.506099 0"""
    return hmm_text(transitions, emissions, "Janet will back the bill")
