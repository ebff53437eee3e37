"""Edits to a typed HMM that keep its two tables in step."""

from algorithms.hmm.models.model import TAG, WORD
from algorithms.hmm.models.typed import TypedHmm, padded
from algorithms.language import mark
from algorithms.problems.editing.table_editor import TableEditor
from algorithms.problems.problem import Problem
from algorithms.steps.quantities import END
from algorithms.steps.tables import Edits, Entry, Label, Noun

_NOUNS = (
    Noun(TAG, mark("Add a tag"), mark("Rename the tag {name}"), mark("Remove the tag {name}")),
    Noun(WORD, mark("Add a word"), mark("Rename the word {name}"), mark("Remove the word {name}")),
)


class HmmEditor(TableEditor):
    """A tag that is added, renamed or removed is so in both tables."""

    def __init__(self, problem: Problem, typed: TypedHmm) -> None:
        tables = {"transitions": typed.transitions, "emissions": typed.emissions}
        super().__init__(problem, tables, _NOUNS, {"transitions": (TAG, TAG), "emissions": (TAG, WORD)})
        self._model = typed.model
        self._typed_as = {padded(context, typed.model.order): context for context in typed.transitions.givens}

    @property
    def normalised(self) -> bool:
        givens = (given for table in self.tables.values() for given in table.unnormalised())
        return not any(map(self._must_sum_to_one, givens))

    def _must_sum_to_one(self, given: Label) -> bool:
        """A row for the end symbol need not, and nor need the emissions of the start symbol."""
        return given[-1] in self._model.tags or (given in self._typed_as and END not in given)

    def add(self, noun: str, name: str) -> Edits:
        """A new tag or word gets some empty cells, so that it has a place in the tables."""
        name = self.new_name(noun, name)
        model = self._model
        if noun == WORD:
            return self.put("emissions", {((model.tags[0],), name): ""})
        start = model.contexts[0]
        return {
            **self.put("transitions", {(start, name): "", ((*start[1:], name), name): ""}),
            **self.put("emissions", {((name,), next(iter(model.words))): ""}),
        }

    def typed_entry(self, key: str, entry: Entry) -> Entry:
        if key != "transitions":
            return entry
        context, tag = entry
        return self._typed_as.get(context, context), tag

    def names(self, noun: str) -> list[str]:
        return list(self._model.tags if noun == TAG else self._model.words)
