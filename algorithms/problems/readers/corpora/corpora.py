"""Tagged corpora: CoNLL-U, a word and its tag on each line, or word/TAG."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain, pairwise

from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice, ProblemError, excerpt
from algorithms.problems.readers.corpora.conllu_files import (
    Token,
    columns_line,
    conllu_tokens,
    is_conllu_line,
    untagged_message,
)
from algorithms.problems.readers.corpora.sentence_ends import STOPS, are_wrapped, ends_after_stops, is_boundary
from algorithms.problems.readers.numbered_lines import without_numbers
from algorithms.problems.readers.pasted import forgiving
from algorithms.problems.readers.symbols import QUOTED, unquote
from algorithms.progress import report
from algorithms.steps.quantities import END, START

MAX_TOKENS = 10_000_000
_TAG = r'"[^"/\n]+"|“[^“”/\n]+”|„[^„“/\n]+“|[^\s/]+'
_SLASHED = re.compile(rf"(\S+|{QUOTED})/({_TAG})(?=\s|$)|\S+")
"""Quotes hold several words together only if the first has no tag: in `"/$( ja/ITJ "/$(` they are words."""
_QUOTED_LINE = re.compile(r'"(?!/)((?:[^"]|"")++)(?<!/)"\s*+')
_WORD_NAMES = ("word", "token", "wort", "form")
_TAG_NAMES = ("tag", "pos", "wortart", "upos", "xpos")
_SAMPLE_LINES = 400
_LONG_SENTENCE = 100
"""A corpus that is one sentence of this many tokens has probably lost its blank lines."""


@dataclass(frozen=True, slots=True)
class TaggedSentence:
    """A tag for each word, and the line of the file in which the sentence begins."""

    words: tuple[str, ...]
    tags: tuple[str, ...]
    line: int


@dataclass(frozen=True, eq=False)
class TaggedCorpus:
    """The tagged sentences of one file."""

    sentences: tuple[TaggedSentence, ...]
    file: str

    @cached_property
    def tokens(self) -> int:
        return sum(len(sentence.words) for sentence in self.sentences)

    @cached_property
    def tags(self) -> tuple[str, ...]:
        return tuple(sorted({tag for sentence in self.sentences for tag in sentence.tags}))


def tagged_form(text: str) -> str | None:
    """Which form of tagged corpus a text's first lines have: "conllu", "columns", "slashes" or none."""
    lines = [line.strip() for line in without_numbers(text[:100_000]).split("\n")[:_SAMPLE_LINES]]
    if columns_line(lines):
        return "conllu"
    lines = [line for line in lines if line and not line.startswith("#") and not is_boundary(line)]
    if not lines:
        return None
    if 2 * sum(map(is_conllu_line, lines)) >= len(lines):
        return "conllu"
    tokens = [match for line in lines for match in _SLASHED.finditer(line) if not is_boundary(match[0])]
    if 2 * sum(bool(token[2]) for token in tokens) > len(tokens):
        return "slashes"
    tabbed = sum(len(line.split("\t")) == 2 and len(line.split()) <= 4 for line in lines)
    return "columns" if 2 * tabbed >= len(lines) or all(len(line.split()) == 2 for line in lines) else None


@forgiving(cells=True)
def read_tagged(block: Block, tags: str = "xpos") -> TaggedCorpus:
    """Read a tagged corpus in any of its forms. `tags` picks CoNLL-U's column."""
    corpus, notices = _read_cached(block, tags)
    block.warn(*notices)
    return corpus


@lru_cache(maxsize=4)
def _read_cached(block: Block, tags: str) -> tuple[TaggedCorpus, list[Notice]]:
    """Read a corpus, and return its warnings apart, so that a cached result gives them again."""
    block = replace(block, notices=[])
    lines = nfc(block.text).split("\n")
    form = tagged_form(block.text)
    if form is None and block.is_one_word:
        message = tr("“{text}” is no tagged corpus. To name a file, add _file to the key.", text=excerpt(block.text))
        raise block.error(0, message)
    if form == "conllu":
        tokens = conllu_tokens(block, lines, tags)
    elif form == "columns":
        tokens = _column_tokens(block, lines)
    else:
        tokens = _word_tag_tokens(block, lines)
    sentences = _sentences(block, tokens, len(lines), may_lack_ends=form != "conllu")
    if not sentences:
        raise block.error(0, tr("The corpus is empty. Write a sentence a line, like the/DT dog/NN barks/VBZ."))
    if form != "conllu" and (doubt := _other_form_warning(sentences[:_SAMPLE_LINES])):
        block.warn(Notice(block.file, sentences[0].line, doubt))
    return TaggedCorpus(tuple(sentences), block.file), block.notices


def _sentences(block: Block, tokens: Iterable[Token], line_count: int, may_lack_ends: bool) -> list[TaggedSentence]:
    """Gather tokens into sentences. With `may_lack_ends`, a corpus that is one sentence is cut at its full stops."""
    sentences: list[TaggedSentence] = []
    current: list[tuple[int, str, str]] = []
    offsets: Sequence[int] = ()
    count = 0
    task = tr("Reading the corpus")
    for token in chain(tokens, [None]):
        if token:
            current.append(token)
            offset, _, tag = token
            if tag in (START, END):
                raise block.error(offset, tr("{tag} cannot be a tag: start and end are added for you.", tag=tag))
            count += 1
            if count > MAX_TOKENS:
                raise too_many_tokens(block, offset)
        elif current:
            offsets, words, tags = zip(*current, strict=True)
            interned = tuple(map(sys.intern, words)), tuple(map(sys.intern, tags))
            sentences.append(TaggedSentence(*interned, block.line(offsets[0])))
            report(task, offsets[-1], line_count)
            current = []
    if may_lack_ends and len(sentences) == 1 and offsets[0] != offsets[-1]:
        return _cut_after_stops(block, sentences[0], offsets)
    return sentences


def _cut_after_stops(block: Block, whole: TaggedSentence, offsets: Sequence[int]) -> list[TaggedSentence]:
    """Cut a corpus that marks the end of no sentence after each full stop."""
    ends = ends_after_stops(whole.words)
    if len(ends) > 1:
        message = tr(
            "No blank line stands between the sentences, so one is taken to end after each “.”, “!” and “?”. "
            "Put a blank line where each ends."
        )
        block.warn(block.notice(offsets[ends[0]], message))
    elif len(whole.words) >= _LONG_SENTENCE:
        message = tr("The whole corpus is read as one sentence. Put a blank line between its sentences.")
        block.warn(block.notice(offsets[0], message))
    return [
        TaggedSentence(whole.words[start:end], whole.tags[start:end], block.line(offsets[start]))
        for start, end in pairwise([0, *ends])
    ]


def _other_form_warning(sentences: Sequence[TaggedSentence]) -> str | None:
    """A warning if the sentences look like something else that has the shape of a corpus."""
    words = [word for sentence in sentences for word in sentence.words]
    tags = [tag for sentence in sentences for tag in sentence.tags]
    if 2 * sum(" " in tag for tag in tags) > len(tags):
        return tr('These tags have several words. If the lines are labelled texts, use kind = "naive-bayes".')
    if len(words) > 2 and len(set(words)) == len(words) and all(map(str.isdecimal, tags)):
        return tr("The numbers are read as tags. If they are counts of the words, this is no tagged corpus.")
    if all(re.fullmatch(r".+[_|][^a-z]+", cell) for cell in (*words, *tags)):
        return tr(
            "“{word}” is read as a word, and “{tag}” as its tag. If each is a word with its tag, write word/TAG.",
            word=excerpt(words[0]),
            tag=excerpt(tags[0]),
        )
    words_are_capitals = not any(map(str.islower, "".join(words))) and any(map(str.isupper, words))
    tags_are_small = 2 * sum(not tag.isupper() for tag in set(tags)) > len(set(tags))
    if words_are_capitals and tags_are_small and len(set(tags)) > len(set(words)):
        return tr(
            "“{word}” is read as a word, and “{tag}” as its tag. Put the word first.",
            word=excerpt(words[0]),
            tag=excerpt(tags[0]),
        )
    inner_ends = sum(len(ends_after_stops(sentence.words)) - 1 for sentence in sentences)
    if inner_ends > max(len(sentences), 1):
        return tr("Most sentences have a full stop inside. If a new one begins there, begin a new line or paragraph.")
    return None


def _column_tokens(block: Block, lines: Sequence[str]) -> Iterator[Token]:
    """Read a word and its tag from each line. A header may put the tag first."""
    separator = "\t" if any("\t" in line.strip() for line in lines[:_SAMPLE_LINES]) else None
    known_tags = _last_cells(lines) if separator is None else set()
    is_first = True
    tag_first = False
    for offset, line in enumerate(lines):
        cells = [cell.strip() for cell in line.split(separator) if cell.strip()]
        if not cells or is_boundary(line.strip()):
            yield None
            continue
        if line.startswith("#") and "\t" not in line.strip():
            is_word = cells == ["#", "#"] or (len(cells) == 2 and cells[1] in known_tags)
            if not is_word:
                continue
        if len(cells) == 1:
            raise block.error(offset, untagged_message(cells[0]))
        if len(cells) > 2:
            raise block.error(offset, tr("This line should have a word, a tab and a tag, and nothing else."))
        if is_first:
            is_first = False
            tag_first = _is_header(cells[1], cells[0])
            if tag_first or _is_header(cells[0], cells[1]):
                continue
        word, tag = reversed(cells) if tag_first else cells
        yield offset, unquote(word), unquote(tag)


def _last_cells(lines: Sequence[str]) -> set[str]:
    """The tags of the words that do not begin with #. With one of them, a line like “# SYM” is no comment."""
    return {line.split()[-1] for line in lines if line.strip() and not line.startswith("#")}


def _is_header(word: str, tag: str) -> bool:
    return word.lower() in _WORD_NAMES and tag.lower() in _TAG_NAMES


def _word_tag_tokens(block: Block, lines: Sequence[str]) -> Iterator[Token]:
    """Read lines of word/TAG."""
    lines = [_without_cell_quotes(line) for line in lines]
    runs_on = _runs_on(block, lines)
    for offset, line in enumerate(lines):
        yield from _slashed_tokens(block, offset, line)
        if not runs_on or not line.strip():
            yield None


def _without_cell_quotes(line: str) -> str:
    """A spreadsheet quotes a whole line that has a comma or a quotation mark, and doubles the marks inside."""
    if cell := _QUOTED_LINE.fullmatch(line):
        return cell[1].replace('""', '"')
    return line


def _slashed_tokens(block: Block, offset: int, line: str) -> Iterator[Token]:
    """The tokens of one line of word/TAG, with None for each marker of a sentence's end."""
    for place, token in enumerate(_SLASHED.finditer(line)):
        if is_boundary(token[0]):
            # A comment may begin with ### too.
            if place == 0 and token[0] == "###" and not all(match[2] for match in _SLASHED.finditer(line, token.end())):
                return
            yield None
        elif token[2]:
            yield offset, unquote(token[1]).replace("\\/", "/"), unquote(token[2])
        elif place == 0 and token[0].startswith("#"):
            return
        else:
            advice = tr("Write word/TAG with a slash, or a word, a tab and a tag on each line, with no other column.")
            raise block.error(offset, f"{untagged_message(token[0])} {advice}")


def _runs_on(block: Block, lines: Sequence[str]) -> bool:
    """Whether a sentence in word/TAG goes on past the end of a line: with a word a line, or in wrapped paragraphs."""
    paragraphs: list[list[str]] = [[]]
    word_counts = {}
    has_marker = False
    for offset, line in enumerate(lines[:_SAMPLE_LINES]):
        tokens = list(_slashed_tokens(block, offset, line))
        words = [token[1] for token in tokens if token]
        if words:
            paragraphs[-1].append(words[-1])
            word_counts[offset] = len(words)
        if None in tokens or not line.strip():
            paragraphs.append([])
        has_marker = has_marker or None in tokens
    paragraphs = [paragraph for paragraph in paragraphs if paragraph]
    if len(word_counts) < 2:
        return False
    first_offset = min(word_counts)
    if max(word_counts.values()) == 1:
        if has_marker or len(paragraphs) > 1 or STOPS.intersection(paragraphs[0]):
            return True
        message = tr(
            "Each line has one word, and is read as a sentence of its own. "
            "If a sentence has several lines, put a blank line or </s> after it."
        )
        block.warn(block.notice(first_offset, message))
    elif are_wrapped(paragraphs):
        message = tr(
            "Sentences are taken to go on over several lines, up to a blank line. "
            "If each line is a sentence, remove the blank lines."
        )
        block.warn(block.notice(first_offset, message))
        return True
    return False


def too_many_tokens(block: Block, offset: int) -> ProblemError:
    return block.error(offset, tr("The corpus is past the limit of {limit:,} tokens.", limit=MAX_TOKENS))
