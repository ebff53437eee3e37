"""Algorithms as students get them wrong. They share no code with the product.

Each gives its numbers by their names. It makes its slip everywhere, or only in the step that is named by `at`.
"""

import functools
import itertools
import math
import random
from collections import Counter

from tests.samples import hmm_text, pcfg_text


def shares(rng, names):
    weights = [rng.randint(1, 30) for _ in names]
    return {name: weight / sum(weights) for name, weight in zip(names, weights, strict=True)}


class Hmm:
    VITERBI = (
        "sum-for-max",
        "wrong-predecessor",
        "missing-emission",
        "missing-transition",
        "missing-end",
        "transposed",
    )
    FORWARD = ("max-for-sum", "missing-term", "extra-emission", "not-normalised", *VITERBI[2:])

    def __init__(self, seed):
        rng = random.Random(seed)
        self.tags = "ABCD"[: rng.randint(2, 4)]
        self.words = rng.choices("xyz", k=rng.randint(2, 4))
        self.a = {tag: shares(rng, [*self.tags, "</s>"]) for tag in ("<s>", *self.tags)}
        self.b = {tag: shares(rng, "xyz") for tag in self.tags}
        self.columns = [["<s>"], *[self.tags] * len(self.words), ["</s>"]]
        blocks = (
            "\n".join(f"p({o} | {g}) = {p}" for g in table for o, p in table[g].items()) for table in (self.a, self.b)
        )
        self.text = hmm_text(*blocks, " ".join(self.words))

    def edge(self, before, tag, i, slip):
        a = self.a[before][tag]
        b = 1 if tag == "</s>" else self.b[tag][self.words[i - 1]]
        if slip == "transposed" and before in self.tags and tag in self.tags:
            a = self.a[tag][before]
        if slip == "missing-transition" or (slip == "missing-end" and tag == "</s>"):
            a = 1
        return a * b ** {"missing-emission": 0, "extra-emission": 2}.get(slip, 1)

    def left_to_right(self, name, slip, at):
        values = {("<s>", 0): 1}
        for i, column in enumerate(self.columns[1:], 1):
            for tag in column:
                here = slip if at in (None, f"{name}({tag},{i})") else None
                terms = {t: values[t, i - 1] * self.edge(t, tag, i, here) for t in self.columns[i - 1]}
                if here == "wrong-predecessor":
                    values[tag, i] = min(terms.values()) if at else terms[max(terms, key=lambda t: values[t, i - 1])]
                elif here == "missing-term" and at and len(terms) > 1:
                    values[tag, i] = sum([*terms.values()][1:])
                else:
                    adds = (name == "alpha") != (here in ("sum-for-max", "max-for-sum"))
                    values[tag, i] = (sum if adds else max)(terms.values())
        return values

    def viterbi(self, slip=None, at=None):
        return {f"delta({t},{i})": value for (t, i), value in self.left_to_right("delta", slip, at).items() if i}

    def forward_backward(self, slip=None, at=None):
        alpha = self.left_to_right("alpha", slip, at)
        last = len(self.columns) - 1
        beta = {("</s>", last): 1}
        for i in range(last - 1, 0, -1):
            for tag in self.tags:
                here = slip if at in (None, f"beta({tag},{i})") else None
                edge = None if here == "extra-emission" and at else here
                terms = [self.edge(tag, t, i + 1, edge) * beta[t, i + 1] for t in self.columns[i + 1]]
                terms = terms[:-1] if here == "missing-term" and at and len(terms) > 1 else terms
                beta[tag, i] = (max if here == "max-for-sum" else sum)(terms)
                beta[tag, i] *= self.b[tag][self.words[i - 1]] if edge != here else 1
        values = {f"alpha({t},{i})": value for (t, i), value in alpha.items() if i}
        for (tag, i), value in beta.items():
            if i < last:
                here = slip if at in (None, f"gamma({tag},{i})") else None
                gamma = alpha[tag, i] * value / (1 if here == "not-normalised" else alpha["</s>", last])
                again = self.b[tag][self.words[i - 1]] if here == "extra-emission" and at else 1
                values |= {f"beta({tag},{i})": value, f"gamma({tag},{i})": gamma * again}
        return values


class Pcfg:
    SLIPS = ("missing-rule", "inside-for-outside", "max-for-sum", "not-normalised")

    def __init__(self, seed):
        rng = random.Random(seed)
        self.n = rng.randint(3, 4)
        self.p = shares(rng, [("S", "S"), ("S", "X"), "a"])
        rules = [f"S -> {' '.join(right)} [{p}]" for right, p in self.p.items()]
        self.text = pcfg_text("\n".join([*rules, "X -> a [1]"]), "a " * self.n)

    def inside_outside(self, slip=None, at=None):
        def slip_in(name):
            return slip if at in (None, name) else None

        def splits(i, k):
            return [(right, j) for j in range(i + 1, k) for right in ("S", "X") if right == "S" or k - j == 1]

        def combined(terms, slip):
            return (max if slip == "max-for-sum" else sum)(terms)

        def rule(right, slip):
            return 1 if slip == "missing-rule" else self.p["S", right]

        @functools.cache
        def inside(label, i, k):
            if k - i == 1:
                return self.p["a"] if label == "S" else 1
            here = slip_in(f"alpha(S,{i},{k})")
            return combined([rule(r, here) * inside("S", i, j) * inside(r, j, k) for r, j in splits(i, k)], here)

        @functools.cache
        def outside(i, k):
            if (i, k) == (0, self.n):
                return 1
            here = slip_in(f"beta(S,{i},{k})")
            above = functools.partial(inside, "S") if here == "inside-for-outside" and at else outside
            terms = [above(h, k) * rule("S", here) * inside("S", h, i) for h in range(i)]
            for end in range(k + 1, self.n + 1):
                terms += [above(i, end) * rule(r, here) * inside(r, k, end) for r, j in splits(i, end) if j == k]
            return combined(terms, here)

        values = {}
        for i, k in itertools.combinations(range(self.n + 1), 2):
            total = 1 if slip_in(f"gamma(S,{i},{k})") == "not-normalised" else inside("S", 0, self.n)
            values[f"alpha(S,{i},{k})"] = inside("S", i, k)
            values[f"beta(S,{i},{k})"] = outside(i, k)
            values[f"gamma(S,{i},{k})"] = inside("S", i, k) * outside(i, k) / total
        return values


class Bigrams:
    SLIPS = ("missing-discount", "missing-backoff", "tokens-for-types")

    def __init__(self, seed):
        rng = random.Random(seed)
        pairs = [("a", "a"), ("b", "b"), ("c", "c"), *rng.sample([*itertools.permutations("abc", 2)], 4)]
        self.f = Counter(dict(zip(pairs, [1, 2, *rng.choices(range(1, 7), k=5)], strict=True)))
        counts = "\n".join(f"f({a} {b}) = {n}" for (a, b), n in self.f.items())
        self.text = f"kind = 'ngram'\nalgorithm = 'estimate'\nsmoothing = 'kneser-ney'\ncounts = '''\n{counts}'''"

    def estimate(self, slip=None, at=None):
        times = Counter(self.f.values())
        values = {}
        delta = times[1] / (times[1] + 2 * times[2])
        weight = (lambda n: n) if slip == "tokens-for-types" and not at else bool
        lower = Counter({w: sum(weight(self.f[c, w]) for c in "abc") for w in "abc"})
        for c in "abc":
            total = sum(self.f[c, w] for w in "abc")
            name = f"backoff({c})"
            tokens = slip == "tokens-for-types" and at in (None, name)
            values[name] = alpha = delta * (total if tokens else sum(bool(self.f[c, w]) for w in "abc")) / total
            for w in "abc":
                here = slip if at in (None, f"p({w}|{c})") else None
                share = max(self.f[c, w] - delta * (here != "missing-discount"), 0) / total
                values[f"p({w}|{c})"] = share + (1 if here == "missing-backoff" else alpha) * lower[w] / lower.total()
        return values


class Source:
    SLIPS = ("wrong-log-base", "wrong-sign")

    def __init__(self, seed):
        rng = random.Random(seed)
        self.p = shares(rng, "abcd")
        self.log = rng.choice([math.log, math.log10])
        self.text = "kind = 'distribution'\np = '''\n" + "\n".join(f"p({x}) = {p}" for x, p in self.p.items()) + "'''"

    def entropy(self, slip=None, at=None):
        log = self.log if slip == "wrong-log-base" else math.log2
        sign = 1 if slip == "wrong-sign" else -1
        values = {f"information({x})": sign * log(p) for x, p in self.p.items()}
        return values | {"entropy(p)": sum(p * sign * log(p) for p in self.p.values())}


class Update:
    SLIPS = ("wrong-sign",)

    def __init__(self, seed):
        rng = random.Random(seed)
        self.x, self.theta = ({name: rng.randint(1, 40) / 10 for name in ("u", "v")} for _ in range(2))
        weights = "\\n".join(f"{n} = {-w}" for n, w in self.theta.items())
        features = "u:{u} v:{v}".format(**self.x)
        keys = "kind = 'linear'\niterations = 1\naveraged = false\nshuffle = false"
        self.text = f'{keys}\nweights = "{weights}"\ntrain = "+ {features}\\n- u:-1 v:-1"'

    def perceptron(self, slip=None, at=None):
        return {f"weight(1,{name})": -w + self.x[name] * (-1 if slip else 1) for name, w in self.theta.items()}


CASES = [
    (Hmm, "viterbi", Hmm.VITERBI),
    (Hmm, "forward-backward", Hmm.FORWARD),
    (Pcfg, "inside-outside", Pcfg.SLIPS),
    (Bigrams, "estimate", Bigrams.SLIPS),
    (Source, "entropy", Source.SLIPS),
    (Update, "perceptron", Update.SLIPS),
]
