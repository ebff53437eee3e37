"""The user's own tags beside Viterbi's."""

from collections.abc import Callable, Sequence

from algorithms.engines.lattice.lattice import k_best
from algorithms.hmm.pictures.layers import Layer, Standing, Trail
from algorithms.hmm.scenes import Frame, TrellisScene
from algorithms.hmm.symbols import DELTA
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import tr
from algorithms.learning.rivals import Pair, RivalsRun
from algorithms.problems.messages import Notice, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import Sentences, per_sentence
from algorithms.problems.readers.symbols import words_of
from algorithms.steps.expressions import Ref, leaves
from algorithms.steps.quantities import END, START
from algorithms.steps.runs import Scene, Solution
from algorithms.steps.tables import Edits

_MOST_WORDS = 1000


def _run(trellis: Trellis, mine: Sequence[str]) -> RivalsRun | ViterbiRun:
    """If the user has given no tags, the second best path stands in for them."""
    if trellis.best is None or trellis.n > _MOST_WORDS:
        return ViterbiRun(trellis)
    best = trellis.tags_of(trellis.best.first)
    if len(mine) != trellis.n:
        two_best = (trellis.tags_of(path) for _, path in k_best(trellis.lattice, trellis.delta, 2))
        mine = next((tags for tags in two_best if tags != best), best)
    pairs: list[Pair] = []
    column_of_pair = []
    for i in range(1, min(trellis.last, trellis.n + 1) + 1):
        word = trellis.word(i)
        place = tr("word {number}, {word}", number=i, word=word) if word else tr("the end")
        for my_factor, best_factor in zip(_factors(trellis, mine, i), _factors(trellis, best, i), strict=True):
            pairs.append(Pair(place, my_factor, best_factor))
            column_of_pair.append(i)

    def pick(i: int, state: int) -> Edits:
        """A click on a cell gives its tags to the user's path."""
        tags = dict(enumerate(mine, 1))
        tags |= dict(enumerate(trellis.names(i, state), i - trellis.order + 1))
        return {"mine": " ".join(tags[number] for number in range(1, trellis.n + 1))}

    def picture(pair_at: Callable[[int], int | None]) -> Scene:
        layer = Layer(DELTA, trellis.delta)
        trails = [Trail.of(tr("yours"), trellis, mine, Standing.RIVAL), Trail.of(tr("best"), trellis, best)]

        def frame(index: int) -> Frame:
            return Frame(column_of_pair[pair_at(index) or 0], layer, trails)

        return TrellisScene(trellis, [layer], frame, answers=2, pick=pick)

    names = (" ".join(mine), " ".join(best))
    return RivalsRun(names, pairs, picture, trellis.tables, trellis.explain, trellis.path_letter, trellis.ties)


def _factors(trellis: Trellis, tags: Sequence[str], i: int) -> list[Ref]:
    """What a tag sequence collects at position i. It need not be a path of the trellis."""
    order = trellis.order
    padded = (*[START] * order, *tags, END)
    return list(leaves(trellis.score(padded[i - 1 : i - 1 + order], padded[i : i + order], i)))


def my_tags(problem: Problem, tags: Sequence[str]) -> list[str]:
    """The tags in the key `mine`. They may be typed as word/TAG, and with other capitals."""
    spellings = {tag.casefold(): tag for tag in tags}
    mine = []
    for typed in words_of(problem["mine"] or ""):
        name = typed if typed in (*tags, END) else typed.rpartition("/")[2]
        if name in (START, END):
            continue
        if name.casefold() not in spellings:
            message = tr("“{name}” is no tag of this model.", name=excerpt(name))
            raise problem.error("mine", message + suggestion(name, tags))
        mine.append(name if name in tags else spellings[name.casefold()])
    return mine


def why_not(
    problem: Problem,
    notices: list[Notice],
    sentences: Sentences,
    tags: Sequence[str],
    trellis: Callable[[Sequence[str]], Trellis],
) -> Solution:
    """A comparison for each sentence, with the tags of the key `mine`."""
    mine = my_tags(problem, tags)
    if mine and all(len(words) != len(mine) for words in sentences.words):
        notices.append(problem.notice("mine", tr("“mine” needs one tag for each word. The second best path is shown.")))
    runs: Solution = per_sentence(
        problem, sentences, lambda item: _run(trellis(sentences.words[item]), mine), lambda item: _result(runs, item)
    )
    return runs


def _result(solution: Solution, item: int) -> dict[str, object]:
    run = solution.runs[item]
    assert isinstance(run, RivalsRun | ViterbiRun)
    result = run.result()
    if isinstance(run, RivalsRun):
        result |= {key: result[key].split() for key in ("mine", "best")}
    return result
