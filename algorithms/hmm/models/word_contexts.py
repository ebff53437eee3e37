"""A word as a context for its tag. Backing off goes from the word to ever shorter endings, and then to its case."""

from algorithms.engines.backoff.counts import Context
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.tables import Label

_CAPITAL = "X"
_SMALL = "x"


class WordContexts:
    """The contexts of one tagger, and how they are written.

    >>> WordContexts(suffix=3, any_case=True).of("Dogs")
    ('Dogs', 'dogs', 'o', 'g', 's', 'X')
    """

    def __init__(self, suffix: int, any_case: bool) -> None:
        """`suffix` is the length of the longest ending. With `any_case`, the word in lower case comes before that."""
        self._suffix = suffix
        self.any_case_length = suffix + 2 if any_case else None
        """The length of the contexts that stand for a word in any case."""

    def of(self, word: str) -> Context:
        """The longest context of a word. A word that is shorter than the suffix is padded with spaces."""
        whole = (word, word.lower()) if self.any_case_length else (word,)
        ending = word.rjust(self._suffix)[-self._suffix :] if self._suffix else ""
        return (*whole, *ending, _CAPITAL if word[0].isupper() else _SMALL)

    def label(self, context: Context) -> Label:
        """A context in a formula: a word as itself, and in any case as ~word; an ending as x…ing or X…ing."""
        if len(context) == self.any_case_length:
            return (f"~{context[0]}",)
        if not context or self._is_word(context):
            return context[:1]
        return (f"{context[-1]}…{_ending(context)}",)

    def phrase(self, context: Context) -> Caption:
        """A context in a caption."""
        if not context:
            return Caption(mark("over all words"))
        if len(context) == self.any_case_length:
            return Caption(mark("for {word} in any case"), word=context[0])
        if self._is_word(context):
            return Caption(mark("for the word {word}"), word=context[0])
        is_capital = context[-1] == _CAPITAL
        if len(context) == 1:
            return Caption(mark("for capitalised words") if is_capital else mark("for lower-case words"))
        template = mark("for capitalised words in {ending}") if is_capital else mark("for lower-case words in {ending}")
        return Caption(template, ending="-" + _ending(context))

    def _is_word(self, context: Context) -> bool:
        return len(context) > self._suffix + 1


def _ending(context: Context) -> str:
    return "".join(context[:-1]).replace(" ", "_")
