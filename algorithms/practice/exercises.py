"""Fresh exercises for a chapter, and variants of a problem of the user's. Both are ordinary problems."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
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
from algorithms.steps.tables import Edits, Entry

DIFFICULTIES = {"easy": mark("easy"), "medium": mark("medium"), "hard": mark("hard")}
EXAM_QUESTIONS = 5
_DRAFTS, _TRIES, _MOST_CELLS, _MOST_LINES = 2000, 40, 2000, 60


def _values(run: Run) -> dict[str, object]:
    refs = (ref for step in islice(run, MOST_STEPS) for ref in (step.ref, step.choice) if ref)
    return {ref.quantity.name: ref.value for ref in refs}


def _has_one_answer(run: Run) -> bool:
    questions = (
        question for index in range(min(len(run), MOST_STEPS)) for question in questions_at([Level(run, index)])
    )
    choices = (question for question in questions if not question.is_number and not question.wants_all)
    return all(len(question.right_labels) == 1 for question in choices)


def exercise(chapter: str, seed: int, difficulty: str = "medium") -> Source:
    name = find_chapter(chapter).title
    rng, level = Random(f"{chapter} {seed} {difficulty}"), list(DIFFICULTIES).index(difficulty) + 1
    title = tr(
        "{chapter}: exercise {seed}, {level}", chapter=name, seed=seed, level=translate(DIFFICULTIES[difficulty])
    )
    for _ in range(_DRAFTS):
        draft = GENERATORS[chapter](rng, level)
        outcome = solve(parse(Source(""), draft.keys))
        run = outcome.solution.runs[0]
        if not outcome.notices and _has_one_answer(run) and draft.teaches(_values(run)):
            heading = {"kind": draft.keys["kind"], "title": title, "task": translate(draft.task)}
            return edited(Source("", f"{chapter}-{seed}", Path.cwd()), heading | draft.keys)
    raise ProblemError(tr("No exercise came of this seed. Try another."))


def exam_questions(outcome: Outcome, seed: int) -> Sequence[Question]:
    """A few that follow each other, so that one rests on another."""
    questions = questions_for(outcome.problem, [Level(outcome.solution.runs[0])])
    first = Random(seed).randrange(max(len(questions) - EXAM_QUESTIONS, 0) + 1)
    while first and questions[first - 1].levels == questions[first].levels:
        first -= 1
    return questions[first : first + EXAM_QUESTIONS]


def _shuffled_tables(outcome: Outcome, item: int, rng: Random) -> Edits:
    """Each distribution keeps its numbers and its zeros, but the numbers change places."""
    editor, edits = outcome.solution.editor, dict[str, object]()
    for table in outcome.solution.runs[item].tables(0):
        if editor is None or not table.key or len(table.rows) * len(table.columns) > _MOST_CELLS:
            continue
        groups: defaultdict[object, list[Entry]] = defaultdict(list)
        for entry in ((row, column) for row in table.rows for column in table.columns):
            if (ref := table.ref(*entry)).value:
                key = ref.quantity.key
                groups[key.left if isinstance(key, Rule) else ref.quantity.given].append(entry)
        cells = {
            entry: editor.spelling(table.key, other)
            for own in groups.values()
            for entry, other in zip(own, rng.sample(own, len(own)), strict=True)
        }
        edits |= editor.put(table.key, cells) if cells else {}
    return edits


def _repeated_lines(outcome: Outcome, rng: Random) -> Edits:
    """The same words with other counts."""
    lines = [line for line in outcome.problem.values.get("train", "").splitlines() if line.strip()]
    if not 1 < len(lines) <= _MOST_LINES or any(line.count("(") != line.count(")") or "\t_" in line for line in lines):
        return {}
    return {"train": "".join(f"{line}\n" for line in lines + rng.choices(lines, k=rng.randint(1, len(lines))))}


def _drawn(outcome: Outcome, item: int, rng: Random) -> Outcome:
    if edits := _shuffled_tables(outcome, item, rng) or _repeated_lines(outcome, rng):
        return solve(parse(edited(outcome.problem.written(), edits)), outcome.algorithm.name)
    return solve(parse(exercise(topic_of(outcome), rng.randrange(1, 10_000))))


def variants(outcome: Outcome, item: int, count: int, seed: int) -> Iterator[Outcome]:
    """The problem with other numbers; where it has none to vary, exercises of its chapter. As far as they can,
    they differ from each other, and have one best answer."""
    rng, seen = Random(seed), list[object]()
    for _ in range(count):
        for attempt in range(_TRIES):
            drawn = _drawn(outcome, item, rng)
            run = drawn.solution.runs[min(item, len(drawn.solution.runs) - 1)]
            if _values(run) not in seen and (attempt >= _TRIES // 2 or _has_one_answer(run)):
                break
        seen.append(_values(run))
        yield drawn
