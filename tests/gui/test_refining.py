from algorithms.catalogue import open_file
from algorithms.course.lessons import lesson_source
from algorithms.display.formats import Mode
from algorithms.problems.source import edited
from tests.gui.legibility import faults_of_canvas
from tests.gui.test_learning import point_of
from tests.gui.test_pictures import walk


def scene(user):
    return user.space.stage.stage.scene


def test_a_round_splits_every_symbol_and_its_merge_undoes_the_splits_that_gain_nothing(start):
    user = start(lesson_source("hidden-case"))
    split_symbols = []
    for _ in range(4):
        user.player.next_group()
        user.settle()
        split_symbols.append([halves.symbol for halves in scene(user).splits(user.player.index, ()) if halves.names])
    assert split_symbols == [["PRO", "VP", "V", "ADV"]] * 2 + [["PRO", "V"]] * 2
    fan = next(scene for scene in user.player.run.scenes if scene.name == "fan")
    assert len(fan.content(1, ()).many) == 8


def test_an_iteration_opens_into_a_tree_over_subsymbols(start):
    user = start(lesson_source("hidden-case"))
    for key in ("Right", "Right", "Return", "Return"):
        user.press(key)
    assert [level.run.title for level in user.player.levels] == ["Split and merge", "Iteration 1", "Tree 1"]
    assert user.step == "alpha(PRO/0,0,1)"
    assert faults_of_canvas(user.space.stage) == []


def test_a_picked_category_stays_picked_through_the_steps(start):
    user = start(lesson_source("hidden-case"))
    user.click(user.space.stage, user.place_of(user.space.stage, "category(V)"))
    user.press("Right")
    user.press("End")
    user.space.stage.choose("family")
    members = scene(user).members(user.player.index, user.session.watched)
    assert [member.name for member in members] == ["V", "V/0", "V/1"]


def test_a_bar_of_the_merge_opens_into_its_loss(start):
    user = start(lesson_source("hidden-case"))
    user.go_to("likelihood(22)")
    user.click(user.space.stage, point_of(user.space.stage, "loss(22,PRO)"))
    assert (user.player.run.title, user.step) == ("Merge", "loss(22,PRO)")


def test_the_trained_grammar_opens_as_a_problem_with_the_same_parse(start):
    user = start(lesson_source("hidden-case"))
    user.press("End")
    user.menu("Use this model")
    assert "refined = " in user.text
    assert user.best == "(S (PRO she) (VP (V sees) (PRO him)))"


def test_a_control_changes_the_transformation(start):
    user = start(lesson_source("flat-rule"))
    user.model.options.controls["horizontal"].setValue(0)
    user.settle()
    assert "(NP' (NP' (NP' (DT the)" in user.session.outcome.solution.result["stages"][1]["tree"]


def test_a_real_treebanks_pictures_are_legible(start, data):
    keys = {"algorithm": "split-merge", "rounds": 2, "iterations": 2}
    user = start(edited(open_file(data / "treebank" / "gum-dev.ptb"), keys))
    walk(user, [Mode.DECIMAL])
    for index in (6, 7, 9, 10):
        user.player.leave_to(0)
        user.player.go(index)
        user.settle()
        user.press("Return")
        walk(user, [Mode.DECIMAL])
