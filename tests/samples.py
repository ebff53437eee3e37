"""Models and texts that several tests use, and answers by plain enumeration to check against."""

import itertools
import random
from dataclasses import dataclass
from fractions import Fraction

from algorithms.catalogue import parse, solve
from algorithms.problems.source import Source

FORTY_WORDS = (
    "The committee said on Tuesday that it would not approve the new budget until the mayor , who has been "
    "travelling abroad since March , explains why spending on roads and schools has doubled in less than three years ."
)


def solved(text, algorithm=None, **overrides):
    return solve(parse(Source(text, "test.toml"), overrides), algorithm)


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
