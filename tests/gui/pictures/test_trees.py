"""The tree stage: what it draws for rivals, annotations and heads, and what it keeps back in practice."""

from fractions import Fraction

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from algorithms.course.lessons import lesson_source
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.pcfg.scenes.trees import Added, Drawn, Mark, Rest, TreeScene, Weight, as_rivals
from algorithms.problems.messages import Block
from algorithms.problems.readers.grammars.treebanks import read_treebank
from algorithms.problems.source import edited
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Symbol
from gui.stages.trees.drawing import TreePicture
from gui.stages.trees.trees import TreeStage
from tests.gui.legibility import Unlettered, faults_of_canvas, painted
from tests.gui.test_practice import begin

WEIGHT = Symbol("weight", "w")
SENTENCE = "(S (NP I) (VP (VP (VP (V saw) (NP men)) (PP (P on) (NP hills))) (PP (P with) (NP (D a) (N lens)))))"


class Recording(Unlettered):
    """Notes each bar's track and share."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.bars = []

    def bar(self, rect, share, colour):
        self.bars.append((rect.width(), share))
        super().bar(rect, share, colour)


def tree_of(text):
    return read_treebank(Block(text)).trees[0]


def rivals(shares):
    weights = [Weight(Ref.exactly(WEIGHT(number), Fraction(share)), share) for number, share in enumerate(shares)]
    return as_rivals([Drawn(tree_of(SENTENCE), weight=weight, wins=weight is weights[0]) for weight in weights])


def drawn_in(user, content, width=1248, height=380):
    """Draw some content on a stage of its own, and return the ink."""
    image = QImage(width, height, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        ink = Recording(painter, user.session.theme)
        TreeStage(TreeScene(lambda _: content)).show(ink, user.session.view(), QRectF(0, 0, width, height))
    return ink


def texts_of(ink):
    return [text for text, _ in ink.labels]


def on_stage(user):
    return texts_of(painted(user.space.stage)[0])


def content_at(user, name):
    user.go_to(name)
    return user.player.run.scenes[0].content(user.player.index)


def numbers_in(content):
    return {line.label: float(line.ref.number) for section in content.ledger for line in section.lines}


def test_five_rivals_of_eight_words_stand_side_by_side_with_bars_on_one_scale(user):
    shares = [0.5, 0.25, 0.125, 0.0625, 0.0625]
    ink = drawn_in(user, TreeScene.Content(rivals(shares)))
    assert [share for _, share in ink.bars] == shares
    assert len({track for track, _ in ink.bars}) == 1
    assert (texts_of(ink).count("hills"), texts_of(ink).count("✓ winner")) == (5, 1)
    assert min(size for _, size in ink.sizes) >= 13

    narrow = drawn_in(user, TreeScene.Content(rivals(shares[:4]), rest=Rest(1, shares[4])), width=600)
    assert "3 more trees have 25 % of the weight" in texts_of(narrow)


def test_rivals_are_coloured_only_where_they_differ():
    flat, nested = as_rivals([Drawn(tree_of("(S (A a) (B b) (C c))")), Drawn(tree_of("(S (A a) (X (B b) (C c)))"))])
    assert (flat.differing, nested.differing, nested.rival) == ({0}, {0, 2}, 1)


def test_words_share_a_baseline_and_a_deep_tree_follows_its_current_node(user):
    deep = tree_of("".join(f"(X{level} (T w{level}) " for level in range(39)) + "(LAST end)" + ")" * 39)
    picture = TreePicture(Drawn(deep), Typesetter(user.player.run, NumberFormat()))
    assert len({picture.rect(node, 30).top() for node in picture.nodes if node.is_word}) == 1
    ink = drawn_in(user, TreeScene.Content([Drawn(deep, marks={len(deep.rules) - 1: Mark.CURRENT})]))
    assert {"LAST", "end", "40"} <= set(texts_of(ink))
    assert "X0" not in texts_of(ink)
    assert min(size for _, size in ink.sizes) >= 13


def test_a_derivation_ends_on_its_whole_product_and_an_earlier_product_leads_to_its_step(start):
    user = start(lesson_source("derivation"))
    user.press("End")
    assert len(user.player.step.expression.terms) == 9
    earlier = user.player.run[4].quantity.name
    user.click(user.space.stage, user.place_of(user.space.stage, earlier))
    assert user.step == earlier


def test_a_counted_rule_is_lit_in_all_trees_that_have_it(start):
    content = content_at(start(lesson_source("four-trees")), "count(NP -> N)")
    marks = [list(drawn.marks.values()) for drawn in content.trees]
    assert marks == [[Mark.LIT], [Mark.LIT], [], [Mark.CURRENT, Mark.CURRENT]]


def test_the_marks_of_a_scored_parse_come_one_kind_at_a_step_and_never_before_a_question(start):
    user = start(lesson_source("scoring-a-parse"))
    parses = [user.player.run.scenes[0].content(index).trees[1] for index in range(4)]
    wrong = [set(parse.marks.values()) - {Mark.MATCHED} for parse in parses]
    assert wrong == [set(), {Mark.EXTRA}, {Mark.EXTRA}, {Mark.CROSSING}]
    assert [bracket.text for bracket in parses[3].brackets] == ["VP(1,4)", "NP(2,7)"]
    begin(user)
    assert user.session.view().asking
    assert not [text for text in on_stage(user) if "✓" in text]


def test_parents_split_one_half_into_five_sixths_and_one_sixth(start):
    user = start(lesson_source("subjects-and-objects"))
    expected = {"NP → PRP": 1 / 2, "NP/S → PRP/NP": 5 / 6, "NP/VP → PRP/NP": 1 / 6}
    assert numbers_in(content_at(user, "restored")) == pytest.approx(expected)
    begin(user)
    assert "NP → PRP" not in on_stage(user)


def test_coverage_shows_the_tree_whose_rule_was_unseen_and_is_now_covered(start):
    user = start(lesson_source("flat-rule"))
    before, after = user.player.run.scenes[0].content(8).trees
    assert (list(before.marks.values()), after.marks, len(after.tree.words)) == ([Mark.UNSEEN], {}, 7)
    assert [label[0].added for label in after.labels.values()] == [Added.INSERTED] * 4


def test_a_trace_points_to_its_filler_and_features_are_told_from_parents(start):
    user = start(edited(lesson_source("features-and-traces"), {"vertical": 2, "horizontal": 1}))
    drawn = content_at(user, "restored").trees[0]
    ((trace, filler),) = drawn.links
    assert (drawn.labels[trace][0].text, drawn.labels[filler][0].text) == ("-NONE-", "WHNP")
    assert [("NP", None), ("/arg/sg", Added.FEATURE), ("/SQ", Added.PARENT)] in drawn.labels.values()
    assert faults_of_canvas(user.space.stage) == []


def test_only_the_heads_edge_is_lit_and_the_model_has_its_head_rule(start):
    user = start(lesson_source("corporate-profits"))
    (drawn,) = content_at(user, "head(S,0,4)").trees
    assert drawn.lit_daughters == {0: [1]}
    (table,) = user.session.tables
    assert [table.cell(2, column).value for column in (0, 1)] == [("S → NP VP* Punc",), ("rose",)]
    assert table.locate(user.session.view().current) == (2, 1)


def test_the_winner_is_marked_once_both_weights_are_known_and_the_other_verb_would_decide_otherwise(start):
    user = start(lesson_source("put-and-like"))
    user.player.go(9)
    user.settle()
    assert "✓ winner" not in on_stage(user)
    content = content_at(user, "odds")
    assert "✓ winner" in on_stage(user)
    assert not content.trees[0].labels
    like, put = content.ledger
    assert (like.title.parts, put.title.parts) == ({"word": "like"}, {"word": "put"})
    assert like.lines[0].share > 0.5 > put.lines[0].share


def test_the_number_at_a_bar_is_its_length_and_the_first_step_has_no_bars(start):
    user = start(lesson_source("put-and-like"))
    assert not any(drawn.weight or drawn.labels for drawn in content_at(user, "kept").trees)
    content_at(user, "odds")
    assert {"19 %", "81 %"} <= set(on_stage(user))


def test_countless_other_trees_have_all_the_weight_that_does_not_show(user):
    content = TreeScene.Content(rivals([0.25, 0.125]), rest=Rest(0, 0.625, is_countless=True))
    assert any(text.startswith("all other trees have 6") for text in texts_of(drawn_in(user, content)))
