"""Classes of head words: words of one tag that head like rules and depend in like places, by k-means."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.language import tr
from algorithms.lexicalised.heads import TOP, Headed
from algorithms.progress import report

_ROUNDS, _SMALLEST_CLASS = 15, 3


def _clusters(features: Sequence[Counter[Hashable]], most: int) -> Ints:
    """Of words from the most frequent. With the roots of their relative frequencies as vectors, the dot product of
    two words is 1 only if they behave the same. The first centres are frequent words that are far apart."""
    from scipy.sparse import csr_array

    numbers: dict[Hashable, int] = {}
    columns = [numbers.setdefault(feature, len(numbers)) for own in features for feature in own]
    values = np.sqrt([count / total for own in features for total in [own.total()] for count in own.values()])
    vectors = csr_array((values, columns, np.cumsum([0, *map(len, features)])), shape=(len(features), len(numbers)))
    count, chosen = max(1, min(most, len(features) // _SMALLEST_CLASS)), [0]
    while len(chosen) < count:
        chosen.append(int((vectors[: 3 * count + 5] @ vectors[chosen].T).toarray().max(axis=1).argmin()))
    centres = vectors[chosen].toarray()
    for _ in range(_ROUNDS):
        members: Ints = (vectors @ centres.T).argmax(axis=1)
        centres = (members == np.arange(count)[:, None]).astype(float) @ vectors
        centres /= np.maximum(np.linalg.norm(centres, axis=1, keepdims=True), 1e-12)
    return members


class Classes:
    def __init__(self, trees: Sequence[Headed], most: int, least: int, guess: Callable[[str], str]) -> None:
        """A word seen fewer than `least` times has too little to go by, and joins the rare words of its tag.
        `guess` gives the tag of an unseen one."""
        features: defaultdict[str, Counter[Hashable]] = defaultdict(Counter)
        tags: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for tree in trees:
            for place, (rule, head) in enumerate(zip(tree.tree.rules, tree.heads, strict=True)):
                features[head][rule if rule.word is None else rule.left] += 2 * (rule.word is None) or 1
                if tree.daughters[place][tree.head_places[place]] is None:
                    tags[head][rule.left] += 1
                if tree.is_dependent(place):
                    features[head][rule.left, tree.parent_label(place)] += 1
        self.counts = Counter({word: own.total() for word, own in tags.items()})
        self._of, self._guess, groups = {TOP: TOP}, guess, defaultdict[str, list[str]](list)
        for word, count in self.counts.most_common():
            tag = tags[word].most_common(1)[0][0]
            self._of[word] = f"[{tag}]"
            groups[tag] += [word] * (count >= least)
        self.members: dict[str, list[str]] = {}
        for done, (tag, words) in enumerate((tag, words) for tag, words in groups.items() if words):
            report(tr("Clustering the heads"), done, len(groups))
            numbers: dict[int, int] = {}
            for word, cluster in zip(words, _clusters([features[word] for word in words], most).tolist(), strict=True):
                self._of[word] = name = f"[{tag}{numbers.setdefault(cluster, len(numbers) + 1)}]"
                self.members.setdefault(name, []).append(word)

    def of(self, word: str) -> str:
        return self._of.get(word) or f"[{self._guess(word)}]"
