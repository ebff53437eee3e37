"""From a `counts` problem to its significance tests."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from algorithms.counting.kind import MAX_COUNT
from algorithms.counting.significance.association_run import AssociationRun, add_margins
from algorithms.counting.significance.binomial import Binomial
from algorithms.counting.significance.binomial_run import BinomialRun
from algorithms.counting.significance.binomial_test import BinomialTestRun
from algorithms.counting.significance.contingency import CELLS, Contingency
from algorithms.counting.significance.many_tests import ManyTestsRun
from algorithms.counting.significance.scenes import signs_scene
from algorithms.counting.significance.sign_test import LOSSES, WINS, add_signs, add_trials, fair_tosses
from algorithms.counting.significance.sign_test import PSEUDOCODE as SIGN_PSEUDOCODE
from algorithms.language import tr
from algorithms.problems.editing.table_editor import CountsEditor
from algorithms.problems.messages import Notice
from algorithms.problems.numbers import as_typed
from algorithms.problems.problem import Problem
from algorithms.problems.readers.conventions import convention
from algorithms.problems.readers.tables.distributions import read_contingency
from algorithms.problems.readers.tables.scores import read_scores
from algorithms.problems.readings import Reading
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Run, Solution
from algorithms.steps.tables import Edits, table_of
from algorithms.steps.worksheets import Sheet


def binomial(problem: Problem, notices: list[Notice]) -> Solution:
    run = BinomialRun(_binomial_of(problem))
    subject = tr("The number r of successes in n trials, each with the chance p.")
    return _with_controls(problem, run, run.result, subject, ["trials", "probability"])


def binomial_test(problem: Problem, notices: list[Notice]) -> Solution:
    k = problem["successes"]
    n = problem["trials"]
    if k > n:
        raise problem.error("successes", tr("There cannot be {k:,} successes in {n:,} trials.", k=k, n=n))
    notices.append(_side_reading(problem))
    null_hypothesis = _binomial_of(problem)
    run = BinomialTestRun(Sheet(), null_hypothesis, k, problem["side"], problem["level"], lambda r: {"successes": r})
    subject = tr("{k:,} successes in {n:,} trials. Click under a bar to observe that instead.", k=k, n=n)
    return _with_controls(problem, run, run.result, subject, ["successes", "trials", "probability", "level", "side"])


def sign_test(problem: Problem, notices: list[Notice]) -> Solution:
    sheet = Sheet()
    sheet.begin(tr("signs"))
    is_typed = not problem.has("scores")
    if is_typed:
        wins = Ref.exactly(WINS(), problem["wins"])
        losses = Ref.exactly(LOSSES(), problem["losses"])
    elif problem.has("wins") or problem.has("losses"):
        raise problem.error("scores", tr("Give either “scores”, or “wins” and “losses”, not both."))
    else:
        scores = read_scores(problem.block("scores", notices), notices)
        wins, losses = add_signs(sheet, scores.cases)
    trials = add_trials(sheet, wins, losses)
    tosses = fair_tosses(int(trials.number))
    if not tosses.n:
        message = tr("The two systems never differ, so there is nothing to test.")
        raise problem.error("wins" if is_typed else "scores", message)

    def pick(r: int) -> Edits:
        return {"wins": r, "losses": tosses.n - r}

    notices.append(_side_reading(problem))
    counts = {"wins": int(wins.number), "losses": int(losses.number)}
    run = BinomialTestRun(
        sheet,
        tosses,
        counts["wins"],
        problem["side"],
        problem["level"],
        pick=pick if is_typed else None,
        signs=None if is_typed else signs_scene(scores, wins, losses, trials),
        pseudocode=SIGN_PSEUDOCODE,
    )
    subject = tr("The first system wins {wins:,} times, and loses {losses:,} times.", **counts)
    keys = ["wins", "losses", "level", "side"] if is_typed else ["level", "side"]
    return _with_controls(problem, run, lambda: run.result() | counts, subject, keys)


def many_tests(problem: Problem, notices: list[Notice]) -> Solution:
    run = ManyTestsRun(_binomial_of(problem), problem["side"], problem["level"], problem["tests"], problem["seed"])
    subject = tr("The same experiment again and again, and nothing is going on.")
    keys = ["trials", "probability", "level", "tests", "seed", "side"]
    return _with_controls(problem, run, run.result, subject, keys)


def association(problem: Problem, notices: list[Notice]) -> Solution:
    typed = read_contingency(problem.block("contingency", notices))
    rows = list(typed.givens)[:2]
    columns = list(typed.outcomes)[:2]
    table = Contingency([[int(typed.cells[row, column].value) for column in columns] for row in rows])
    if not all(table.expected(*cell).value for cell in CELLS):
        message = tr("A whole row or column is 0, so the table cannot show any association.")
        notices.append(problem.notice("contingency", message))

    cells = {(rows[i - 1], columns[j - 1]): table.observed(i, j) for i, j in CELLS}
    # A table that was typed with its margins cannot be edited cell by cell.
    key = "contingency" if len(typed.cells) == len(CELLS) else ""
    model = table_of(tr("Contingency table"), "O", Role.TRANSITION, cells, key)
    row_names = [" ".join(row) for row in rows]
    sheet = Sheet()
    add_margins(sheet, table, row_names, columns)
    run = AssociationRun(tr("Association"), sheet, table, row_names, columns, problem["level"], tables=[model])
    editor = CountsEditor(problem, {"contingency": typed}, (), {"contingency": ("row", "column")})
    subject = tr(
        "Do “{row}” and “{column}” go together more often than by chance?", row=row_names[0], column=columns[0]
    )
    return Solution([run], run.result, editor=editor, options={"level": problem["level"]}, subject=subject)


def _side_reading(problem: Problem) -> Reading:
    phrases = {"right": tr("one-sided: too many"), "left": tr("one-sided: too few"), "both": tr("a two-sided test")}
    return convention(problem, "side", problem["side"], phrases)


def _binomial_of(problem: Problem) -> Binomial:
    return Binomial(problem["trials"], as_typed(problem["probability"]))


def _with_controls(
    problem: Problem, run: Run, report: Callable[[], dict[str, Any]], subject: str, keys: Sequence[str]
) -> Solution:
    """A solution with a control for each of the keys, most of which are sliders."""
    next_power_of_ten = 10 ** len(str(problem["trials"] - 1))
    ends = {
        "trials": (1, min(max(100, next_power_of_ten), MAX_COUNT)),
        "successes": (0, problem["trials"]),
        "probability": (0, 1),
        "level": (0.001, 0.1),
        "wins": (0, 100),
        "losses": (0, 100),
    }
    return Solution(
        [run],
        report,
        options={key: problem[key] for key in keys},
        subject=subject,
        sliders={key: ends[key] for key in keys if key in ends},
        follow_up=partial(_within_trials, problem),
    )


def _within_trials(problem: Problem, edits: Edits) -> Edits:
    """When the trials are lowered below the successes, the successes follow them."""
    trials = edits.get("trials")
    if isinstance(trials, int) and trials < problem.values.get("successes", 0):
        return {"successes": trials}
    return {}
