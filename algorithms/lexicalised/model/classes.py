"""Classes of head words: words of one tag that head like rules and depend in like places, by k-means."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.language import tr
from algorithms.lexicalised.model.headed_tree import TOP, HeadedTree
from algorithms.progress import report

_ROUNDS = 15
_WORDS_PER_CLASS = 3
"""A tag gets at most one class for every so many words."""
_PHRASAL_WEIGHT = 2
"""Heading a phrasal rule tells more about a word than its tag does."""


def _clusters(features: Sequence[Counter[Hashable]], most: int) -> Ints:
    """The cluster of each word. The words are given by their features, from the most frequent word on.

    A word's vector has the roots of its relative frequencies. So the dot product of two words is 1 only if they behave
    the same. The first centres are frequent words that are far apart.
    """
    from scipy.sparse import csr_array

    numbers: dict[Hashable, int] = {}
    columns = []
    shares = []
    for counts in features:
        total = counts.total()
        for feature, count in counts.items():
            columns.append(numbers.setdefault(feature, len(numbers)))
            shares.append(count / total)
    row_starts = np.cumsum([0, *map(len, features)])
    vectors = csr_array((np.sqrt(shares), columns, row_starts), shape=(len(features), len(numbers)))

    k = max(1, min(most, len(features) // _WORDS_PER_CLASS))
    frequent = vectors[: 3 * k + 5]
    chosen = [0]
    while len(chosen) < k:
        closeness = (frequent @ vectors[chosen].T).toarray().max(axis=1)
        chosen.append(int(closeness.argmin()))
    centres = vectors[chosen].toarray()
    for _ in range(_ROUNDS):
        clusters: Ints = (vectors @ centres.T).argmax(axis=1)
        centres = (clusters == np.arange(k)[:, None]).astype(float) @ vectors
        centres /= np.maximum(np.linalg.norm(centres, axis=1, keepdims=True), 1e-12)
    return clusters


class Classes:
    """class(h) for every word. A class is named like [N2], and that of a tag's rare words like [N]."""

    def __init__(self, trees: Sequence[HeadedTree], most: int, least_count: int, guess: Callable[[str], str]) -> None:
        """A tag gets at most `most` classes. `guess` gives the tag of an unseen word.

        A word that is seen fewer than `least_count` times has too little to go by, and joins the rare words of its tag.
        """
        self._guess = guess
        features, tags = _observe(trees)
        self.counts = Counter({word: counts.total() for word, counts in tags.items()})
        self._class_of = {TOP: TOP}
        frequent_words = defaultdict(list)
        for word, count in self.counts.most_common():
            [(tag, _)] = tags[word].most_common(1)
            self._class_of[word] = f"[{tag}]"
            if count >= least_count:
                frequent_words[tag].append(word)

        self.members: dict[str, list[str]] = {}
        for done, (tag, words) in enumerate(frequent_words.items()):
            report(tr("Clustering the heads"), done, len(frequent_words))
            clusters = _clusters([features[word] for word in words], most).tolist()
            numbers = {cluster: number for number, cluster in enumerate(dict.fromkeys(clusters), 1)}
            for word, cluster in zip(words, clusters, strict=True):
                name = f"[{tag}{numbers[cluster]}]"
                self._class_of[word] = name
                self.members.setdefault(name, []).append(word)

    def of(self, word: str) -> str:
        return self._class_of.get(word) or f"[{self._guess(word)}]"


def _observe(trees: Sequence[HeadedTree]) -> tuple[dict[str, Counter[Hashable]], dict[str, Counter[str]]]:
    """For each word, count its features, which are what it heads and where it depends, and count its tags."""
    features: defaultdict[str, Counter[Hashable]] = defaultdict(Counter)
    tags: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for tree in trees:
        for place, (rule, head) in enumerate(zip(tree.tree.rules, tree.heads, strict=True)):
            if rule.word is None:
                features[head][rule] += _PHRASAL_WEIGHT
            else:
                features[head][rule.left] += 1
            if tree.head_daughter(place) is None:
                tags[head][rule.left] += 1
            if tree.is_dependent(place):
                features[head][rule.left, tree.parent_label(place)] += 1
    return features, tags
