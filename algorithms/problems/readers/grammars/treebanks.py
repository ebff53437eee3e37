"""Treebanks in Penn brackets."""

import re
import sys
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from algorithms.engines.forest.rules import ARROW, Part, Rule, Tree, Word
from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.readers.corpora.corpora import MAX_TOKENS, too_many_tokens
from algorithms.problems.readers.numbered_lines import without_numbers
from algorithms.problems.readers.pasted import forgiving
from algorithms.progress import report

ROOT = "ROOT"
TRACE = "-NONE-"
MAX_DEPTH = 1000
_LONG_LINE = 100_000
_WRAPPERS = ("", ROOT, "TOP")
_PLACEHOLDER = Rule("", ())
_TOKEN = re.compile(r"[()]|[^\s()]+")
_COMMENT = re.compile(r"\s*(#|\*x\*|%%)")
_FUNCTION_TAG = re.compile(r"(?<=.)[-=].*")
_KNOWN_FUNCTION_TAG = re.compile(
    "[0-9]*|SBJ|OBJ|IO|PRD|LGS|DTV|PUT|TPC|VOC|NOM|ADV|BNF|DIR|EXT|LOC|MNR|PRP|TMP|CLR|CLF|HLN|TTL|SEZ|UNF|IMP|ETC"
    "|AC|ADC|AG|AMS|APP|AVC|CC|CD|CJ|CM|CP|CVC|DA|DH|DM|EP|GL|GR|HD|JU|MO|NG|NK|NMC|OA|OA2|OC|OG|OP|PAR|PD|PG|PH"
    "|PM|PN|PNC|RC|RE|RS|SB|SBP|SP|SVP|UC|VO|SUBJ|SUJ"
)
"""The function tags and indices of Penn's treebanks, and of NEGRA and TIGER."""


@dataclass(frozen=True, eq=False)
class Treebank:
    """The trees of a treebank, with their lines. All have the same root: their own if they agree, or else `ROOT`."""

    trees: tuple[Tree, ...]
    lines: tuple[int, ...]
    file: str
    written: tuple[tuple[str, ...], ...]
    """For each tree, the labels of its constituents as the file has them. For a trace, it is the trace's text."""
    notices: tuple[Notice, ...] = ()
    cut_label: Notice | None = None
    """A warning about the first label that lost an ending which is no well-known function tag."""

    @property
    def start(self) -> str:
        return self.trees[0].rules[0].left

    @cached_property
    def vocabulary(self) -> Collection[str]:
        rules = dict.fromkeys(rule for tree in self.trees for rule in tree.rules)
        return dict.fromkeys(part.text for rule in rules for part in rule.right if isinstance(part, Word))


@dataclass
class _OpenBracket:
    """A bracket that is not closed yet. A place for its rule is reserved in the tree's rules."""

    offset: int
    place: int
    label: str | None = None
    parts: list[Part] = field(default_factory=list)
    pruned: bool = False
    """Whether a child has been removed, because it held nothing but traces."""


class _ReadTree(NamedTuple):
    """A tree as it was read, before all trees are given the same root."""

    line: int
    rules: list[Rule]
    labels: list[str]
    """The label of each constituent, as the file has it."""


def looks_like_trees(text: str) -> bool:
    lines = (line for line in without_numbers(text[:20_000]).split("\n") if not _COMMENT.match(line))
    return re.match(r"\s*+\(\s*+(\(|[^\s()]++\s*+(\(|[^\s()]++\s*+\)\s*(\(|$)))", "\n".join(lines)) is not None


@forgiving()
@lru_cache(maxsize=4)
def read_treebank(block: Block, function_tags: bool = False, traces: bool = False) -> Treebank:
    """Read trees in Penn brackets. A trace that is kept becomes an empty rule, since it is no word of the sentence."""
    if block.is_one_word and "(" not in block.text:
        message = tr("“{text}” is no tree. To name a file, add _file to the key.", text=excerpt(block.text))
        raise block.error(0, message)
    read_trees = list(_TreeReader(block, function_tags, traces).trees())
    if not read_trees:
        raise block.error(0, tr("There is no tree. Write one like (S (NP Ann) (VP sleeps))."))
    roots_differ = len({tree.rules[0].left for tree in read_trees}) > 1
    trees = []
    written = []
    for _, rules, labels in read_trees:
        if roots_differ and rules[0].left != ROOT:
            rules = [Rule(ROOT, (rules[0].left,)), *rules]
        trees.append(Tree(tuple(rules)))
        # The labels are matched to the rules from the end, since the root may have been added or removed.
        written.append((ROOT, *labels)[-len(rules) :])
    lines = tuple(tree.line for tree in read_trees)
    cut_label = None if function_tags else _cut_label(block.file, lines, written)
    return Treebank(tuple(trees), lines, block.file, tuple(written), _bracket_warnings(block, read_trees), cut_label)


def _cut_label(file: str, lines: Sequence[int], written: Sequence[Sequence[str]]) -> Notice | None:
    """Warn of a label such as V-FIN, whose ending was cut off but may be no function tag."""
    seen: set[str] = set()
    for line, labels in zip(lines, written, strict=True):
        if seen.issuperset(labels):
            continue
        seen.update(labels)
        for label in labels:
            endings = re.split("[-=]", label[1:])[1:]
            if not label.startswith(("-", "*")) and not all(map(_KNOWN_FUNCTION_TAG.fullmatch, endings)):
                message = tr(
                    "{label} is read as {category}, as if the rest were a function tag. "
                    "Set function_tags = true to keep labels whole, or function_tags = false to cut them.",
                    label=excerpt(label),
                    category=excerpt(_FUNCTION_TAG.sub("", label)),
                )
                return Notice(file, line, message)
    return None


def _bracket_warnings(block: Block, trees: Sequence[_ReadTree]) -> tuple[Notice, ...]:
    """Warn of two wrong brackets that cancel out. Then a line has two trees, or a tree swallows the next one."""
    for first, second in pairwise(trees):
        if first.line == second.line and first.rules[0].left != second.rules[0].left:
            message = tr(
                "This line has several trees, {first} and {second}. Is a “)” too early?",
                first=first.rules[0].left,
                second=second.rules[0].left,
            )
            return (Notice(block.file, first.line, message),)
    lines = block.text.split("\n")
    openings = {f"({tree.rules[0].left}" for tree in trees}
    like_beginnings = {
        offset for offset, line in enumerate(lines) if " " in line and line.partition(" ")[0] in openings
    }
    if len(like_beginnings) > len(trees):
        beginnings = {tree.line for tree in trees}
        for offset in sorted(like_beginnings):
            follows_a_tree = offset - 1 in like_beginnings and lines[offset - 1].rstrip().endswith(")")
            if follows_a_tree and block.line(offset) not in beginnings:
                return (block.notice(offset, tr("This line is read as part of the tree above. Does that lack a “)”?")),)
    return ()


def _unwrapped(rules: list[Rule]) -> list[Rule]:
    """A tree's rules without the brackets that only wrap it, such as `(ROOT …)`."""
    while rules[0].left in _WRAPPERS:
        if len(rules[0].right) != 1 or isinstance(rules[0].right[0], Word):
            return [Rule(ROOT, rules[0].right), *rules[1:]]
        rules = rules[1:]
    return rules


class _TreeReader:
    """Reads the trees of a block token by token, with a stack of the brackets that are open."""

    def __init__(self, block: Block, function_tags: bool, traces: bool) -> None:
        self._block = block
        self._keeps_function_tags = function_tags
        self._keeps_traces = traces
        self._lines = nfc(block.text).split("\n")
        self._stack: list[_OpenBracket] = []
        self._rules: list[Rule] = []
        self._labels: list[str] = []
        self._shared_rules: dict[Rule, Rule] = {}
        """Equal rules are stored as one object, which saves most of a treebank's memory."""

    def trees(self) -> Iterator[_ReadTree]:
        block = self._block
        stack = self._stack
        task = tr("Reading the trees")
        word_count = 0
        for offset, line in enumerate(self._lines):
            if not stack and _COMMENT.match(line):
                continue
            for token in _tokens_of(line):
                if token == "(":
                    self._open(offset)
                elif not stack:
                    raise block.error(offset, _outside_message(token, line))
                elif token == ")":
                    bracket = stack.pop()
                    self._close(bracket)
                    if not stack and self._rules:
                        report(task, offset, len(self._lines))
                        yield _ReadTree(block.line(bracket.offset), _unwrapped(self._rules), self._labels)
                        self._rules = []
                        self._labels = []
                elif stack[-1].label is None:
                    stack[-1].label = token
                    if token == ROOT and len(stack) > 2:
                        raise self._unclosed(noticed_at=offset)
                else:
                    word_count += 1
                    if word_count > MAX_TOKENS:
                        raise too_many_tokens(block, offset)
                    stack[-1].parts.append(Word(token))
        if stack:
            raise self._unclosed(noticed_at=None)

    def _open(self, offset: int) -> None:
        stack = self._stack
        if len(stack) >= MAX_DEPTH:
            raise self._block.error(offset, tr("This tree is past the limit of {limit} levels.", limit=MAX_DEPTH))
        if stack and stack[-1].label is None:
            stack[-1].label = ""  # Only the outermost bracket may be without a label.
            if len(stack) > 1:
                raise self._unclosed(noticed_at=offset)
        stack.append(_OpenBracket(offset, len(self._rules)))
        self._rules.append(_PLACEHOLDER)
        self._labels.append("")

    def _close(self, bracket: _OpenBracket) -> None:
        """Fill in the rule of a bracket that has been taken off the stack, or remove it if it has only traces."""
        parent = self._stack[-1] if self._stack else None
        label = bracket.label or ""
        is_trace = label == TRACE
        if not label and (parent or not (bracket.parts or bracket.pruned)):
            raise self._block.error(bracket.offset, tr("This bracket has no category. Write it like (NP …)."))
        if (is_trace and not self._keeps_traces) or (bracket.pruned and not bracket.parts):
            del self._rules[bracket.place :]
            del self._labels[bracket.place :]
            if parent:
                parent.pruned = True
            return
        parts = bracket.parts
        written = label
        if is_trace:
            written = next((part.text for part in parts if isinstance(part, Word)), label)
            parts = [part for part in parts if not isinstance(part, Word)]
        if not self._keeps_function_tags and not label.startswith("-"):
            label = _FUNCTION_TAG.sub("", label)
        rule = Rule(sys.intern(label), tuple(parts))
        self._rules[bracket.place] = self._shared_rules.setdefault(rule, rule)
        self._labels[bracket.place] = sys.intern(written)
        if parent:
            parent.parts.append(rule.left)

    def _unclosed(self, noticed_at: int | None) -> Exception:
        """The error for a tree that has swallowed the next one at this offset, or else the end of the file."""
        first = self._stack[0].offset
        if noticed_at is not None and (noticed_at == first or not self._lines[noticed_at].startswith("(")):
            message = tr("A bracket here has no category, or a tree before it is not closed.")
            return self._block.error(noticed_at, message)
        return self._block.error(first, tr("The tree that begins here is not closed: it lacks a “)”."))


def _tokens_of(line: str) -> Iterable[str]:
    """The brackets and words of a line. A very long line is cut lazily, so that a limit can stop it early."""
    if len(line) < _LONG_LINE:
        return _TOKEN.findall(line)
    return (match[0] for match in _TOKEN.finditer(line))


def _outside_message(token: str, line: str) -> str:
    """The message for a token that stands outside all brackets."""
    if token == ")":
        return tr("This closing bracket has no opening one.")
    if token[0] == "[":
        return tr("Write a tree with round brackets: (S (NP …) …).")
    if re.match(rf"\s*[^\s()]+?\s*{ARROW}", line[:200]):
        return tr("This is a rule, not a tree. Rules belong in the key “grammar”.")
    return tr("“{word}” stands outside any tree. Is there a “)” too many?", word=excerpt(token))
