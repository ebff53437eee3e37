"""The user's own tags beside Viterbi's."""

from collections.abc import Callable, Sequence

from algorithms.engines.lattice.lattice import k_best
from algorithms.hmm.scenes import Frame, Layer, Trail, TrellisScene
from algorithms.hmm.symbols import DELTA
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import tr
from algorithms.learning.rivals import Pair, RivalsRun
from algorithms.problems.messages import Notice, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import Sentences, per_sentence
from algorithms.problems.readers.symbols import words_of
from algorithms.steps.expressions import leaves
from algorithms.steps.quantities import END, START
from algorithms.steps.runs import Scene, Solution
from algorithms.steps.tables import Edits

_MOST_WORDS = 1000


def _run(trellis: Trellis, mine: Sequence[str]) -> RivalsRun | ViterbiRun:
    """Without tags of the user's, the second best path stands in."""
    if trellis.best is None or trellis.n > _MOST_WORDS:
        return ViterbiRun(trellis)
    best = trellis.tags_of(trellis.best.first)
    if len(mine) != trellis.n:
        others = (trellis.tags_of(path) for _, path in k_best(trellis.lattice, trellis.delta, 2))
        mine = next((tags for tags in others if tags != best), best)
    padded, order = [(*[START] * trellis.order, *tags, END) for tags in (mine, best)], trellis.order
    pairs, columns = list[Pair](), list[int]()
    for i in range(1, min(trellis.last, trellis.n + 1) + 1):
        place = tr("word {number}, {word}", number=i, word=word) if (word := trellis.word(i)) else tr("the end")
        sides = (leaves(trellis.score(tags[i - 1 : i - 1 + order], tags[i : i + order], i)) for tags in padded)
        pairs += [Pair(place, *refs) for refs in zip(*sides, strict=True)]
        columns += [i] * (len(pairs) - len(columns))

    def pick(i: int, state: int) -> Edits:
        tags = dict(enumerate(mine, 1)) | dict(enumerate(trellis.names(i, state), i - order + 1))
        return {"mine": " ".join(tags[number] for number in range(1, trellis.n + 1))}

    def picture(row: Callable[[int], int | None]) -> Scene:
        layer, trails = (
            Layer(DELTA, trellis.delta),
            [Trail.of(tr("yours"), trellis, mine), Trail.of(tr("best"), trellis, best)],
        )
        return TrellisScene(
            trellis, [layer], lambda index: Frame(columns[row(index) or 0], layer, trails), 2, pick=pick
        )

    names = " ".join(mine), " ".join(best)
    return RivalsRun(names, pairs, picture, trellis.tables, trellis.explain, trellis.path_letter, trellis.ties)


def why_not(
    problem: Problem,
    notices: list[Notice],
    sentences: Sentences,
    tags: Sequence[str],
    trellis: Callable[[Sequence[str]], Trellis],
) -> Solution:
    typed = [word.rpartition("/")[2] if word not in tags else word for word in words_of(problem["mine"] or "")]
    folded = {tag.casefold(): tag for tag in tags}
    mine = [tag if tag in tags else folded.get(tag.casefold(), tag) for tag in typed if tag not in (START, END)]
    if stray := next((tag for tag in mine if tag not in tags), None):
        raise problem.error(
            "mine", tr("“{name}” is no tag of this model.", name=excerpt(stray)) + suggestion(stray, tags)
        )
    if mine and all(len(words) != len(mine) for words in sentences.words):
        notices.append(problem.notice("mine", tr("“mine” needs one tag for each word. The second best path is shown.")))
    runs: Solution = per_sentence(
        problem, sentences, lambda item: _run(trellis(sentences.words[item]), mine), lambda item: _result(runs, item)
    )
    return runs


def _result(solution: Solution, item: int) -> dict[str, object]:
    run = solution.runs[item]
    assert isinstance(run, RivalsRun | ViterbiRun)
    found = run.result()
    return found | {key: found[key].split() for key in ("mine", "best")} if isinstance(run, RivalsRun) else found
