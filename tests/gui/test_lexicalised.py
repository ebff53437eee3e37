from algorithms.course.lessons import lesson_source
from algorithms.problems.source import edited
from tests.gui.legibility import faults_of_canvas
from tests.gui.test_counting import result
from tests.gui.test_markov import choose
from tests.gui.test_pictures import Mode, walk


def test_a_click_marks_another_daughter_as_the_head(start):
    user = start(lesson_source("corporate-profits"))
    user.press("End")
    user.space.stage.repaint()
    user.click(user.space.stage, next(hit for hit in user.space.stage.hits if hit.edits).rect.center().toPoint())
    assert ("S -> NP* VP Punc" in user.text, result(user)["head"], user.step) == (True, "profits", "head(S,0,4)")


def test_a_factor_opens_down_to_em_and_survives_a_change_of_system(start):
    user = start(edited(lesson_source("corporate-profits"), {"algorithm": "factors"}))
    user.go_to("product(3)")
    user.press("Return")
    walk(user, Mode)
    weight = next(ref for ref in user.session.working().refs if ref.quantity.symbol.name == "weight")
    user.session.follow(weight.quantity)
    user.settle()
    assert (len(user.player.levels), user.player.step.value) == (3, weight.value)
    for system in ("minimal", "no-classes", "basic"):
        choose(user, "system", system)
        assert faults_of_canvas(user.space.working) == []


def test_the_transformed_grammar_opens_as_a_problem_and_parses(start):
    user = start(lesson_source("back-to-a-pcfg"))
    user.menu("Use this model")
    assert "NP:S:rose" in user.text
    assert user.best == "(S (NP (Adj Corporate) (N profits)) (VP (V rose)) (Punc .))"


def test_the_fallback_to_the_plain_parse_is_shown(start):
    user = start(edited(lesson_source("put-and-like"), {"threshold": 0.9}))
    assert "no complete parse" in user.space.banner.message.text()
