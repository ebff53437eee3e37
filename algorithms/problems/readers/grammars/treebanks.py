"""Treebanks in Penn brackets."""

import re
import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

from algorithms.engines.forest.rules import ARROW, Part, Rule, Tree, Word
from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.readers.corpora.corpora import MAX_TOKENS, too_many_tokens
from algorithms.problems.readers.numbered_lines import without_numbers
from algorithms.problems.readers.pasted import forgiving
from algorithms.progress import report

ROOT, TRACE = "ROOT", "-NONE-"
MAX_DEPTH = 1000
_LONG = 100_000
_WRAPPERS = ("", ROOT, "TOP")
_TOKEN = re.compile(r"[()]|[^\s()]+")
_COMMENT = re.compile(r"\s*(#|\*x\*|%%)")
_FUNCTION = re.compile(r"(?<=.)[-=].*")
_KNOWN_FUNCTION = re.compile(
    "[0-9]*|SBJ|OBJ|IO|PRD|LGS|DTV|PUT|TPC|VOC|NOM|ADV|BNF|DIR|EXT|LOC|MNR|PRP|TMP|CLR|CLF|HLN|TTL|SEZ|UNF|IMP|ETC"
    "|AC|ADC|AG|AMS|APP|AVC|CC|CD|CJ|CM|CP|CVC|DA|DH|DM|EP|GL|GR|HD|JU|MO|NG|NK|NMC|OA|OA2|OC|OG|OP|PAR|PD|PG|PH"
    "|PM|PN|PNC|RC|RE|RS|SB|SBP|SP|SVP|UC|VO|SUBJ|SUJ"
)
"""The function tags and indices of Penn's treebanks, and of NEGRA and TIGER."""


@dataclass(frozen=True, eq=False)
class Treebank:
    """All trees have the same root: their own if they agree on one, and else `ROOT` above it."""

    trees: tuple[Tree, ...]
    lines: tuple[int, ...]
    file: str
    written: tuple[tuple[str, ...], ...]
    """Each constituent's label as the file has it; for a trace, its text."""
    notices: tuple[Notice, ...] = ()
    cut_label: Notice | None = None
    """About the first label that lost an ending which is no well-known function tag."""

    @property
    def start(self) -> str:
        return self.trees[0].rules[0].left

    @cached_property
    def vocabulary(self) -> Collection[str]:
        rules = dict.fromkeys(rule for tree in self.trees for rule in tree.rules)
        return dict.fromkeys(part.text for rule in rules for part in rule.right if isinstance(part, Word))


@dataclass
class _Open:
    """A bracket that is not closed yet. Its rule has its place in the tree already."""

    offset: int
    place: int
    label: str | None = None
    parts: list[Part] = field(default_factory=list)
    pruned: bool = False


def looks_like_trees(text: str) -> bool:
    lines = (line for line in without_numbers(text[:20_000]).split("\n") if not _COMMENT.match(line))
    return re.match(r"\s*+\(\s*+(\(|[^\s()]++\s*+(\(|[^\s()]++\s*+\)\s*(\(|$)))", "\n".join(lines)) is not None


@forgiving()
@lru_cache(maxsize=4)
def read_treebank(block: Block, function_tags: bool = False, traces: bool = False) -> Treebank:
    """A trace that is kept becomes an empty rule, since it is no word of the sentence."""
    if block.is_one_word and "(" not in block.text:
        message = tr("“{text}” is no tree. To name a file, add _file to the key.", text=excerpt(block.text))
        raise block.error(0, message)
    read = list(_trees(block, function_tags, traces))
    found = [(block.line(offset), _unwrapped(rules)) for offset, rules, _ in read]
    if not found:
        raise block.error(0, tr("There is no tree. Write one like (S (NP Ann) (VP sleeps))."))
    rooted = len({rules[0].left for _, rules in found}) > 1
    trees = tuple(
        Tree(((Rule(ROOT, (rules[0].left,)),) if rooted and rules[0].left != ROOT else ()) + tuple(rules))
        for _, rules in found
    )
    written = tuple((ROOT, *labels)[-len(tree.rules) :] for tree, (_, _, labels) in zip(trees, read, strict=True))
    lines = tuple(line for line, _ in found)
    cut_label = None if function_tags else _cut_label(block.file, lines, written)
    return Treebank(trees, lines, block.file, written, _doubts(block, found), cut_label)


def _cut_label(file: str, lines: Sequence[int], written: Sequence[Sequence[str]]) -> Notice | None:
    seen: set[str] = set()
    for line, labels in zip(lines, written, strict=True):
        if seen.issuperset(labels):
            continue
        seen.update(labels)
        for label in labels:
            endings = re.split("[-=]", label[1:])[1:]
            if not label.startswith(("-", "*")) and not all(map(_KNOWN_FUNCTION.fullmatch, endings)):
                message = tr(
                    "{label} is read as {category}, as if the rest were a function tag. "
                    "Set function_tags = true to keep labels whole, or function_tags = false to cut them.",
                    label=excerpt(label),
                    category=excerpt(_FUNCTION.sub("", label)),
                )
                return Notice(file, line, message)
    return None


def _doubts(block: Block, found: Sequence[tuple[int, list[Rule]]]) -> tuple[Notice, ...]:
    """Two slips with brackets can cancel out. Then a line ends up with two trees, or a tree with the next one."""
    lines = block.text.split("\n")
    for (line, rules), (following, others) in pairwise(found):
        if line == following and rules[0].left != others[0].left:
            message = tr(
                "This line has several trees, {first} and {second}. Is a “)” too early?",
                first=rules[0].left,
                second=others[0].left,
            )
            return (Notice(block.file, line, message),)
    roots = {f"({rules[0].left}" for _, rules in found}
    opening = {
        offset
        for offset, line in enumerate(lines)
        if line[:1] == "(" and line.partition(" ")[0] in roots and " " in line
    }
    if len(opening) > len(found):
        begins = {line for line, _ in found}
        for offset in sorted(opening):
            if block.line(offset) not in begins and offset - 1 in opening and lines[offset - 1].rstrip().endswith(")"):
                return (block.notice(offset, tr("This line is read as part of the tree above. Does that lack a “)”?")),)
    return ()


def _unwrapped(rules: list[Rule]) -> list[Rule]:
    while rules[0].left in _WRAPPERS:
        if len(rules[0].right) != 1 or isinstance(rules[0].right[0], Word):
            return [Rule(ROOT, rules[0].right), *rules[1:]]
        rules = rules[1:]
    return rules


def _trees(block: Block, function_tags: bool, traces: bool) -> Iterator[tuple[int, list[Rule], list[str]]]:
    lines, task, tokens = nfc(block.text).split("\n"), tr("Reading the trees"), 0
    stack: list[_Open] = []
    rules: list[Rule] = []
    written: list[str] = []
    known: dict[Rule, Rule] = {}

    def close() -> None:
        done = stack.pop()
        label, is_trace = done.label or "", done.label == TRACE
        if not label and (stack or not (done.parts or done.pruned)):
            raise block.error(done.offset, tr("This bracket has no category. Write it like (NP …)."))
        if (is_trace and not traces) or (done.pruned and not done.parts):
            del rules[done.place :], written[done.place :]
            for parent in stack[-1:]:
                parent.pruned = True
            return
        text = next((part.text for part in done.parts if isinstance(part, Word)), label) if is_trace else label
        written[done.place] = sys.intern(text)
        if not function_tags and not label.startswith("-"):
            label = _FUNCTION.sub("", label)
        rule = Rule(sys.intern(label), tuple(part for part in done.parts if not (is_trace and isinstance(part, Word))))
        rules[done.place] = known.setdefault(rule, rule)
        for parent in stack[-1:]:
            parent.parts.append(rule.left)

    for offset, line in enumerate(lines):
        if not stack and _COMMENT.match(line):
            continue
        for token in _TOKEN.findall(line) if len(line) < _LONG else (each[0] for each in _TOKEN.finditer(line)):
            if token == "(":
                if len(stack) >= MAX_DEPTH:
                    raise block.error(offset, tr("This tree is past the limit of {limit} levels.", limit=MAX_DEPTH))
                if stack and stack[-1].label is None:
                    stack[-1].label = ""
                    if len(stack) > 1:
                        raise _unclosed(block, lines, stack[0].offset, offset)
                stack.append(_Open(offset, len(rules)))
                rules.append(Rule("", ()))
                written.append("")
            elif not stack:
                raise block.error(offset, _outside_message(token, line))
            elif token == ")":
                first = stack[0].offset
                close()
                if not stack and rules:
                    report(task, offset, len(lines))
                    yield first, rules, written
                    rules, written = [], []
            elif stack[-1].label is None:
                stack[-1].label = token
                if token == ROOT and len(stack) > 2:
                    raise _unclosed(block, lines, stack[0].offset, offset)
            elif (tokens := tokens + 1) > MAX_TOKENS:
                raise too_many_tokens(block, offset)
            else:
                stack[-1].parts.append(Word(token))
    if stack:
        raise _unclosed(block, lines, stack[0].offset, None)


def _outside_message(token: str, line: str) -> str:
    if token == ")":
        return tr("This closing bracket has no opening one.")
    if token[0] == "[":
        return tr("Write a tree with round brackets: (S (NP …) …).")
    if re.match(rf"\s*[^\s()]+?\s*{ARROW}", line[:200]):
        return tr("This is a rule, not a tree. Rules belong in the key “grammar”.")
    return tr("“{word}” stands outside any tree. Is there a “)” too many?", word=excerpt(token))


def _unclosed(block: Block, lines: list[str], first: int, met: int | None) -> Exception:
    """A tree that has swallowed the next one, or the end of the file. `met` is where that came to light."""
    if met is not None and (met == first or not lines[met].startswith("(")):
        return block.error(met, tr("A bracket here has no category, or a tree before it is not closed."))
    return block.error(first, tr("The tree that begins here is not closed: it lacks a “)”."))
