"""The confusion matrix: how often each gold tag was given each tag."""

import numpy as np

from algorithms.hmm.evaluation.counts import CONFUSION
from algorithms.hmm.evaluation.scoring import Evaluation
from algorithms.language import tr
from algorithms.scenes.tables import HeatMap
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.tables import Entry, Table


class ConfusionMatrix:
    """Its rows are the gold tags and its columns the tagger's, so that the mistakes lie off the diagonal."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._test = evaluation.test
        self._counts = evaluation.confusion
        self._mistakes = self._counts - np.diag(self._counts.diagonal())

    def cell(self, gold: str, given: str) -> Ref:
        """How many tokens with one gold tag were given one tag."""
        numbers = self._test.numbers
        return Ref.exactly(CONFUSION(gold, given), int(self._counts[numbers[gold], numbers[given]]))

    def commonest_mistakes(self, most: int) -> list[Ref]:
        """The largest cells off the diagonal."""
        labels = self._test.labels
        cells = []
        for place in np.argsort(-self._mistakes.ravel(), kind="stable")[:most].tolist():
            gold, given = divmod(place, len(labels))
            if self._mistakes[gold, given]:
                cells.append(self.cell(labels[gold], labels[given]))
        return cells

    def heat_map(self) -> HeatMap:
        """The tags that occur, with those that have the most mistakes first."""
        mistakes_of_tag = self._mistakes.sum(axis=0) + self._mistakes.sum(axis=1)
        occurs = self._counts.sum(axis=0) + self._counts.sum(axis=1) > 0
        order = [tag for tag in np.argsort(-mistakes_of_tag, kind="stable").tolist() if occurs[tag]]
        names = [self._test.labels[tag] for tag in order]
        table = Table(
            title=tr("Confusion matrix"),
            legend=tr("rows: gold tag; columns: the tagger's"),
            role=Role.EARLIER,
            rows=[(name,) for name in names],
            columns=names,
            ref=lambda row, given: self.cell(row[0], given),
            entry=_entry_of,
        )
        shades = np.log1p(self._counts[np.ix_(order, order)]) / np.log1p(self._mistakes.max(initial=1))
        return HeatMap(table, np.minimum(shades, 1), mistakes=True)


def _entry_of(quantity: Quantity) -> Entry | None:
    if quantity.symbol != CONFUSION:
        return None
    return (str(quantity.arguments[0]),), str(quantity.arguments[1])
