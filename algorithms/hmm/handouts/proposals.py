"""A pasted exercise as a problem of the kind `hmm`: a typed model, or tagged sentences to train one on."""

from collections.abc import Iterator, Sequence

from algorithms.hmm.handouts.entries import Entry, entries_in, sorted_into_tables, tags_of, with_indices_parted
from algorithms.hmm.handouts.grids import TABLES, has_grid_of_transitions, take_grids
from algorithms.hmm.handouts.marked_lines import take_marked_lines
from algorithms.hmm.handouts.programs import take_literals
from algorithms.hmm.handouts.untagged import untagged
from algorithms.hmm.handouts.wording import (
    NAMES_A_CHAIN,
    NAMES_ADDING,
    NAMES_AN_HMM,
    NAMES_EQUAL_STARTS,
    asks_for_smoothing,
    leaves_out_the_end,
    order_in,
    sequence_in,
    start_in,
)
from algorithms.hmm.kind import HMM
from algorithms.hmm.models.boundaries import is_boundary_name
from algorithms.hmm.models.typed_tables import UNIFORM, TypedTables, typed_tables
from algorithms.language import tr
from algorithms.problems.handouts.handout import Handout, Part, Proposal
from algorithms.problems.handouts.proposing.drafts import Draft, Line, lines_of, pieces_for
from algorithms.problems.handouts.proposing.settings import mentions, quotations, stated
from algorithms.problems.handouts.wording import is_exercise
from algorithms.problems.messages import ProblemError
from algorithms.problems.problem import read_problem
from algorithms.problems.readers.symbols import input_text, quote
from algorithms.problems.shapes import Shape
from algorithms.problems.source import Source
from algorithms.steps.quantities import START

_CERTAIN = 1.0
_LIKELY = 0.9
_POSSIBLE = 0.6
_DOUBTFUL = 0.25
_KEYS_OF_SMOOTHING = ("suffix", "suffix_end", "any_case")
_MOST_ENTRIES = 100_000
_ORDER_OF_BLOCKS = ("input", "start", "transitions", "end", "emissions")


def propose(handout: Handout) -> Iterator[Proposal]:
    """The model that the handout's tables make up, and the tagger of its tagged sentences."""
    yield from _typed(handout)
    yield from _trained(handout)
    yield from untagged(handout)


def _typed(handout: Handout) -> Iterator[Proposal]:
    draft = Draft(handout)
    tags = take_literals(draft)
    if not any(map(draft.has, TABLES)):
        tags = take_marked_lines(draft) or tags
    entries = entries_in(handout)[:_MOST_ENTRIES]
    if not tags and not has_grid_of_transitions(draft):
        entries = with_indices_parted(entries)
    if not tags and _have_transitions(entries):
        tags = tags_of(entries)
        entries = _take_entries(draft, entries, tags)
        take_grids(draft, tags)
    else:
        tags = take_grids(draft, tags) or tags_of(entries)
        entries = _take_entries(draft, entries, tags)
    if not any(map(draft.has, TABLES)):
        return
    is_chain = _complete_chain(draft, tags)
    tables = _read(draft)
    if tables and tables.transitions.cells:
        _complete_start(draft, tables)
    if tables:
        if tables.has_end and leaves_out_the_end(handout.prose):
            draft.keys["end_transition"] = False
        _take_listings(draft, tables)
        _complete_input(draft, tables)
    draft.blocks = {key: draft.blocks[key] for key in _ORDER_OF_BLOCKS if key in draft.blocks}
    title = tr("a Markov chain") if is_chain else _title(tables)
    if confidence := _confidence(draft, tables, entries):
        yield draft.proposal(title, confidence)


def _have_transitions(entries: Sequence[Entry]) -> bool:
    sorted_entries = sorted_into_tables(entries, tags_of(entries))
    return any(entry.key == "transitions" and not is_boundary_name(entry.given[-1]) for entry in sorted_entries)


def _take_entries(draft: Draft, entries: Sequence[Entry], tags: Sequence[str]) -> list[Entry]:
    """Give the entries to the keys that are still empty, and return those that are used."""
    filled = set(draft.blocks)
    if "transitions" in filled and (tables := _read(draft)):
        # The prose may repeat a number of the grid.
        filled |= {key for key, is_typed in (("start", tables.has_start), ("end", tables.has_end)) if is_typed}
    taken_lines = {number for part in draft.parts for number in range(part.first, part.last + 1)}
    used = []
    for entry in sorted_into_tables([entry for entry in entries if entry.number not in taken_lines], tags):
        if entry.key == "transitions" and "transitions" in filled:
            entry = entry.as_vector()
        if entry.key and entry.key not in filled:
            draft.add_line(entry.key, entry.line())
            used.append(entry)
            if entry.fills_line and not any(entry.number in part.lines for part in draft.parts[-1:]):
                draft.parts.append(Part(entry.key, entry.number, entry.number))
    return used


def _complete_chain(draft: Draft, tags: Sequence[str]) -> bool:
    """Let each state of a Markov chain that is not hidden emit its own name, and say whether the model is one."""
    prose = draft.handout.prose
    if draft.has("emissions") or not tags or not mentions(prose, NAMES_A_CHAIN) or mentions(prose, NAMES_AN_HMM):
        return False
    first = draft.blocks["transitions"][0].number
    states = [quote(tag) for tag in tags if tag != START and tag.lower() != "start"]
    draft.blocks["emissions"] = [Line(first, f"p({state} | {state}) = 1") for state in states]
    draft.keys["algorithm"] = "forward-backward"
    return True


def _read(draft: Draft) -> TypedTables | None:
    """The tables, or None if they have a fault. The user is told of it when the problem is solved."""
    keys = {**draft.proposal("", 0).keys, **draft.handout.wishes.keys, "kind": HMM.name}
    known = {key: value for key, value in keys.items() if HMM.key(key) and value is not None}
    try:
        # Either way round will do here, so there is no need to ask.
        return typed_tables(read_problem(Source(""), [HMM], {"given": "rows", **known}), [])
    except ProblemError:
        return None


def _complete_start(draft: Draft, tables: TypedTables) -> None:
    if tables.has_start or not tables.emissions.cells:
        return
    if start := start_in(draft.handout.prose, tables.tags):
        text = ", ".join(f"{quote(tag)}: {''.join(number.split())}" for tag, number in start.items())
        prose = lines_of(draft.handout.of_shape(Shape.PROSE))
        origin = max(prose, key=lambda line: sum(number in line.text for number in start.values()))
        draft.blocks["start"] = [Line(origin.number, text)]
        return
    draft.keys["start"] = UNIFORM
    if not mentions(draft.handout.prose, NAMES_EQUAL_STARTS):
        draft.warn(tr("No probabilities for the first tag were found, so all tags are equally likely there."))


def _take_listings(draft: Draft, tables: TypedTables) -> None:
    """Take the bare lines that list the states and the symbols. Another line of symbols is then the input."""
    used = {number for part in draft.parts for number in part.lines}
    pieces = [piece for piece in draft.handout.pieces if piece.key is None]
    lines = [line for line in lines_of(pieces) if line.number not in used and line.text.strip()]
    states = next((line for line in lines if line.text.split() == tables.tags), None)
    symbols = next((line for line in reversed(lines) if line.text.split() == tables.words), None)
    if not states or not symbols or states == symbols:
        return
    draft.parts += [Part("states", states.number, states.number), Part("symbols", symbols.number, symbols.number)]
    words = set(tables.words)
    for line in lines:
        sequence = line.text.split() if words.issuperset(line.text.split()) else list(line.text.strip())
        if line != symbols and words.issuperset(sequence):
            draft.blocks.setdefault("input", []).append(Line(line.number, input_text([sequence])))
            draft.parts.append(Part("input", line.number, line.number))


def _complete_input(draft: Draft, tables: TypedTables) -> None:
    """Find a sequence of observations. Quotes are left to the recogniser, if the tables show it their words."""
    if draft.has("input"):
        return
    prose = draft.handout.prose
    words = set(tables.words)
    quoted = [quotation.split() for quotation in quotations(prose) if words.intersection(quotation.split())]
    if not quoted:
        sequence = sequence_in(prose, words)
    elif draft.has("symbols"):
        sequence = max(filter(words.issuperset, quoted), key=len, default=[])
    else:
        return
    if sequence:
        draft.keys["input"] = input_text([sequence])


def _title(tables: TypedTables | None) -> str:
    order = tables.order if tables and tables.transitions.cells else 0
    titles = {1: tr("a bigram hidden Markov model"), 2: tr("a trigram hidden Markov model")}
    return titles.get(order, tr("a hidden Markov model"))


def _confidence(draft: Draft, tables: TypedTables | None, entries: Sequence[Entry]) -> float:
    """Both tables make an HMM if their tags agree. One table may as well be a language model, or Bayes' theorem."""
    is_named = mentions(draft.handout.prose, NAMES_AN_HMM) or any(piece.key in TABLES for piece in draft.handout.pieces)
    if not all(map(draft.has, TABLES)):
        return _POSSIBLE if is_named else 0
    if is_named:
        return _CERTAIN
    if tables is None:
        return _POSSIBLE
    emitting = {tag for given in tables.emissions.givens for tag in given}
    if 2 * len(emitting.intersection(tables.tags)) <= len(tables.tags):
        return 0
    if _has_cycle(tables):
        return _CERTAIN
    return _DOUBTFUL if any(entry.is_rule for entry in entries) else _LIKELY


def _has_cycle(tables: TypedTables) -> bool:
    """Whether a tag can follow itself, or two tags each other. Unary rules of a grammar do not."""
    edges = {(context[-1], tag) for (context, tag), cell in tables.transitions.cells.items() if context and cell.value}
    return any((tag, previous) in edges for previous, tag in edges)


def _trained(handout: Handout) -> Iterator[Proposal]:
    draft = Draft(handout)
    for piece in pieces_for(handout, "train", lambda piece: piece.shape is Shape.TAGGED):
        if piece.shape is Shape.TAGGED:
            draft.add_piece("train", piece)
    if not draft.has("train"):
        return
    prose = handout.prose
    draft.keys |= stated(order=order_in(prose))
    is_named = mentions(prose, NAMES_AN_HMM)
    if is_exercise(handout):
        has_key_of_smoothing = any(key in handout.wishes.keys for key in _KEYS_OF_SMOOTHING)
        draft.keys["smoothed"] = asks_for_smoothing(prose) or has_key_of_smoothing
    if asks_for_smoothing(prose) and mentions(prose, NAMES_ADDING):
        message = tr("The tagger smooths by backing off, not by adding to the counts, so its numbers will differ.")
        draft.warn(message, draft.blocks["train"][0].number)
    yield draft.proposal(tr("tagged sentences to train an HMM on"), _LIKELY if is_named else _POSSIBLE)
