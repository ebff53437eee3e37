"""Fresh exercises for a chapter, and variants of a problem of the user's. Both are ordinary problems."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, product
from pathlib import Path
from random import Random

from algorithms.catalogue import Outcome, parse, solve
from algorithms.course.lessons import find_chapter, topic_of
from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr, translate
from algorithms.practice.generators import GENERATORS
from algorithms.practice.questions import MOST_STEPS, Question, questions_at, questions_for
from algorithms.problems.messages import ProblemError
from algorithms.problems.source import Source, edited
from algorithms.steps.runs import Level, Run
from algorithms.steps.tables import Edits, Entry, Table

DIFFICULTIES = {"easy": mark("easy"), "medium": mark("medium"), "hard": mark("hard")}
EXAM_QUESTIONS = 5
_MOST_DRAFTS = 2000
_MOST_TRIES = 40
"""How often a variant is drawn until it is new. For the first half of these tries, it must also be free of ties."""
_MOST_SHUFFLED_CELLS = 2000
_MOST_REPEATED_LINES = 60
_LARGEST_SEED = 10_000


def _values(run: Run) -> dict[str, object]:
    """The values of a run's first quantities, by their names."""
    refs = (ref for step in islice(run, MOST_STEPS) for ref in (step.ref, step.choice) if ref)
    return {ref.quantity.name: ref.value for ref in refs}


def _has_one_answer(run: Run) -> bool:
    """Whether no choice in the run is a tie."""
    for index in range(min(len(run), MOST_STEPS)):
        for question in questions_at([Level(run, index)]):
            if not question.is_number and not question.wants_all and len(question.right_labels) != 1:
                return False
    return True


def exercise(chapter: str, seed: int, difficulty: str = "medium") -> Source:
    """A fresh problem for a chapter. Drafts are drawn until one has no tie and teaches something."""
    chapter_title = find_chapter(chapter).title
    if chapter not in GENERATORS:
        raise ProblemError(
            tr("There are no fresh exercises for “{chapter}”. Practise one of its lessons.", chapter=chapter_title)
        )
    title = tr(
        "{chapter}: exercise {seed}, {level}",
        chapter=chapter_title,
        seed=seed,
        level=translate(DIFFICULTIES[difficulty]),
    )
    rng = Random(f"{chapter} {seed} {difficulty}")
    level = list(DIFFICULTIES).index(difficulty) + 1
    for _ in range(_MOST_DRAFTS):
        draft = GENERATORS[chapter](rng, level)
        outcome = solve(parse(Source(""), draft.keys))
        run = outcome.solution.runs[0]
        if not outcome.notices and _has_one_answer(run) and draft.teaches(_values(run)):
            heading = {"kind": draft.keys["kind"], "title": title, "task": translate(draft.task)}
            return edited(Source("", f"{chapter}-{seed}", Path.cwd()), {**heading, **draft.keys})
    raise ProblemError(tr("No exercise came of this seed. Try another."))


def exam_questions(outcome: Outcome, seed: int) -> Sequence[Question]:
    """A few questions that follow each other, so that one rests on another."""
    questions = questions_for(outcome.problem, [Level(outcome.solution.runs[0])])
    last_start = max(len(questions) - EXAM_QUESTIONS, 0)
    first = Random(seed).randrange(last_start + 1)
    while first and questions[first - 1].levels == questions[first].levels:
        first -= 1
    return questions[first : first + EXAM_QUESTIONS]


def _distributions(table: Table) -> list[list[Entry]]:
    """The entries of a table that are not 0, grouped by the distribution that they belong to."""
    groups: defaultdict[object, list[Entry]] = defaultdict(list)
    for row, column in product(table.rows, table.columns):
        ref = table.ref(row, column)
        if ref.value:
            key = ref.quantity.key
            condition = key.left if isinstance(key, Rule) else ref.quantity.given
            groups[condition].append((row, column))
    return list(groups.values())


def _shuffled_tables(outcome: Outcome, item: int, rng: Random) -> Edits:
    """Edits after which each distribution has the same numbers and zeros, but the numbers have changed places."""
    editor = outcome.solution.editor
    if editor is None:
        return {}
    edits: dict[str, object] = {}
    for table in outcome.solution.runs[item].tables(0):
        if not table.key or len(table.rows) * len(table.columns) > _MOST_SHUFFLED_CELLS:
            continue
        cells = {}
        for entries in _distributions(table):
            shuffled = rng.sample(entries, len(entries))
            for entry, other in zip(entries, shuffled, strict=True):
                cells[entry] = editor.spelling(table.key, other)
        if cells:
            edits |= editor.put(table.key, cells)
    return edits


def _repeated_lines(outcome: Outcome, rng: Random) -> Edits:
    """Edits that repeat some lines of the training data, which gives the same words other counts."""
    lines = [line for line in outcome.problem.values.get("train", "").splitlines() if line.strip()]
    # A line of an indented tree or of a CoNLL-U file is no example of its own.
    has_fragments = any(line.count("(") != line.count(")") or "\t_" in line for line in lines)
    if has_fragments or not 1 < len(lines) <= _MOST_REPEATED_LINES:
        return {}
    repeated = rng.choices(lines, k=rng.randint(1, len(lines)))
    return {"train": "".join(f"{line}\n" for line in lines + repeated)}


def _drawn_variant(outcome: Outcome, item: int, rng: Random) -> Outcome:
    edits = _shuffled_tables(outcome, item, rng) or _repeated_lines(outcome, rng)
    if edits:
        return solve(parse(edited(outcome.problem.written(), edits)), outcome.algorithm.name)
    return solve(parse(exercise(topic_of(outcome), seed=rng.randrange(1, _LARGEST_SEED))))


def variants(outcome: Outcome, item: int, count: int, seed: int) -> Iterator[Outcome]:
    """The problem with other numbers, or exercises of its chapter if it has no numbers to vary.

    As far as they can, the variants differ from each other and have one best answer.
    """
    rng = Random(seed)
    seen: list[object] = []
    for _ in range(count):
        for tries in range(_MOST_TRIES):
            variant = _drawn_variant(outcome, item, rng)
            runs = variant.solution.runs
            run = runs[min(item, len(runs) - 1)]
            allows_ties = tries >= _MOST_TRIES // 2
            if _values(run) not in seen and (allows_ties or _has_one_answer(run)):
                break
        seen.append(_values(run))
        yield variant
