"""A lexicon: the tags that each word may have."""

import re

from algorithms.language import tr
from algorithms.problems.corpora import TaggedCorpus, read_tagged, tagged_form
from algorithms.problems.messages import Block, excerpt
from algorithms.problems.pasted import forgiving
from algorithms.problems.symbols import QUOTED, symbols_of, unquote
from algorithms.steps.quantities import END, START

Lexicon = dict[str, dict[str, None]]
"""Words, each with its tags in the order they were given."""
_ENTRY = re.compile(rf"({QUOTED}|\S+?)\s*+:\s++(\S.*)|({QUOTED}|[^\s:]++):(\S.*)|(\S++) *+\t\s*+(\S.*)")


def lexicon_of(corpus: TaggedCorpus) -> Lexicon:
    lexicon: Lexicon = {}
    for sentence in corpus.sentences:
        for word, tag in zip(sentence.words, sentence.tags, strict=True):
            lexicon.setdefault(word, {})[tag] = None
    return lexicon


@forgiving(cells=True)
def read_lexicon(block: Block, tags: str) -> Lexicon:
    """`word: TAG TAG` a line. A corpus in CoNLL-U or as word/TAG gives the lexicon of its words."""
    if tagged_form(block.text) in ("conllu", "slashes"):
        return lexicon_of(read_tagged(block, tags))
    lexicon: Lexicon = {}
    for offset, line in enumerate(block.text.split("\n")):
        line = line.strip()
        if not line or re.match(r"#(?!\s*:|\t)", line):
            continue
        if not (match := _ENTRY.fullmatch(line)):
            raise block.error(
                offset, tr("“{text}” is no entry. Write a word, a colon and its tags: can: AUX NN", text=excerpt(line))
            )
        word, listed = (group for group in match.groups() if group)
        # A comment, a count after the tags, and semicolons between them.
        listed = re.sub(r"(^|\s)#(\s*[a-z]|\s+\S).*|\t[0-9.,]+$", "", listed)
        if not (labels := symbols_of(re.sub(r"(?<=\w);", " ", listed))):
            raise block.error(offset, tr("“{word}” has no tag. Write its tags after the colon.", word=excerpt(word)))
        if {START, END} & set(labels):
            raise block.error(
                offset,
                tr("{tag} cannot be a tag: start and end are added for you.", tag=START if START in labels else END),
            )
        lexicon.setdefault(unquote(word), {}).update(dict.fromkeys(labels))
    if not lexicon:
        raise block.error(0, tr("The lexicon is empty. Write a word, a colon and its tags: can: AUX NN"))
    return lexicon
