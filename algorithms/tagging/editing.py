"""Edits to a typed HMM that keep its two tables in step."""

from collections.abc import Mapping, Sequence

from algorithms.language import mark, tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import ProblemError
from algorithms.problems.numbers import parse_probability
from algorithms.problems.problem import Problem
from algorithms.problems.source import FILE
from algorithms.problems.table_edits import Relabel, normalised, relabelled, with_cells
from algorithms.steps.quantities import END, START
from algorithms.steps.tables import Edits, Entry, Label, Noun
from algorithms.tagging.hmm import TAG, WORD
from algorithms.tagging.typed import TypedHmm, padded


class HmmEditor:
    nouns: Sequence[Noun] = (
        Noun(TAG, mark("Add a tag"), mark("Rename the tag {name}"), mark("Remove the tag {name}")),
        Noun(WORD, mark("Add a word"), mark("Rename the word {name}"), mark("Remove the word {name}")),
    )

    def __init__(self, problem: Problem, typed: TypedHmm) -> None:
        self._problem, self._model = problem, typed.model
        self._tables = {"transitions": typed.transitions, "emissions": typed.emissions}
        self._typed_as = {padded(context, typed.model.order): context for context in typed.transitions.givens}

    @property
    def normalised(self) -> bool:
        givens = (given for table in self._tables.values() for given in table.unnormalised())
        return not any(
            given[-1] in self._model.tags or (given in self._typed_as and END not in given) for given in givens
        )

    @property
    def verdict(self) -> str:
        return tr("Every row sums to 1.") if self.normalised else tr("A row does not sum to 1.")

    def spelling(self, key: str, entry: Entry) -> str:
        cell = self._tables[key].cells.get(self._entry(key, entry))
        return cell.spelling if cell and cell.value else ""

    def put(self, key: str, cells: Mapping[Entry, str]) -> Edits:
        try:
            for spelling in cells.values():
                parse_probability(spelling)
        except ValueError as error:
            raise ProblemError(str(error)) from None
        spellings = {self._entry(key, entry): "".join(spelling.split()) for entry, spelling in cells.items()}
        return self._checked({key: with_cells(self._tables[key], spellings)})

    def add(self, noun: str, name: str) -> Edits:
        name, model = self._new(noun, name), self._model
        if noun == WORD:
            return self.put("emissions", {((model.tags[0],), name): ""})
        start = model.contexts[0]
        return {
            **self.put("transitions", {(start, name): "", ((*start[1:], name), name): ""}),
            **self.put("emissions", {((name,), next(iter(model.words))): ""}),
        }

    def rename(self, noun: str, name: str, new: str) -> Edits:
        new = self._new(noun, new)
        return self._relabel(noun, lambda label: tuple(new if symbol == name else symbol for symbol in label))

    def remove(self, noun: str, name: str) -> Edits:
        if len(self._names(noun)) == 1:
            raise ProblemError(tr("“{name}” is the last of its kind, and a model needs one.", name=name))
        return self._relabel(noun, lambda label: None if name in label else label)

    def normalise(self) -> Edits:
        texts = {key: normalised(table) for key, table in self._tables.items()}
        if not (edits := {key: text for key, text in texts.items() if text != self._tables[key].block.text}):
            raise ProblemError(tr("A row of zeros cannot be normalised. Type some numbers into it."))
        return self._checked(edits)

    def _entry(self, key: str, entry: Entry) -> Entry:
        return (self._typed_as.get(entry[0], entry[0]), entry[1]) if key == "transitions" else entry

    def _names(self, noun: str) -> Sequence[str]:
        return self._model.tags if noun == TAG else list(self._model.words)

    def _new(self, noun: str, name: str) -> str:
        name = nfc(name.strip())
        if len(name.split()) != 1:
            raise ProblemError(tr("A name is one word, with no spaces in it."))
        if name in (*self._names(noun), START, END):
            raise ProblemError(tr("The model already has “{name}”.", name=name))
        return name

    def _relabel(self, noun: str, change: Relabel) -> Edits:
        def same(label: Label) -> Label:
            return label

        transitions, emissions = self._tables.values()
        if noun == WORD:
            return self._checked({"emissions": relabelled(emissions, same, change)})
        return self._checked(
            {"transitions": relabelled(transitions, change, change), "emissions": relabelled(emissions, change, same)}
        )

    def _checked(self, edits: Edits) -> Edits:
        for key in edits:
            if path := self._problem.values.get(key + FILE):
                raise ProblemError(tr("This table is kept in the file “{path}”. Change it there.", path=path))
        return edits
