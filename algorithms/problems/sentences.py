"""The sentences of `input`: lines of words, or the words of a tagged corpus."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

from algorithms.language import tr
from algorithms.problems.corpora import TaggedCorpus, read_tagged, tagged_form
from algorithms.problems.messages import Block, Notice, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.source import FILE
from algorithms.problems.symbols import words_of
from algorithms.progress import leading, report
from algorithms.steps.lazy import Lazy
from algorithms.steps.runs import Run, Solution

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Sentences:
    words: Sequence[Sequence[str]]
    file: str
    lines: Sequence[int]
    corpus: TaggedCorpus | None = None
    """If the sentences came with tags."""

    @classmethod
    def of(cls, corpus: TaggedCorpus) -> "Sentences":
        return cls(
            [each.words for each in corpus.sentences], corpus.file, [each.line for each in corpus.sentences], corpus
        )

    @property
    def texts(self) -> Sequence[str]:
        return Lazy(len(self.words), lambda number: " ".join(self.words[number]))

    def notice(self, number: int, message: str) -> Notice:
        return Notice(self.file, self.lines[number], message)


def looks_tagged(block: Block) -> bool:
    """Lines of two words are a corpus only with tabs between them: otherwise they may be short sentences."""
    form = tagged_form(block.text)
    return form is not None and (form != "columns" or "\t" in block.text[:100_000])


def read_sentences(problem: Problem, notices: list[Notice], tags: str) -> Sentences:
    """Only a file is tried as a corpus: what a user types into `input` is words, even "1/2 and/or 3/4"."""
    block = problem.block("input", notices)
    if "input" + FILE in problem.values and looks_tagged(block):
        return Sentences.of(read_tagged(block, tags))
    lines = {offset: words for offset, line in enumerate(block.text.split("\n")) if (words := words_of(line))}
    return Sentences(list(lines.values()), block.file, [block.line(offset) for offset in lines])


def per_sentence(
    problem: Problem, sentences: Sentences, run: Callable[[int], Run], result: Callable[[int], dict[str, Any]]
) -> Solution:
    """A run and a result for each sentence, made when they are asked for. A refusal gets the sentence's line."""
    if not sentences.words:
        raise problem.error("input", tr("The input is empty. Give a sentence, with spaces between its words."))

    def placed(make: Callable[[int], T], item: int) -> T:
        try:
            return make(item)
        except ProblemError as error:
            raise ProblemError(error.notice.message, sentences.file, sentences.lines[item]) from None

    def results() -> dict[str, Any]:
        items, task = [], tr("Sentences")
        with leading(task if len(sentences.lines) > 1 else None):
            for item in range(len(sentences.lines)):
                report(task, item, len(sentences.lines))
                items.append(placed(result, item))
        return {"items": items}

    runs = Lazy(len(sentences.lines), lru_cache(maxsize=2)(lambda item: placed(run, item)))
    return Solution(runs, results, sentences.texts)
