"""From a `text` problem to Zipf's law and to collocations."""

import re
from functools import cache, lru_cache
from pathlib import PurePath
from typing import Any

from algorithms.counting.words.collocations import TITLES, CollocationsRun
from algorithms.counting.words.frequencies import Reading
from algorithms.counting.words.pairs import Pattern, matching, pairs_of
from algorithms.counting.words.zipf import ExplainedText
from algorithms.counting.words.zipf_run import zipf_run
from algorithms.language import tr
from algorithms.problems.bundled import BUNDLED
from algorithms.problems.messages import Notice, excerpt
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.corpora import tagged_form
from algorithms.problems.readers.corpora.texts import Tokenisation, Tokens, read_tokens
from algorithms.steps.lazy import Lazy
from algorithms.steps.runs import Solution

MAX_TEXTS, MAX_PAIRS = 6, 50_000_000
_TOP, _MOST_SOUGHT = 100, 20
_reading = lru_cache(maxsize=MAX_TEXTS)(Reading)


def _tokenisation(problem: Problem) -> Tokenisation:
    splits = (problem[name] == "split" for name in ("apostrophes", "hyphens"))
    return Tokenisation(problem["lowercase"], next(splits), next(splits), problem["punctuation"])


def _keys(problem: Problem) -> dict[str, str]:
    """The key of each text, by its name."""
    further = {name: f"texts.{name}" for name in problem.members("texts")}
    if not problem.has("text"):
        return further
    name = PurePath(problem.values.get("text_file", "").removeprefix(BUNDLED).replace("\\", "/")).stem or tr("text")
    return {name + "′" * (name in further): "text", **further}


def _read(problem: Problem, key: str, notices: list[Notice]) -> Tokens:
    return read_tokens(problem.block(key, notices), _tokenisation(problem), notices, problem["tags"])


def _sought(problem: Problem, notices: list[Notice]) -> list[str]:
    text, how = problem.block("input", notices).text, _tokenisation(problem)
    return list(dict.fromkeys(how.words(text) or text.split()))[:_MOST_SOUGHT]


def _options(problem: Problem, tagged: bool, *names: str) -> dict[str, object]:
    own = ("lowercase", "punctuation", *(() if tagged else ("apostrophes", "hyphens")))
    return {name: problem[name] for name in (*own, *names)}


def _absent(word: str) -> str:
    return tr("“{word}” does not occur in the text.", word=excerpt(word))


def zipf(problem: Problem, notices: list[Notice]) -> Solution:
    keys, sought = _keys(problem), _sought(problem, notices)
    if len(keys) > MAX_TEXTS:
        raise problem.error("texts", tr("At most {limit} texts can share the axes.", limit=MAX_TEXTS))
    readings = {name: _reading(_read(problem, key, notices)) for name, key in keys.items()}
    found = {name: [reading.find(word) for word in sought] for name, reading in readings.items()}
    missing = (word for word, *codes in zip(sought, *found.values(), strict=True) if not any(codes))
    notices += [problem.notice("input", _absent(word)) for word in missing]
    texts = [
        ExplainedText(each, name, len(keys) == 1, [c for codes in found[name] for c in codes])
        for name, each in readings.items()
    ]
    run = zipf_run(texts)

    def report() -> dict[str, Any]:
        results = {text.name: _result(text) for text in texts}
        return results[texts[0].name] | ({"texts": results} if len(texts) > 1 else {})

    options = _options(problem, all(each.tokens.tags is not None for each in readings.values()), "texts")
    return Solution([run], report, options=options, prompt=tr("Type a word to find its dot"))


def _result(text: ExplainedText) -> dict[str, Any]:
    whole = text.reading.whole
    return {
        "tokens": len(text.reading.tokens.codes),
        "types": len(text.words),
        "hapaxes": int(text.spectrum["1"].number),
        "slope": text.reading.fit.slope,
        "top": [[text.words[code], int(count)] for code, count in zip(whole.codes[:_TOP], whole.counts, strict=False)],
        "spectrum": {label: int(ref.number) for label, ref in text.spectrum.items()},
        "found": {
            text.word_at(rank): {"rank": rank, "count": int(whole.counts[rank - 1])}
            for rank in text.ranks
            if whole.codes[rank - 1] in text.sought
        },
    }


def _pattern(problem: Problem, tokens: Tokens) -> Pattern:
    if not problem.has("pattern"):
        return ()
    if tokens.tags is None:
        raise problem.error("pattern", tr("A tag pattern needs a tagged corpus, and this text has no tags."))
    found = []
    for alternative in filter(None, map(str.split, re.sub(r"\s*\|\s*", "|", problem["pattern"]).split(";"))):
        if len(alternative) != 2:
            raise problem.error("pattern", tr("A pattern is two tags, like JJ NN*. Put ; between several patterns."))
        for wildcard in alternative:
            if not any(matching(tokens.tag_names, wildcard)):
                known = excerpt(" ".join(sorted(tokens.tag_names)), 240)
                raise problem.error(
                    "pattern", tr("No tag matches “{tag}”. The corpus has: {known}", tag=excerpt(wildcard), known=known)
                )
        found.append((alternative[0], alternative[1]))
    return tuple(found)


def collocations(problem: Problem, notices: list[Notice]) -> Solution:
    name, key = next(iter(_keys(problem).items()))
    if len(_keys(problem)) > 1:
        notices.append(
            problem.notice("texts", tr("Collocations are counted in the first text only: {name}.", name=name))
        )
    tokens, measure, sought = _read(problem, key, notices), problem["measure"], []
    if len(tokens.codes) * problem["window"] > MAX_PAIRS:
        raise problem.error(
            "window", tr("That is past the limit of {limit:,} pairs. Choose a smaller window.", limit=MAX_PAIRS)
        )
    for word in _sought(problem, notices):
        sought += (codes := _reading(tokens).find(word))
        notices += [] if codes else [problem.notice("input", _absent(word))]
    pairs = pairs_of(tokens, problem["window"], _pattern(problem, tokens))
    if not pairs.n:
        raise problem.error("pattern" if problem.has("pattern") else key, tr("The text has no such pair of words."))
    ranked = cache(lambda name: pairs.ranked(name, problem["min_count"], sought))
    if not len(ranked("frequency").pairs):
        message = (
            tr("No pair with these words occurs at least {count:,} ×.", count=problem["min_count"])
            if sought
            else tr("No pair occurs at least {count:,} ×. Lower min_count.", count=problem["min_count"])
        )
        raise problem.error("input" if sought else "min_count", message)
    best = zip(ranked(measure).pairs.tolist(), ranked(measure).scores.tolist(), strict=True)
    result = {
        "measure": measure,
        "pairs": pairs.n,
        "ranking": [[*pairs.words(pair), int(pairs.counts[pair]), score] for pair, score in best],
    }
    tagged = tokens.tags is not None
    controls = ["measure", "window", "min_count"]
    if tagged:
        if tagged_form(problem.block(key, []).text) == "conllu":
            controls.append("tags")
        controls.append("pattern")
    options = _options(problem, tagged, *controls)
    runs = Lazy(1, cache(lambda _: CollocationsRun(pairs, {name: ranked(name) for name in TITLES}, measure)))
    return Solution(runs, lambda: result, options=options, prompt=tr("Type a word to see only its pairs"))
