"""The fields of a typed HMM: its tags, the sentence, the end symbol, and the two tables that follow them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from algorithms.forms.blocks import fault_in, is_chosen, is_shown, text_of
from algorithms.forms.faults import by_line
from algorithms.forms.fields import Field, Form, GridField, OptionField, TextField
from algorithms.forms.key_fields import checked, key_field
from algorithms.forms.labels import lack_of
from algorithms.forms.names import Change, Names
from algorithms.forms.renaming import renamed_in_tagging
from algorithms.forms.sentence import (
    can_use,
    first_sentence,
    following_sentence,
    input_words,
    refuse_to_remove,
    words_in,
)
from algorithms.forms.tables.grid_field import conditional_legend, sides_of, table_field
from algorithms.forms.tables.sheet import Sheet, merged
from algorithms.forms.tables.sums import verdict_on_each
from algorithms.forms.tables.table_block import MOST_CELLS, TableBlock
from algorithms.forms.tables.wrong_cells import MARKED
from algorithms.hmm.models.boundaries import labels_of
from algorithms.hmm.models.typed import padded
from algorithms.hmm.models.typed_tables import TypedTables, typed_tables
from algorithms.language import tr
from algorithms.problems.editing.previews import with_edits
from algorithms.problems.keys import Algorithm
from algorithms.problems.messages import ProblemError, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.symbols import NAMED_BOUNDARIES, quote
from algorithms.problems.readers.tables.tables import TypedTable
from algorithms.steps.quantities import END, START
from algorithms.steps.tables import Edits, Label

_TAGS = "tagset"
_TABLES = ("transitions", "emissions")
_VECTORS = ("start", "end")
_OTHER_MODELS = ("train", "lexicon", "states")


def hmm_form(problem: Problem, algorithm: Algorithm) -> Form | None:
    """The fields of the typed tables, unless the model comes from somewhere else."""
    has_tables = problem.has("transitions") or problem.has("emissions")
    has_other_model = any(is_chosen(problem, key) for key in _OTHER_MODELS)
    if not can_use(algorithm, "transitions") or (has_other_model and not has_tables):
        return None
    if not all(is_shown(problem, key) for key in (*_TABLES, *_VECTORS)):
        return _as_texts(problem)
    model = _TypedHmm(problem)
    if not model.has_grids:
        return _as_texts(problem)
    if can_use(algorithm, "lexicon") and model.is_empty:
        return None if has_other_model else _with_optional_tables(problem, model.form())
    return model.form()


def _with_optional_tables(problem: Problem, form: Form) -> Form:
    """EM needs no numbers to start from. The tags are enough, and so is a lexicon."""
    hint = tr("Leave both tables empty for a random start.")
    fields = [_with_hint(field, hint) if field.name == "transitions" else field for field in form.fields]
    missing = {name: request for name, request in form.missing.items() if name not in _TABLES}
    return Form([*fields, key_field(problem, "lexicon")], missing, form.further)


def _with_hint(field: Field, hint: str) -> Field:
    assert isinstance(field, GridField)
    return replace(field, verdict=hint, is_sound=True)


def _as_grids(problem: Problem) -> Edits:
    """The edits that turn arrays, and tables with their own names for start and end, into two plain grids."""
    try:
        tables = typed_tables(problem, [])
    except ProblemError:
        return {}
    is_unfinished = START in text_of(problem, "transitions") and not problem.has("emissions")
    if tables.is_plain or is_unfinished:
        return {}
    edits = tables.as_grids()
    for_transitions = {key: value for key, value in edits.items() if key != "emissions"}
    with suppress(ProblemError):
        if _plain_tables(with_edits(problem, for_transitions)).as_grids().get("emissions") == edits.get("emissions"):
            return for_transitions  # The emissions can stay as the user has typed them.
    return edits


def _plain_tables(problem: Problem) -> TypedTables:
    """The tables, if they can be changed in place."""
    tables = typed_tables(problem, [])
    if not tables.is_plain:
        raise ProblemError(tr("Write the start as ⟨s⟩ and the end as ⟨/s⟩."))
    return tables


def _read_transitions(problem: Problem) -> TypedTable:
    """The transitions alone, since the emissions may be empty or have faults of their own.

    A tag that is called E or “.” is taken for the end unless it emits a word, so each label is given one here.
    """
    labels = labels_of(typed_tables(with_edits(problem, {"emissions": None}), []).transitions)
    tags = [label for label in labels if label not in (START, END)] if START in labels else []
    emissions = "\n".join(f"p(word | {quote(tag)}) = 1" for tag in tags)
    return _plain_tables(with_edits(problem, {"emissions": emissions})).transitions


def _as_texts(problem: Problem) -> Form:
    """Tables that are large, in a file, or cannot be cut into cells are shown as they were typed."""
    keys = [*_TABLES, *filter(problem.has, _VECTORS)]
    can_be_read = all(is_shown(problem, key) for key in keys)
    fields = [key_field(problem, "input")]
    missing = {key: lack_of(problem, key) for key in keys if not problem.has(key)}
    for key in keys:
        field = key_field(problem, key)
        if can_be_read and isinstance(field, TextField):
            fault = fault_in(problem, key, lambda changed: typed_tables(changed, []))
            if fault and fault.line:
                field = replace(field, faults=by_line(fault))
        fields.append(field)
    return Form(fields, missing)


def _contexts(tags: Sequence[str], order: int) -> list[Label]:
    """All contexts of a model, beginning with those at the start of a sentence."""
    return [padded(last, order) for length in range(order + 1) for last in product(tags, repeat=length)]


class _TypedHmm:
    """The two tables of a problem as far as they are typed, and the edits that keep them in step."""

    def __init__(self, problem: Problem) -> None:
        as_grids = _as_grids(problem)
        problem = with_edits(problem, as_grids)
        self.problem = problem
        self.transitions = TableBlock(
            problem, "transitions", _read_transitions, side_key="transitions_given", along=as_grids
        )
        typed = self.transitions.sheet
        named = merged(typed.outcomes, *typed.givens)
        tags = [tag for tag in named if tag not in (START, END)]
        self.order: int = max(map(len, typed.givens), default=0) or problem["order"]
        self.has_end: bool = END in typed.outcomes if typed.outcomes else problem["end_symbol"]
        along = as_grids if "emissions" in as_grids else {}
        self.emissions = TableBlock(problem, "emissions", self._read_emissions, side_key="emissions_given", along=along)
        emitting = [tag for tag in merged(*self.emissions.sheet.givens) if tag not in NAMED_BOUNDARIES]
        self.tags = [tag for tag in merged(tags, emitting) if tag not in (START, END)]
        self.words = merged(self.emissions.sheet.outcomes, input_words(problem))

    def _read_emissions(self, problem: Problem) -> TypedTable:
        """The transitions only give the tags here, so their wrong cells do not matter."""
        transitions = text_of(problem, "transitions")
        if self.transitions.table and transitions == text_of(self.problem, "transitions"):
            transitions = self.transitions.table.block.text
        return _plain_tables(with_edits(problem, {"transitions": MARKED.sub("1", transitions)})).emissions

    @property
    def has_grids(self) -> bool:
        return self.transitions.is_grid and self.emissions.is_grid and self._fits(self.tags, self.order)

    @property
    def is_empty(self) -> bool:
        sheets = (self.transitions.sheet, self.emissions.sheet)
        return not any(sheet.filled_outcomes for sheet in sheets)

    def form(self) -> Form:
        transitions = self.transitions.sheet
        emissions = self.emissions.sheet
        filled_tags = transitions.filled_givens | transitions.filled_outcomes | emissions.filled_givens
        tags = Names(self.tags, self._change_tags, tr("Add a tag"), filled=filled_tags)
        words = Names(self.words, self._change_words, tr("Add a word"), filled=emissions.filled_outcomes)
        fields = [
            tags.field(_TAGS, tr("Tags"), "N V"),
            following_sentence(self.problem, words_in, words, self.emissions.without_empty),
            self._end_field(),
            self._transitions_field(tags),
            self._emissions_field(tags, words),
        ]
        return Form(fields, self._missing(), further=[self._order_field()])

    def _missing(self) -> dict[str, str]:
        if not self.tags:
            return {_TAGS: tr("Type the tags, with spaces between them.")}
        missing = {}
        if not any(set(context) == {START} for context, _ in self.transitions.sheet.cells):
            missing["transitions"] = tr("Fill in the transitions, beginning with those from ⟨s⟩.")
        filled = self.emissions.sheet.filled_outcomes
        unknown = [word for word in words_in(first_sentence(self.problem)) if word not in filled]
        if not filled:
            missing["emissions"] = tr("Fill in the emissions.")
        elif unknown:
            request = tr("Give “{word}” a probability for at least one tag.", word=excerpt(unknown[0]))
            missing["emissions"] = request + suggestion(unknown[0], filled)
        return missing

    @staticmethod
    def _fits(tags: Sequence[str], order: int) -> bool:
        cells: int = (len(tags) + 1) ** (order + 1)
        return cells <= MOST_CELLS

    def _refuse_if_large(self, tags: Sequence[str], order: int) -> None:
        if not self._fits(tags, order):
            raise ProblemError(tr("That would make a table of more than {limit:,} cells.", limit=MOST_CELLS))

    def _transitions_for(self, sheet: Sheet, tags: Sequence[str], order: int, has_end: bool) -> Sheet:
        """A sheet with a place for every transition between these tags, and for no other tag."""
        if not tags:
            return Sheet()
        kept = [context for context in sheet.givens if set(context) <= {*tags, START, END}]
        as_typed = {padded(context, order): context for context in kept}
        contexts = [as_typed.pop(context, context) for context in _contexts(tags, order)]
        outcomes = [*(name for name in sheet.outcomes if name == START), *tags]
        if has_end:
            outcomes.append(END)
        wanted = sheet.with_labels([*contexts, *as_typed.values()], outcomes)
        is_list = self.transitions.table is not None and self.transitions.table.grid is None
        if list(tags) == self.tags and not is_list:
            return wanted.in_order_of(sheet)
        return wanted

    def _emissions_for(self, sheet: Sheet, tags: Sequence[str], words: Sequence[str]) -> Sheet:
        """A sheet with a place for every word under every tag."""
        boundaries = [given for given in sheet.givens if given[0] in (*NAMED_BOUNDARIES, START, END)]
        wanted = sheet.with_labels([*((tag,) for tag in tags), *boundaries], words)
        if list(tags) == self.tags:
            return wanted.in_order_of(sheet)
        return wanted

    def _transitions_field(self, tags: Names) -> Field:
        sheet = self._transitions_for(self.transitions.sheet, self.tags, self.order, self.has_end)
        contexts = [context for context in sheet.givens if END not in context]
        closed = {
            (context, tag)
            for context, tag in product(sheet.givens, sheet.outcomes)
            if (END in context or tag == START) and (context, tag) not in sheet.cells
        }
        sides = sides_of(sheet, tags, tags)
        verdict = verdict_on_each(sheet, contexts)
        if self.has_end and not self.problem["end_transition"]:
            without_end = sheet.with_labels(outcomes=[tag for tag in sheet.outcomes if tag != END])
            verdict = verdict_on_each(without_end, contexts)
            text = tr("without ⟨/s⟩, {verdict}", verdict=verdict.text)
            verdict = verdict._replace(text=text) if verdict.text else verdict
        return table_field(self.transitions, sheet, sides, conditional_legend(sheet), verdict, closed)

    def _emissions_field(self, tags: Names, words: Names) -> Field:
        sheet = self._emissions_for(self.emissions.sheet, self.tags, self.words)
        verdict = verdict_on_each(sheet, [(tag,) for tag in self.tags], may_be_excerpt=True)
        return table_field(self.emissions, sheet, sides_of(sheet, tags, words), conditional_legend(sheet), verdict)

    def _end_field(self) -> Field:
        """The switch adds or removes the transitions to the end. If some are typed, they are only left out."""
        field = key_field(self.problem, "end_symbol")
        assert isinstance(field, OptionField)
        is_on = self.has_end and self.problem["end_transition"]

        def put(has_end: object) -> Edits:
            if bool(has_end) == is_on:
                return {}
            if not self.tags:
                return {**field.put(has_end), "end_transition": None}
            if END in self.transitions.sheet.filled_outcomes:
                return {"end_transition": None if has_end else False}
            sheet = self._transitions_for(self.transitions.sheet, self.tags, self.order, bool(has_end))
            return {**self.transitions.edits(sheet), "end_symbol": None, "end_transition": None}

        return replace(field, value=is_on, put=put)

    def _order_field(self) -> Field:
        """A new context starts with the numbers of the old one that ends in the same tags."""
        field = key_field(self.problem, "order")
        assert isinstance(field, OptionField)

        def put(value: object) -> Edits:
            order = int(str(checked(field.key, value or 1)))
            if order == self.order:
                return {}
            if not self.tags:
                return field.put(order)
            self._refuse_if_large(self.tags, order)
            old = self.transitions.sheet
            old_cells = {(padded(context, self.order), tag): text for (context, tag), text in old.cells.items()}
            sheet = self._transitions_for(Sheet(transposed=old.transposed), self.tags, order, self.has_end)
            cells = {
                (context, tag): old_cells.get((padded(context[-self.order :], self.order), tag), "")
                for context, tag in product(sheet.givens, sheet.outcomes)
            }
            return {**self.transitions.edits(sheet.with_cells(cells)), "order": None}

        return replace(field, value=self.order, put=put)

    def _change_tags(self, change: Change) -> Edits:
        """Once there is a table, it alone says what the order is and whether there is an end symbol."""
        self._refuse_if_large(change.names, self.order)
        transitions = self.transitions.sheet.renamed(change.renamed, change.renamed)
        emissions = self.emissions.sheet.renamed(change.renamed, {})
        edits = {
            **self.transitions.edits(self._transitions_for(transitions, change.names, self.order, self.has_end)),
            **renamed_in_tagging(self.problem, words={}, tags=change.renamed),
        }
        edits |= self.emissions.edits(self._emissions_for(emissions, change.names, emissions.outcomes), others=edits)
        if change.names:
            return {**edits, "order": None, "end_symbol": None}
        return {**edits, "order": self.order, "end_symbol": self.has_end}

    def _change_words(self, change: Change) -> Edits:
        refuse_to_remove(input_words(self.problem), change)
        if not self.tags and not change.renamed:
            raise ProblemError(tr("Type the tags, with spaces between them."))
        emissions = self.emissions.sheet.renamed({}, change.renamed)
        return {
            **self.emissions.edits(self._emissions_for(emissions, self.tags, change.names)),
            **renamed_in_tagging(self.problem, words=change.renamed, tags={}),
        }
