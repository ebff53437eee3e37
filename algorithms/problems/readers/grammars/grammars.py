"""Grammars in NLTK's text format and the course's."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

from algorithms.engines.forest.rules import ARROW, EMPTY, Part, Rule, Span, Spelling, Word, quoted
from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.numbers import SUM_TOLERANCE, is_number, parse_probability, total
from algorithms.problems.readers.grammars.continued_rules import join_rules
from algorithms.problems.readers.grammars.hash_numbers import numbers_after_hash, take_hash_numbers
from algorithms.problems.readers.grammars.number_signs import common_sign, with_signs_apart
from algorithms.problems.readers.numbered_lines import without_numbers
from algorithms.problems.readers.pasted import forgiving, tabbed
from algorithms.problems.readers.symbols import in_quotes
from algorithms.progress import report

__all__ = ["ARROW", "Spelling", "TypedGrammar", "grammar_text", "looks_like_grammar", "read_grammar"]

MAX_RULES = 200_000
_AFTER = r"(?=[\s|\[]|$)"
_QUOTED = "|".join(
    rf"{a}(?:\\.|[^\s\\])+?{b}{_AFTER}|{a}[^\s{a}{b}][^|{a}{b}]*{b}{_AFTER}"
    for a, b in ("''", '""', "‘’", "“”", "„“", "‚‘", "’’")
)
_LEFT = re.compile(rf'\s*("(?:\\.|[^\s\\])+?"|\S+?)\s*{ARROW}')
_MARKED_NUMBER = r"(?:[<⟨{]|[pP] ?= ?)(?P<marked>[01]?[.,][0-9]+|[0-9]+/[0-9]+|[01])[>⟩}]?(?=\s*+(?:[|#]|$))"
"""A probability that ends a right side as <0.7>, {0.7} or p=0.7."""
_TOKEN = re.compile(
    rf"(?P<quoted>{_QUOTED})|\[(?P<number>[^\[\]|]*)\]|\((?P<round>[.,]?[0-9][^()\s|]*)\)|{_MARKED_NUMBER}"
    r"|[0-9.,]+\s%(?!\S)|\||[^\s|\[]+|\["
)
_START = re.compile(r"\s*%\s*start\s+(\S+)\s*(#.*)?", re.IGNORECASE)
_IN_CELLS = re.compile(r"""(?:[^\s;];|[^\s0-9,],)"?[0-9][0-9.,/%]*+"?[;,]*+\s*+$|[\w\]];++\s*+$""")
_NEXT_ALTERNATIVE = re.compile(r"\s*+(?=\|[^#]*[^\s0-9.,/%|#][^#]*+#)")
_EMPTY = (EMPTY, "ϵ", "λ", "epsilon", "\\epsilon", "\\varepsilon")


@dataclass(frozen=True, eq=False)
class TypedGrammar:
    block: Block
    probabilities: Mapping[Rule, Fraction]
    spellings: Mapping[Rule, Spelling]
    start: str
    """By `%start`, or else the first rule's left side."""
    start_offset: int
    bare_numbers: bool
    """Whether probabilities stand without brackets."""
    quotes_words: bool
    """If not, every symbol without a rule is a word."""
    notices: Sequence[Notice]

    @cached_property
    def totals(self) -> dict[str, Fraction]:
        by_left: dict[str, Counter[Fraction]] = defaultdict(Counter)
        for rule, probability in self.probabilities.items():
            by_left[rule.left][probability] += 1
        return {left: total(p * times for p, times in each.items()) for left, each in by_left.items()}

    @cached_property
    def unnormalised(self) -> dict[str, Fraction]:
        return {left: own for left, own in self.totals.items() if abs(own - 1) > SUM_TOLERANCE}


def grammar_text(numbers: Mapping[Rule, str], start: str) -> str:
    """Rules with their probabilities, written so that they are read back as they are."""

    def text(part: Part) -> str:
        if isinstance(part, Word):
            return quoted(part.text)
        return part if re.fullmatch(r"\w[\w$/^+.@-]*", part) else in_quotes(part)

    lines = (f"{text(r.left)} -> {' '.join(map(text, r.right)) or EMPTY} [{number}]" for r, number in numbers.items())
    return "\n".join([f"%start {text(start)}", *lines])


def looks_like_grammar(text: str) -> bool:
    joined = join_rules(without_numbers(text[:100_000]).split("\n"))
    lines = [line for line in joined.lines if line.strip() and line.lstrip()[0] not in "#%|"]
    return 2 * sum(bool(_LEFT.match(line[:500])) for line in lines) > len(lines)


def _unquoted(text: str) -> str:
    return nfc(re.sub(r"""\\(['"\\])""", r"\1", text[1:-1]))


def _is_figure(token: re.Match[str]) -> bool:
    return not token["quoted"] and is_number(token[0]) and any(letter.isnumeric() for letter in token[0])


def _alternatives(block: Block, lines: Sequence[str]) -> Iterator[tuple[str, Spelling]]:
    """Each right side, still as tokens, with its left side as typed."""
    hash_is_a_tag = any((match := _LEFT.match(line)) and match[1] == "#" for line in lines if line[:1] == "#")
    left, continued, task = "", False, tr("Reading the grammar")
    for offset, line in enumerate(lines):
        if not offset % 500:
            report(task, offset, len(lines))
        head, text = _LEFT.match(line), line.strip()
        if not text or _START.fullmatch(line) or (text[0] == "#" and not (head and head[1] == "#")):
            continue
        if head:
            left, begin = head[1], head.end()
        elif left and (text[0] == "|" or continued):
            begin = line.index("|") + 1 if text[0] == "|" else 0
        elif re.search(ARROW, line):
            raise block.error(offset, tr("A rule has exactly one symbol before its arrow, as in S -> NP VP."))
        elif block.is_one_word:
            raise block.error(
                0, tr("“{text}” is no grammar. To name a file, add _file to the key.", text=excerpt(text))
            )
        elif re.match(r"\(\s*\(?\w+\s*\(", text):
            raise block.error(offset, tr("This is a tree, not a rule. Trees belong in the key “train”."))
        else:
            raise block.error(offset, tr("This line has no arrow. Write a rule like S -> NP VP [1.0]."))
        continued, current = False, Spelling(offset, (begin, begin))
        on_this_line = [current]
        position = begin
        while token := _TOKEN.search(line, position):
            position = token.end()
            if token[0][0] == "#" and not (hash_is_a_tag and token[0] == "#"):
                numbers = numbers_after_hash(line, token.start())
                # As in S -> A # 0.9 | B # 0.1
                if len(numbers) == 1 and (bar := _NEXT_ALTERNATIVE.match(line, numbers[0][1])):
                    current.hash_number = numbers[0]
                    current.span = (current.span[0], numbers[0][1])
                    position = bar.end()
                    continue
                _note_hash_numbers(on_this_line, numbers)
                break
            if token[0] == "\\" and not line[token.end() :].strip():
                continued = True
            elif token[0] == "|":
                current = Spelling(offset, (token.end(), token.end()))
                on_this_line.append(current)
            elif token[0] == "[":
                raise block.error(offset, tr("The “[” is not closed. Write a probability like [0.5]."))
            elif current.number or re.fullmatch(ARROW, token[0]):
                raise block.error(offset, tr("Put a “|” or a new line before “{text}”.", text=excerpt(token[0])))
            else:
                current.span = (current.span[0] if current.tokens else token.start(), token.end())
                if token.lastgroup in ("number", "round", "marked"):
                    current.number = token.span(token.lastgroup)
                else:
                    current.tokens.append(token)
        # A bar at the end of a line that goes on is no empty rule.
        if not current.tokens and not current.number and _goes_on(lines, offset, continued):
            continued = True
            on_this_line.pop()
        for spelling in on_this_line:
            yield left, spelling


def _goes_on(lines: Sequence[str], offset: int, has_backslash: bool) -> bool:
    """Whether the next line, after any comments, has more right sides for this line's symbol."""
    for later in range(offset + 1, len(lines)):
        following = lines[later]
        if not following.strip() or _LEFT.match(following):
            return False
        if following.lstrip()[0] not in "#%":
            is_own_alternative = later > offset + 1 and following.lstrip()[0] == "|"
            return (has_backslash or following[0].isspace()) and not is_own_alternative
    return False


def _note_hash_numbers(spellings: Sequence[Spelling], numbers: Sequence[Span]) -> None:
    """The comment of a line with several right sides may have a number for each."""
    if len(numbers) == len(spellings):
        for spelling, number in zip(spellings, numbers, strict=True):
            spelling.hash_number = number
    elif numbers:
        spellings[-1].hash_number = numbers[0]


def _take_bare_numbers(block: Block, spellings: Sequence[Spelling], notices: list[Notice]) -> bool:
    """A bare last number is a probability only if every rule has a probability."""
    open_ = [each for each in spellings if each.number is None]
    lacking = [each for each in open_ if len(each.tokens) < 2 or not _is_figure(each.tokens[-1])]
    numbered = [each for each in open_ if len(each.tokens) > 1 and _is_figure(each.tokens[-1])]
    whole = all(each.tokens[-1][0].isdigit() for each in numbered)
    # As in S -> 0 S 1 | 0 1: digits that also stand elsewhere, at the end of two rules of one line.
    digits = any(token[0].isdigit() for each in open_ for token in each.tokens[:-1])
    if whole and digits and len({each.offset for each in open_}) < len(open_):
        return False
    if not lacking:
        sign = common_sign(numbered)
        for spelling in numbered:
            spelling.number = spelling.tokens.pop().span()
            if sign:
                spelling.tokens.pop()
        if sign:
            message = tr("The “{sign}” before each probability is passed over. If it is a word, quote it.", sign=sign)
            notices.append(block.notice(numbered[0].offset, message))
    if lacking and numbered and (not whole or (len(numbered) > len(lacking) and not digits)):
        message = tr("This rule has no probability, so the numbers after the others are read as words. Give it one.")
        notices.append(block.notice(lacking[0].offset, message))
    return bool(open_) and not lacking


def _from_spreadsheet(block: Block) -> Block | None:
    """If every rule is followed by a separator, and then by nothing but its probability."""
    lines = [line for line in block.text[:20_000].split("\n")[:50] if _LEFT.match(line) or line.startswith('"')]
    if lines and all(len(line) < 1000 and _IN_CELLS.search(line) for line in lines):
        return tabbed(block)
    return None


@forgiving()
@lru_cache(maxsize=4)
def read_grammar(block: Block) -> TypedGrammar:
    block = _from_spreadsheet(block) or block
    joined = join_rules(block.text.split("\n"))
    lines = with_signs_apart(joined.lines)
    block = replace(block, text="\n".join(lines))
    found: list[tuple[str, Spelling]] = []
    for alternative in _alternatives(block, lines):
        found.append(alternative)
        if len(found) > MAX_RULES:
            message = tr("The grammar is past the limit of {limit:,} rules.", limit=MAX_RULES)
            raise block.error(alternative[1].offset, message)
    if not found:
        raise block.error(0, tr("The grammar has no rule. Write one like S -> NP VP [1.0]."))
    notices: list[Notice] = []
    if joined.guessed:
        message = tr("This line is read as the rest of the rule above. End that with \\ to say so, or with | if not.")
        notices.append(block.notice(joined.guessed[0], message))
    bare_numbers = _take_bare_numbers(block, [spelling for _, spelling in found], notices)
    notices += take_hash_numbers(block, lines, found)
    lefts = {left: _unquoted(left) if re.fullmatch('".+"', left) else nfc(left) for left, _ in found}
    categories = set(lefts.values())
    # Double quotes round a sign only keep it from being read as syntax; they do not ask for quotes on every word.
    quotes_words = any(
        token["quoted"] and token[0] not in lefts and (token[0][0] != '"' or any(map(str.isalpha, token[0])))
        for _, spelling in found
        for token in spelling.tokens
    )

    def parts(token: re.Match[str]) -> Sequence[Part]:
        if token[0] in lefts:
            return (lefts[token[0]],)
        if token["quoted"]:
            return [*map(Word, _unquoted(token[0]).split())]
        if (name := nfc(token[0])) in categories:
            return (name,)
        return () if name in (*_EMPTY, "''", '""') else (name,) if quotes_words else (Word(name),)

    spellings: dict[Rule, Spelling] = {}
    for left, spelling in found:
        rule = Rule(lefts[left], tuple(part for token in spelling.tokens for part in parts(token)))
        spelling.tokens = []
        if (first := spellings.setdefault(rule, spelling)) is not spelling:
            line = block.line(first.offset)
            if spelling.number:
                raise block.error(spelling.offset, tr("This rule is in line {line} already. Remove one.", line=line))
            notices.append(block.notice(spelling.offset, tr("This rule counts once, in line {line}.", line=line)))
    starts = [(offset, match[1]) for offset, line in enumerate(lines) if (match := _START.fullmatch(line))]
    offset, start = starts[-1] if starts else (found[0][1].offset, found[0][0])
    probabilities = _probabilities(block, lines, spellings)
    return TypedGrammar(
        block, probabilities, spellings, lefts.get(start, nfc(start)), offset, bare_numbers, quotes_words, notices[:5]
    )


def _probabilities(block: Block, lines: Sequence[str], spellings: Mapping[Rule, Spelling]) -> dict[Rule, Fraction]:
    """The rules of a symbol have a number each, or else are equally likely."""
    uniform = {left: Fraction(1, size) for left, size in Counter(rule.left for rule in spellings).items()}
    numbered, found = {rule.left for rule, spelling in spellings.items() if spelling.number}, {}
    for rule, spelling in spellings.items():
        if spelling.number:
            try:
                found[rule] = parse_probability(lines[spelling.offset][slice(*spelling.number)])
            except ValueError as error:
                raise block.error(spelling.offset, str(error)) from None
        elif rule.left in numbered:
            message = tr("A rule of {symbol} has no probability, but others do. Give all or none.", symbol=rule.left)
            raise block.error(spelling.offset, message)
        else:
            found[rule] = uniform[rule.left]
    return found
