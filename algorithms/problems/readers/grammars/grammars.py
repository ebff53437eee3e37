"""Reading grammars in NLTK's text format and in the course's."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

from algorithms.engines.forest.rules import ARROW, EMPTY, Part, Rule, Spelling, Word, quoted
from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice
from algorithms.problems.numbers import SUM_TOLERANCE, is_number, parse_probability, total
from algorithms.problems.readers.grammars.continued_rules import join_rules
from algorithms.problems.readers.grammars.hash_numbers import take_hash_numbers
from algorithms.problems.readers.grammars.number_signs import common_sign, with_signs_apart
from algorithms.problems.readers.grammars.right_sides import LEFT_SIDE, START_LINE, right_sides
from algorithms.problems.readers.numbered_lines import without_numbers
from algorithms.problems.readers.pasted import forgiving, tabbed
from algorithms.problems.readers.symbols import in_quotes

__all__ = ["ARROW", "Spelling", "TypedGrammar", "grammar_text", "looks_like_grammar", "read_grammar"]

MAX_RULES = 200_000
_MOST_NOTICES = 5
_IN_CELLS = re.compile(r"""(?:[^\s;];|[^\s0-9,],)"?[0-9][0-9.,/%]*+"?[;,]*+\s*+$|[\w\]];++\s*+$""")
"""The end of a rule that was saved from a spreadsheet, with its probability in a cell of its own."""
_EMPTY = (EMPTY, "ϵ", "λ", "epsilon", "\\epsilon", "\\varepsilon", "''", '""')


@dataclass(frozen=True, eq=False)
class TypedGrammar:
    """A grammar, with enough about its text to change that text in place."""

    block: Block
    probabilities: Mapping[Rule, Fraction]
    spellings: Mapping[Rule, Spelling]
    start: str
    """The start symbol: the one after `%start`, or else the first rule's left side."""
    start_offset: int
    bare_numbers: bool
    """Whether probabilities stand without brackets."""
    quotes_words: bool
    """Whether words stand in quotes. If they do not, every symbol without a rule is a word."""
    notices: Sequence[Notice]

    @cached_property
    def totals(self) -> dict[str, Fraction]:
        """The sum of the probabilities of each symbol's rules."""
        by_left: dict[str, Counter[Fraction]] = defaultdict(Counter)
        for rule, probability in self.probabilities.items():
            by_left[rule.left][probability] += 1
        return {left: total(p * times for p, times in counts.items()) for left, counts in by_left.items()}

    @cached_property
    def unnormalised(self) -> dict[str, Fraction]:
        return {left: mass for left, mass in self.totals.items() if abs(mass - 1) > SUM_TOLERANCE}


def grammar_text(numbers: Mapping[Rule, str], start: str) -> str:
    """Rules with their probabilities, written so that they are read back as they are."""

    def text(part: Part) -> str:
        if isinstance(part, Word):
            return quoted(part.text)
        return part if re.fullmatch(r"\w[\w$/^+.@-]*", part) else in_quotes(part)

    lines = [f"%start {text(start)}"]
    for rule, number in numbers.items():
        right = " ".join(map(text, rule.right)) or EMPTY
        lines.append(f"{text(rule.left)} -> {right} [{number}]")
    return "\n".join(lines)


def looks_like_grammar(text: str) -> bool:
    joined = join_rules(without_numbers(text[:100_000]).split("\n"))
    lines = [line for line in joined.lines if line.strip() and line.lstrip()[0] not in "#%|"]
    return 2 * sum(bool(LEFT_SIDE.match(line[:500])) for line in lines) > len(lines)


def _unquoted(text: str) -> str:
    return nfc(re.sub(r"""\\(['"\\])""", r"\1", text[1:-1]))


def _is_figure(token: re.Match[str]) -> bool:
    """Whether a token is a number, and not merely a dash."""
    return not token["quoted"] and is_number(token[0]) and any(letter.isnumeric() for letter in token[0])


def _take_bare_numbers(block: Block, spellings: Sequence[Spelling], notices: list[Notice]) -> bool:
    """Take a number that ends a right side as its probability, if every rule then has one. Returns whether it did."""
    unmarked = [spelling for spelling in spellings if spelling.number is None]
    numbered = [spelling for spelling in unmarked if _ends_in_number(spelling)]
    lacking = [spelling for spelling in unmarked if not _ends_in_number(spelling)]
    are_whole = all(spelling.tokens[-1][0].isdigit() for spelling in numbered)
    has_inner_digits = any(token[0].isdigit() for spelling in unmarked for token in spelling.tokens[:-1])
    share_a_line = len({spelling.offset for spelling in unmarked}) < len(unmarked)
    if are_whole and has_inner_digits and share_a_line:
        return False  # The digits are words, as in S -> 0 S 1 | 0 1.
    if lacking:
        if numbered and (not are_whole or (len(numbered) > len(lacking) and not has_inner_digits)):
            message = tr(
                "This rule has no probability, so the numbers after the others are read as words. Give it one."
            )
            notices.append(block.notice(lacking[0].offset, message))
        return False
    sign = common_sign(numbered)
    for spelling in numbered:
        spelling.number = spelling.tokens.pop().span()
        if sign:
            spelling.tokens.pop()
    if sign:
        message = tr("The “{sign}” before each probability is passed over. If it is a word, quote it.", sign=sign)
        notices.append(block.notice(numbered[0].offset, message))
    return bool(numbered)


def _ends_in_number(spelling: Spelling) -> bool:
    return len(spelling.tokens) > 1 and _is_figure(spelling.tokens[-1])


def _from_spreadsheet(block: Block) -> Block | None:
    """The block with tabs, if every rule is followed by a CSV separator and then by nothing but its probability."""
    lines = [line for line in block.text[:20_000].split("\n")[:50] if LEFT_SIDE.match(line) or line.startswith('"')]
    if lines and all(len(line) < 1000 and _IN_CELLS.search(line) for line in lines):
        return tabbed(block)
    return None


@forgiving()
@lru_cache(maxsize=4)
def read_grammar(block: Block) -> TypedGrammar:
    """Read rules such as `S -> NP VP [1.0]`. Without probabilities, the rules of a symbol are equally likely."""
    block = _from_spreadsheet(block) or block
    joined = join_rules(block.text.split("\n"))
    lines = with_signs_apart(joined.lines)
    block = replace(block, text="\n".join(lines))
    typed_rules = _typed_rules(block, lines)
    notices: list[Notice] = []
    if joined.guessed:
        message = tr("This line is read as the rest of the rule above. End that with \\ to say so, or with | if not.")
        notices.append(block.notice(joined.guessed[0], message))
    bare_numbers = _take_bare_numbers(block, [spelling for _, spelling in typed_rules], notices)
    notices += take_hash_numbers(block, lines, typed_rules)
    symbols = _Symbols(typed_rules)
    spellings: dict[Rule, Spelling] = {}
    for left, spelling in typed_rules:
        rule = symbols.rule(left, spelling.tokens)
        spelling.tokens = []
        first = spellings.setdefault(rule, spelling)
        if first is not spelling:
            line = block.line(first.offset)
            if spelling.number:
                raise block.error(spelling.offset, tr("This rule is in line {line} already. Remove one.", line=line))
            notices.append(block.notice(spelling.offset, tr("This rule counts once, in line {line}.", line=line)))
    start_offset, start = _typed_start(lines, typed_rules)
    return TypedGrammar(
        block,
        _probabilities(block, lines, spellings),
        spellings,
        start=symbols.by_typed_left.get(start, nfc(start)),
        start_offset=start_offset,
        bare_numbers=bare_numbers,
        quotes_words=symbols.quotes_words,
        notices=notices[:_MOST_NOTICES],
    )


def _typed_rules(block: Block, lines: Sequence[str]) -> list[tuple[str, Spelling]]:
    """All the `right_sides`. There must be at least one, and no more than the limit."""
    typed_rules = []
    for left, spelling in right_sides(block, lines):
        typed_rules.append((left, spelling))
        if len(typed_rules) > MAX_RULES:
            message = tr("The grammar is past the limit of {limit:,} rules.", limit=MAX_RULES)
            raise block.error(spelling.offset, message)
    if not typed_rules:
        raise block.error(0, tr("The grammar has no rule. Write one like S -> NP VP [1.0]."))
    return typed_rules


def _typed_start(lines: Sequence[str], typed_rules: Sequence[tuple[str, Spelling]]) -> tuple[int, str]:
    """The offset and the symbol of the last `%start` line, or else of the first rule."""
    for offset in reversed(range(len(lines))):
        if match := START_LINE.fullmatch(lines[offset]):
            return offset, match[1]
    left, spelling = typed_rules[0]
    return spelling.offset, left


class _Symbols:
    """Tells the categories of a grammar from its words."""

    def __init__(self, typed_rules: Sequence[tuple[str, Spelling]]) -> None:
        self.by_typed_left = {
            left: _unquoted(left) if re.fullmatch('".+"', left) else nfc(left) for left, _ in typed_rules
        }
        self._categories = set(self.by_typed_left.values())
        self.quotes_words = any(self._is_quoted_word(token) for _, spelling in typed_rules for token in spelling.tokens)

    def _is_quoted_word(self, token: re.Match[str]) -> bool:
        if not token["quoted"] or token[0] in self.by_typed_left:
            return False
        # Double quotes round a sign only keep it from being read as syntax; they do not ask for quotes on every word.
        return not token[0].startswith('"') or any(map(str.isalpha, token[0]))

    def rule(self, left: str, tokens: Sequence[re.Match[str]]) -> Rule:
        return Rule(self.by_typed_left[left], tuple(part for token in tokens for part in self._parts(token)))

    def _parts(self, token: re.Match[str]) -> Sequence[Part]:
        """What a token stands for: a category, one or several words, or nothing for ε."""
        if token[0] in self.by_typed_left:
            return [self.by_typed_left[token[0]]]
        if token["quoted"]:
            return [Word(word) for word in _unquoted(token[0]).split()]
        name = nfc(token[0])
        if name in self._categories:
            return [name]
        if name in _EMPTY:
            return []
        return [name] if self.quotes_words else [Word(name)]


def _probabilities(block: Block, lines: Sequence[str], spellings: Mapping[Rule, Spelling]) -> dict[Rule, Fraction]:
    """The probability of each rule. The rules of a symbol have a number each, or else are equally likely."""
    uniform = {left: Fraction(1, size) for left, size in Counter(rule.left for rule in spellings).items()}
    numbered = {rule.left for rule, spelling in spellings.items() if spelling.number}
    probabilities = {}
    for rule, spelling in spellings.items():
        if spelling.number:
            try:
                probabilities[rule] = parse_probability(lines[spelling.offset][slice(*spelling.number)])
            except ValueError as error:
                raise block.error(spelling.offset, str(error)) from None
        elif rule.left in numbered:
            message = tr("A rule of {symbol} has no probability, but others do. Give all or none.", symbol=rule.left)
            raise block.error(spelling.offset, message)
        else:
            probabilities[rule] = uniform[rule.left]
    return probabilities
