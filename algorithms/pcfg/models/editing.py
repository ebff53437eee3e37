"""Edits to a typed grammar that change only the rules concerned, and keep the rest of its plain form."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from algorithms.engines.forest.rules import EMPTY, Part, Rule, Word, quoted
from algorithms.language import mark, tr
from algorithms.pcfg.models.grammar import RuleSet
from algorithms.problems.dials import probability_dial
from algorithms.problems.editing.normalising import rescaled
from algorithms.problems.messages import ProblemError
from algorithms.problems.numbers import parse_probability, spell
from algorithms.problems.problem import Problem
from algorithms.problems.readers.grammars.grammars import Spelling, TypedGrammar, read_grammar
from algorithms.problems.readers.grammars.keys import NORMALISE
from algorithms.problems.source import FILE
from algorithms.steps.tables import Dial, Edits, Entry, ModelEditor, Noun

_DEFAULT_PROBABILITY = Fraction(1, 10)


class GrammarEditor:
    """The `ModelEditor` of a typed grammar."""

    nouns: Sequence[Noun] = (
        Noun("rule", mark("Add a rule"), "", mark("Remove {name}"), mark("Rule, such as N -> 'dog':")),
    )

    def __init__(self, problem: Problem, typed: TypedGrammar, rules: RuleSet) -> None:
        self._problem = problem
        self._as_read = typed
        self._rules = rules

    @cached_property
    def _typed(self) -> TypedGrammar:
        """The grammar that edits start from. Counts are replaced by the probabilities that the window shows."""
        typed = self._as_read
        if not typed.is_normalised:
            return typed
        numbers = {rule: spell(probability) for rule, probability in typed.probabilities.items()}
        pins = tuple(pin for pin in typed.block.pins if pin[0] != NORMALISE.name)
        return read_grammar(replace(typed.block, text="\n".join(_with_numbers(typed, numbers)), pins=pins))

    @cached_property
    def _lines(self) -> list[str]:
        return self._typed.block.text.split("\n")

    @property
    def normalised(self) -> bool:
        return not self._as_read.unnormalised

    @property
    def verdict(self) -> str:
        return tr("Each category's rules sum to 1.") if self.normalised else tr("Some rules do not sum to 1.")

    def _spelling(self, rule: Rule) -> str:
        """A rule's probability as it was typed, or as it would be if it has none."""
        place = self._typed.spellings[rule]
        if place.number is None:
            return spell(self._typed.probabilities[rule])
        return self._lines[place.offset][slice(*place.number)]

    def spelling(self, key: str, entry: Entry) -> str:
        row, _ = entry
        return self._spelling(self._rules.labels[row])

    def put(self, key: str, cells: Mapping[Entry, str]) -> Edits:
        numbers = {self._rules.labels[row]: "".join(text.split()) for (row, _), text in cells.items()}
        try:
            numbers = {rule: text if parse_probability(text) else "0" for rule, text in numbers.items()}
        except ValueError as error:
            raise ProblemError(str(error)) from None
        return self._checked(self._renumbered(numbers))

    def dial(self, key: str, entry: Entry) -> Dial | None:
        if self._problem.values.get("grammar" + FILE):
            return None
        label, _ = entry
        rule = self._rules.labels[label]
        row = {sister: self._typed.probabilities[sister] for sister in self._rules.with_left_side(rule.left)}
        spellings = " ".join(map(self._spelling, row))
        return probability_dial(row, rule, spellings, lambda texts: self._checked(self._renumbered(texts)))

    def _renumbered(self, numbers: Mapping[Rule, str]) -> list[str]:
        """The lines with new probabilities. A category whose rules were equally likely gets a number on each."""
        changed_categories = {rule.left for rule in numbers}
        implied = {
            rule: self._spelling(rule)
            for rule, place in self._typed.spellings.items()
            if not place.number and rule.left in changed_categories
        }
        return _with_numbers(self._typed, {**implied, **numbers})

    def add(self, noun: str, name: str) -> Edits:
        """Add a line of rules. Without a probability, a rule gets what its category has left, or else a tenth."""
        added = read_grammar(replace(self._typed.block, text=name))
        line = added.block.text
        rule, place = next(iter(added.spellings.items()))
        if len(added.spellings) == 1:
            line = line[: place.span[0]] + self._in_style(rule, line, place)
        lines = list(self._lines)
        sisters = self._rules.with_left_side(rule.left)
        numbered = self._typed.bare_numbers or any(self._typed.spellings[sister].number for sister in sisters)
        if numbered and not place.number:
            rest = 1 - self._typed.totals.get(rule.left, Fraction(0))
            line += self._as_suffix(spell(rest if rest > 0 else _DEFAULT_PROBABILITY))
        elif place.number and not numbered:
            lines = self._renumbered({sister: self._spelling(sister) for sister in sisters})
        previous = sisters[-1] if sisters else self._rules.rules[-1]
        lines.insert(self._typed.spellings[previous].offset + 1, line.strip())
        return self._checked(lines)

    def _as_suffix(self, number: str) -> str:
        """A probability as this grammar writes it behind a rule."""
        return f"  {number}" if self._typed.bare_numbers else f" [{number}]"

    def _in_style(self, rule: Rule, line: str, place: Spelling) -> str:
        """A new right side, with words in quotes only if the grammar's are. One quote changes how all are read."""

        def text(part: Part) -> str:
            name = part.text if isinstance(part, Word) else part
            was_quoted = isinstance(part, Word) and re.search(rf"""['"‘“]{re.escape(name)}['"’”]""", line)
            may_be_category = name in self._rules.categories or name == rule.left or name.isupper()
            is_word = was_quoted or not may_be_category
            return quoted(name) if is_word and self._typed.quotes_words else name

        right_side = " ".join(map(text, rule.right)) or EMPTY
        if place.number is None:
            return right_side
        return right_side + self._as_suffix(line[slice(*place.number)])

    def rename(self, noun: str, name: str, new: str) -> Edits:
        raise ProblemError(tr("Change a rule in the source."))

    def remove(self, noun: str, name: str) -> Edits:
        """Remove a rule together with the bar beside it, or its whole line if it stands alone there."""
        place = self._typed.spellings[self._rules.labels[name,]]
        lines = list(self._lines)
        start, end = place.span
        before = lines[place.offset][:start]
        after = lines[place.offset][end:]
        next_line = lines[place.offset + 1].lstrip() if place.offset + 1 < len(lines) else ""
        continues_a_line = before.strip() == "|"
        bar_after = re.match(r"\s*\|\s*", after)
        bar_before = re.search(r"\s*\|\s*$", before)
        if bar_after:
            lines[place.offset] = before + after[bar_after.end() :]
        elif bar_before and not continues_a_line:
            lines[place.offset] = before[: bar_before.start()] + after
        elif next_line.startswith("|") and not continues_a_line:
            lines[place.offset : place.offset + 2] = [before + next_line[1:].lstrip()]
        else:
            del lines[place.offset]
        return self._checked(lines)

    def normalise(self, before: ModelEditor | None = None) -> Edits:
        totals = {left: total for left, total in self._typed.unnormalised.items() if total}
        if not totals:
            raise ProblemError(tr("Rules that are all 0 cannot be normalised. Type some numbers for them."))
        old_probabilities = before._typed.probabilities if isinstance(before, GrammarEditor) else None
        distributions: dict[str, dict[Rule, Fraction]] = {left: {} for left in totals}
        for rule, p in self._typed.probabilities.items():
            if rule.left in distributions:
                distributions[rule.left][rule] = p
        shares: dict[Rule, Fraction] = {}
        for probabilities in distributions.values():
            shares |= rescaled(probabilities, old_probabilities)
        return self._checked(self._renumbered({rule: spell(share) for rule, share in shares.items()}))

    def _checked(self, lines: Sequence[str]) -> Edits:
        """The edit that gives the grammar these lines. It is refused if they cannot be read."""
        if path := self._problem.values.get("grammar" + FILE):
            raise ProblemError(tr("This grammar is kept in the file “{path}”. Change it there.", path=path))
        text = "\n".join(lines)
        read_grammar(replace(self._typed.block, text=text))
        if self._as_read.is_normalised and self._problem.has(NORMALISE.name):
            return {"grammar": text, NORMALISE.name: None}
        return {"grammar": text}


def _with_numbers(typed: TypedGrammar, numbers: Mapping[Rule, str]) -> list[str]:
    """The lines of a grammar, with these numbers in the place of the rules' own or behind rules that have none."""
    lines = typed.block.text.split("\n")
    # From the back, so that an edit does not move the rules that are still to be edited.
    for rule, place in reversed(list(typed.spellings.items())):
        if rule not in numbers:
            continue
        line = lines[place.offset]
        if place.number:
            start, end = place.number
            lines[place.offset] = line[:start] + numbers[rule] + line[end:]
        else:
            _, end = place.span
            lines[place.offset] = f"{line[:end]} [{numbers[rule]}]{line[end:]}"
    return lines
