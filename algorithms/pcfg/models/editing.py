"""Edits to a typed grammar that change only the rules concerned, and keep the rest of its text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from algorithms.engines.forest.rules import EMPTY, Part, Rule, Word, quoted
from algorithms.language import mark, tr
from algorithms.pcfg.models.grammar import RuleSet
from algorithms.problems.editing.normalising import rescaled
from algorithms.problems.messages import ProblemError
from algorithms.problems.numbers import parse_probability, spell
from algorithms.problems.problem import Problem
from algorithms.problems.readers.grammars.grammars import Spelling, TypedGrammar, read_grammar
from algorithms.problems.source import FILE
from algorithms.steps.tables import Edits, Entry, ModelEditor, Noun


class GrammarEditor:
    nouns: Sequence[Noun] = (
        Noun("rule", mark("Add a rule"), "", mark("Remove {name}"), mark("Rule, such as N -> 'dog':")),
    )

    def __init__(self, problem: Problem, typed: TypedGrammar, rules: RuleSet) -> None:
        self._problem, self._typed, self._rules = problem, typed, rules
        self._lines = typed.block.text.split("\n")

    @property
    def normalised(self) -> bool:
        return not self._typed.unnormalised

    @property
    def verdict(self) -> str:
        return tr("Each category's rules sum to 1.") if self.normalised else tr("Some rules do not sum to 1.")

    def _spelling(self, rule: Rule) -> str:
        place = self._typed.spellings[rule]
        return (
            self._lines[place.offset][slice(*place.number)] if place.number else spell(self._typed.probabilities[rule])
        )

    def spelling(self, key: str, entry: Entry) -> str:
        return self._spelling(self._rules.labels[entry[0]])

    def put(self, key: str, cells: Mapping[Entry, str]) -> Edits:
        numbers = {self._rules.labels[row]: "".join(text.split()) for (row, _), text in cells.items()}
        try:
            numbers = {rule: text if parse_probability(text) else "0" for rule, text in numbers.items()}
        except ValueError as error:
            raise ProblemError(str(error)) from None
        return self._checked(self._with_numbers(numbers))

    def _with_numbers(self, numbers: Mapping[Rule, str]) -> list[str]:
        """A category whose rules were equally likely gets a number on each."""
        lefts, lines = {rule.left for rule in numbers}, list(self._lines)
        for rule, place in reversed(list(self._typed.spellings.items())):
            if rule in numbers or (rule.left in lefts and not place.number):
                number, line = numbers.get(rule) or self._spelling(rule), lines[place.offset]
                start, end = place.number or (place.span[1], place.span[1])
                lines[place.offset] = line[:start] + (number if place.number else f" [{number}]") + line[end:]
        return lines

    def add(self, noun: str, name: str) -> Edits:
        """Without a probability, it gets what its category has left, or else a tenth."""
        lines, alone = list(self._lines), read_grammar(replace(self._typed.block, text=name))
        rule, place = next(iter(alone.spellings.items()))
        if len(alone.spellings) == 1:
            name = name[: place.span[0]] + self._in_style(rule, name, place)
        sisters = [self._rules.rules[number] for number in self._rules.of_category.get(rule.left, ())]
        numbered = self._typed.bare_numbers or any(self._typed.spellings[each].number for each in sisters)
        if numbered and not place.number:
            rest = 1 - self._typed.totals.get(rule.left, Fraction(0))
            number = spell(rest if rest > 0 else Fraction(1, 10))
            name += f"  {number}" if self._typed.bare_numbers else f" [{number}]"
        elif place.number and not numbered:
            lines = self._with_numbers({each: self._spelling(each) for each in sisters})
        last = self._typed.spellings[sisters[-1] if sisters else self._rules.rules[-1]].offset
        lines.insert(last + 1, name.strip())
        return self._checked(lines)

    def _in_style(self, rule: Rule, line: str, place: Spelling) -> str:
        """Its right side, with words quoted only if the grammar's are: that decides how all the others are read."""

        def text(part: Part) -> str:
            name = part.text if isinstance(part, Word) else part
            was_quoted = isinstance(part, Word) and re.search(rf"""['"‘“]{re.escape(name)}['"’”]""", line)
            is_word = was_quoted or (name not in self._rules.categories and name != rule.left and not name.isupper())
            return quoted(name) if is_word and self._typed.quotes_words else name

        number = line[slice(*place.number)] if place.number else ""
        suffix = f"  {number}" if self._typed.bare_numbers else f" [{number}]"
        return (" ".join(map(text, rule.right)) or EMPTY) + suffix * bool(number)

    def rename(self, noun: str, name: str, new: str) -> Edits:
        raise ProblemError(tr("Change a rule in the source."))

    def remove(self, noun: str, name: str) -> Edits:
        place, lines = self._typed.spellings[self._rules.labels[name,]], list(self._lines)
        before, after = lines[place.offset][: place.span[0]], lines[place.offset][place.span[1] :]
        if bar := re.match(r"\s*\|\s*", after):
            lines[place.offset] = before + after[bar.end() :]
        elif before.strip() != "|" and (bar := re.search(r"\s*\|\s*$", before)):
            lines[place.offset] = before[: bar.start()] + after
        elif before.strip() != "|" and "".join(lines[place.offset + 1 : place.offset + 2]).lstrip().startswith("|"):
            lines[place.offset : place.offset + 2] = [before + lines[place.offset + 1].lstrip()[1:].lstrip()]
        else:
            del lines[place.offset]
        return self._checked(lines)

    def normalise(self, before: ModelEditor | None = None) -> Edits:
        totals = {left: total for left, total in self._typed.unnormalised.items() if total}
        if not totals:
            raise ProblemError(tr("Rules that are all 0 cannot be normalised. Type some numbers for them."))
        old_probabilities = before._typed.probabilities if isinstance(before, GrammarEditor) else {}
        distributions: dict[str, dict[Rule, Fraction]] = {left: {} for left in totals}
        for rule, p in self._typed.probabilities.items():
            if rule.left in distributions:
                distributions[rule.left][rule] = p
        shares: dict[Rule, Fraction] = {}
        for probabilities in distributions.values():
            shares |= rescaled(probabilities, old_probabilities)
        return self._checked(self._with_numbers({rule: spell(share) for rule, share in shares.items()}))

    def _checked(self, lines: Sequence[str]) -> Edits:
        if path := self._problem.values.get("grammar" + FILE):
            raise ProblemError(tr("This grammar is kept in the file “{path}”. Change it there.", path=path))
        read_grammar(replace(self._typed.block, text=(text := "\n".join(lines))))
        return {"grammar": text}
