import json
import math
import re
import shutil
import subprocess

import pytest

import main
from algorithms import ProblemError, run
from algorithms.catalogue import parse, solve
from algorithms.course.lessons import chapters, lesson_names, lesson_source, topic_of
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import plain
from algorithms.language import set_language
from algorithms.practice.attempt import Attempt
from algorithms.practice.exercises import DIFFICULTIES, exercise, variants
from algorithms.practice.formulas import formulas
from algorithms.practice.generators import GENERATORS
from algorithms.practice.questions import questions_for
from algorithms.practice.record import Record
from algorithms.practice.slips import SLIPS
from algorithms.practice.verdicts import Verdict
from algorithms.problems.source import Source
from algorithms.reports.latex.document import latex
from algorithms.reports.sheets import sheets
from algorithms.steps.runs import Level
from tests.samples import RandomHmm, hmm_text, solved

CHAPTERS = [chapter.name for chapter in chapters()]


@pytest.mark.parametrize("difficulty", DIFFICULTIES)
@pytest.mark.parametrize("chapter", GENERATORS)
def test_an_exercise_is_small_has_one_answer_and_depends_on_its_seed_alone(chapter, difficulty):
    sources = [exercise(chapter, seed, difficulty) for seed in (1, 2, 3, 4, 1)]
    assert sources[0].text == sources[-1].text
    assert len({source.text.partition("\ntask")[2] for source in sources}) > 1
    for source in sources[:3]:
        outcome = solve(parse(source))
        questions = questions_for(outcome.problem, [Level(outcome.solution.runs[0])])
        assert 4 <= len(questions) <= 45
        assert all(question.is_number or question.wants_all or len(question.ref.value) == 1 for question in questions)
        assert (topic_of(outcome), outcome.notices) == (chapter, ())


@pytest.mark.parametrize("seed", range(5))
def test_the_greedy_path_is_not_the_best_and_the_sentence_is_ambiguous(seed):
    tagging = solve(parse(exercise("hmm", seed))).solution
    trellis = tagging.runs[0].trellis
    greedy = [trellis.names(i, int(trellis.delta[i].argmax()))[0] for i in range(1, trellis.n + 1)]
    assert greedy != tagging.result["items"][0]["best"]
    assert solve(parse(exercise("parsing", seed)), "inside-outside").solution.result["items"][0]["parses"] > 1


@pytest.mark.parametrize("lesson", ["i-can-can", "candy-bar", "kneser-ney", "add-lambda", "coin"])
def test_variants_differ_and_come_again_with_their_seed(lesson):
    outcome = solve(parse(lesson_source(lesson)))
    first, again = ([json.dumps(variant.solution.result) for variant in variants(outcome, 0, 3, 7)] for _ in range(2))
    assert first == again
    assert len(set(first)) == 3
    assert not [variant.notices for variant in variants(outcome, 0, 3, 7) if variant.notices]


@pytest.mark.parametrize("formula", formulas(), ids=lambda formula: formula.name)
def test_a_formula_is_right_only_with_its_own_parts(formula):
    assert formula.mark(formula.right).correct
    assert len(formula.parts) <= 9
    for part, slip in formula.wrong.items():
        verdict = formula.mark([part, *formula.right[1:]])
        assert (verdict.correct, verdict.codes) == (False, [slip] if slip else [])
        assert not slip or slip in SLIPS


def test_factors_may_come_in_any_order_and_every_chapter_has_a_formula():
    viterbi = next(formula for formula in formulas() if formula.name == "viterbi")
    assert viterbi.mark([viterbi.right[0], *viterbi.right[:0:-1]]).correct
    assert not viterbi.mark(viterbi.right[::-1]).correct
    assert set(GENERATORS) <= {formula.chapter for formula in formulas()} <= set(CHAPTERS)


@pytest.mark.parametrize("seed", range(12))
def test_why_not_gives_any_paths_own_probability(seed):
    model = RandomHmm.from_seed(seed, weights=(1, 2, 3, 5))
    for tags, p in list(model.joint().items())[:4]:
        (item,) = solved(model.text, "why-not", mine=" ".join(tags)).solution.result["items"]
        assert (item["mine"], item["log_mine"]) == (list(tags), pytest.approx(math.log(p)))
        assert (item["loses_at"] is None) == (p == max(model.joint().values()))


def test_why_not_says_where_a_tree_loses_and_names_a_rule_that_is_missing():
    words = "children like candy"
    tree = "(S (NP (N children) (N like)) (VP (V candy)))"
    (item,) = run("candy-bar", "why-not", settings={"input": words, "mine": tree})["result"]["items"]
    assert (item["log_mine"], item["loses_at"]) == (None, "N(1,2)")
    with pytest.raises(ProblemError, match="no tag of this model"):
        run("i-can-can", "why-not", settings={"mine": "PP AUX VERB"})


def test_progress_adds_up_across_windows(tmp_path):
    one = Record(tmp_path / "a" / "progress.json")
    other = Record(tmp_path / "a" / "progress.json")
    one.add("hmm", Verdict(True, ()))
    other.add("hmm", Verdict(False, (), ["transposed", "decimal-shift"]))
    assert (one.topics(), one.slips()) == ({"hmm": (1, 2)}, [("transposed", 1)])


@pytest.mark.parametrize("damage", [b"", b"{", b"[]", b"\xff\xfe", b'{"format": 1, "topics": {"hmm": 3}}'])
def test_a_damaged_progress_file_is_set_aside(tmp_path, damage):
    for number in (1, 2):
        (path := tmp_path / "progress.json").write_bytes(damage)
        (record := Record(path)).add("hmm", Verdict(True, ()))
        assert (tmp_path / f"progress-damaged-{number}.json").read_bytes() == damage
        assert "damaged" in record.trouble
        assert Record(path).topics() == {"hmm": (1, 1)}


def test_a_later_releases_progress_is_left_alone(tmp_path):
    (path := tmp_path / "progress.json").write_text('{"format": 2}')
    (record := Record(path)).add("hmm", Verdict(True, ()))
    assert (path.read_text(), "later" in record.trouble) == ('{"format": 2}', True)


def test_check_prints_the_contracts_fields(capsys):
    assert (
        main.main(["check", "i-can-can", "--answer", "delta(VB,3)=0.000705", "--answer", "psi(VB,3)=NN", "--json"]) == 0
    )
    right, wrong = json.loads(capsys.readouterr().out)["answers"]
    assert [right[key] for key in ("name", "correct", "diagnosis")] == ["delta(VB,3)", True, None]
    assert (wrong["expected"], wrong["diagnosis"]) == (["AUX"], "wrong-predecessor")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("check i-can-can --answer delta(VX,3)=1", "Did you mean"),
        ("check i-can-can --answer delta(VB,3)=many", "cannot be read"),
        ("check i-can-can --answer 0.5", "is no answer"),
        ("check i-can-can --answer best=1 --item 9", "--item"),
        ("sheet i-can-can -o x.doc", ".pdf or .tex"),
        ("sheet i-can-can -o x.tex --variants 0", "--variants"),
        ("exercise hm", "no chapter"),
        ("formula viterbi 1", "Give 4 numbers"),
    ],
)
def test_bad_input_gets_a_message(capsys, words, message):
    assert main.main(words.split()) == 1
    assert message in capsys.readouterr().err


def test_check_finds_the_steps_inside_an_iteration(capsys):
    steps = [step for step in run("eine-katze", steps=True)["steps"] if step["iteration"] == 2]
    step = next(step for step in steps if step["name"].startswith("count") and step["value"])
    assert main.main(["check", "eine-katze", "--iteration", "2", "--answer", f"{step['name']}={step['value']}"]) == 0
    assert "1 of 1 right" in capsys.readouterr().out


def test_a_sheet_has_no_answers_and_its_solution_has_them(tmp_path):
    assert main.main(["sheet", "i-can-can", "-o", str(tmp_path / "x.tex")]) == 0
    blank, solution = ((tmp_path / name).read_text(encoding="utf-8") for name in ("x.tex", "x-solution.tex"))
    assert ("0.94" in blank, "7.05" in blank, "7.05" in solution) == (True, False, True)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_the_latex_of_every_lesson_and_of_hostile_words_compiles(tmp_path):
    words = [r"\input{x}", "$x_1$", "100%", "a&b", "中", "[a]"]
    emissions = "\n".join(f'p("{word}" | N) = 1/6' for word in words)
    outcomes = [solved(hmm_text("p(N | <s>) = 1\np(N | N) = 1", emissions, " ".join(words)))]
    outcomes += [solve(parse(lesson_source(name))) for name in lesson_names()]
    text = latex([block for part in sheets(outcomes, 0, NumberFormat()) for block in part])
    (tmp_path / "all.tex").write_text(text, encoding="utf-8")
    done = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-600:]
    assert text.count(r"\foreign{") == text.count(r"\foreign{中}")


@pytest.mark.parametrize(
    ("chapter", "telling"),
    [
        ("better-grammars", "Before"),
        ("perceptron", "That was a mistake"),
        ("perceptron", "f(x, y)"),
        ("tagger-learning", "Z\xa0="),
        ("counting", "100"),
    ],
)
def test_a_blank_sheet_does_not_print_its_own_answers(chapter, telling):
    blank, _ = sheets([solve(parse(exercise(chapter, 2)))], 0, NumberFormat())
    lines = (getattr(block, name, ()) for block in blank for name in ("line", "name", "words"))
    assert telling not in " ".join(map(plain, lines))


@pytest.mark.parametrize("chapter", GENERATORS)
def test_an_exercise_is_the_same_in_german(chapter):
    english = [step.value for step in solve(parse(exercise(chapter, 3))).solution.runs[0]][:8]
    set_language("de")
    german = exercise(chapter, 3)
    assert not re.search(r"\d\.\d", german.text.replace("probability = 0.5", ""))
    assert [step.value for step in solve(parse(german)).solution.runs[0]][:8] == english


def test_the_neighbours_of_a_smoothed_probability_are_hidden_while_it_is_asked():
    outcome = solve(
        parse(Source("kind='ngram'\nsmoothing='add'\ninput='I like Sam'\ntrain=['I am Sam', 'I like ham']"))
    )
    run = outcome.solution.runs[0]
    attempt = Attempt(questions_for(outcome.problem, [Level(run)]), NumberFormat(), at_once=True)
    table = next(table for table in attempt.question.tables if table.cell(0, 0).quantity.symbol.probability)
    assert attempt.hides(table.ref(("I",), "ham").quantity)
    attempt.hand_in()
    assert not attempt.hides(table.ref(("I",), "ham").quantity)


def test_a_chapter_without_a_generator_says_so(monkeypatch):
    monkeypatch.delitem(GENERATORS, "hmm")
    with pytest.raises(ProblemError, match="no fresh exercises"):
        exercise("hmm", 1)
