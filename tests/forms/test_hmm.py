"""Making and changing an HMM in its form."""

import math

import pytest

from algorithms.catalogue import parse, recognise, solve
from algorithms.forms.fields import FileField, TextField
from algorithms.problems.messages import ProblemError
from algorithms.problems.origins import Wishes
from tests.forms.filling import Filling, result_of

FISH = """
kind = "hmm"
input = "they fish"
transitions = '''
# From the sheet.
| | N | V | </s> |
|---|---|---|---|
| <s> | 3/4 | 1/4 | - |
| N | 0,2 | 0,6 | 0,2 |
| V | 0,5 | 0,1 | 0,4 |
'''
emissions = '''
p(they | N) = 0.6  # a pronoun
p(fish | N) = 0.4
p(fish | V) = 1
'''
"""
SHEET = """
kind = "hmm"
input = "they fish"
transitions = '''
   N    V    S
N  0,2  0,5  0,75
V  0,6  0,1  0,25
S  0,2  0,4  0
'''
emissions = '''
      N    V
they  0,6  0
fish  0,4  1
'''
"""
ARRAYS = """
kind = "hmm"
input = "they fish"
states = ["N", "V"]
symbols = ["they", "fish"]
start = [0.75, 0.25]
end = [0.2, 0.4]
transitions = [[0.2, 0.6], [0.5, 0.1]]
emissions = [[0.6, 0.4], [0, 1]]
"""


def best(filling):
    item = filling.result["items"][0]
    return item["best"], pytest.approx(math.exp(item["log_score"]))


def test_the_fields_come_in_typing_order_and_each_says_what_is_missing():
    filling = Filling.of_goal("Viterbi")
    names = [field.name for field in filling.form.fields]
    assert names == ["tagset", "input", "end_symbol", "transitions", "emissions"]
    assert list(filling.form.missing) == ["tagset", "input"]
    filling.fill(tagset="{N, V}", input="they fish they")
    assert filling.shown("transitions")[:2] == (["⟨s⟩", "N", "V"], ["N", "V", "⟨/s⟩"])
    assert filling.shown("emissions")[:2] == (["N", "V"], ["they", "fish"])
    assert list(filling.form.missing) == ["transitions", "emissions"]
    filling.fill(transitions=["1"], emissions=["1"])
    assert filling.form.missing == {"emissions": "Give “fish” a probability for at least one tag."}
    assert filling["transitions"].verdict == "row N is still empty"


def test_a_wrong_cell_stays_with_its_fault_until_it_is_corrected():
    filling = Filling(FISH)
    filling.edit(filling["transitions"].put({(1, 0): "0 | x", (2, 1): "-1"}))
    grid = filling["transitions"]
    assert (grid.cells[1][0], grid.cells[2][1]) == ("0 | x", "-1")
    assert set(grid.faults) == {(1, 0), (2, 1)}
    assert "transitions" in filling.form.missing
    filling.edit(grid.put({(1, 0): "0,2", (2, 1): "0,1"}))
    assert filling.source.text.replace(" |", "|") == FISH.replace(" |", "|")


def test_a_slip_in_a_typed_table_is_marked_at_its_cell():
    assert list(Filling(FISH.replace("0,6", "0,6o"))["transitions"].faults) == [(1, 1)]
    assert list(Filling(FISH.replace("= 0.4", "= O.4"))["emissions"].faults) == [(0, 1)]


def test_a_table_that_cannot_be_cut_into_cells_is_shown_as_text_with_a_fault_at_its_line():
    field = Filling(FISH.replace("| N | 0,2 |", "| N | 0,2 | 0,1 | 0,1 |"))["transitions"]
    assert isinstance(field, TextField)
    assert list(field.faults) == [4]


def test_retyping_the_tags_keeps_the_numbers_the_layout_and_the_comments():
    filling = Filling(FISH).fill(tagset="NN V").fill(tagset="A V NN")
    assert filling.shown("transitions")[2][0] == ["", "1/4", "3/4", ""]
    assert best(filling) == (["NN", "V"], 0.75 * 0.6 * 0.6 * 0.4)
    assert "# From the sheet.\n|| A| V| NN| </s>|" in filling.source.text.replace(" |", "|")
    assert "p(they | NN) = 0.6  # a pronoun" in filling.source.text


def test_retyping_the_sentence_drops_only_the_words_without_numbers():
    filling = Filling.of_goal("Viterbi").fill(tagset="N V", input="a b c", emissions=["0.5 - 0.5"])
    filling.put("input", "d a")
    assert filling.shown("emissions")[1:] == (["a", "c", "d"], [["0.5", "0.5", ""], ["", "", ""]])


def test_a_rename_reaches_every_block():
    filling = Filling(FISH + 'mine = "N N"\ntest = "they/N fish/V"\nlexicon = "fish: N V"')
    filling.edit(filling["emissions"].rows.rename(0, "NN"))
    filling.edit(filling["emissions"].columns.rename(1, "swim"))
    texts = [filling.problem[key] for key in ("input", "mine", "test", "lexicon")]
    assert texts == ["they swim", "NN NN", "they/NN swim/V", "swim: NN V"]
    assert best(filling)[0] == ["NN", "V"]


def test_several_tags_are_added_and_removed_at_once():
    filling = Filling(FISH)
    filling.edit(filling["transitions"].rows.add("A B"))
    assert filling["tagset"].text == "N V A B"
    filling.edit(filling["transitions"].rows.remove([0, 3, 4]))
    assert filling.result == result_of(FISH)


@pytest.mark.parametrize(
    "change",
    [
        lambda form: form["transitions"].rows.rename(0, "X"),
        lambda form: form["transitions"].rows.rename(1, "V"),
        lambda form: form["transitions"].rows.rename(1, "two words"),
        lambda form: form["transitions"].columns.remove([2]),
        lambda form: form["emissions"].columns.remove([0]),
        lambda form: form["tagset"].put(" ".join(f"T{number}" for number in range(60))),
    ],
)
def test_a_change_that_makes_no_sense_is_refused(change):
    with pytest.raises(ProblemError):
        change(Filling(FISH))


@pytest.mark.parametrize("has_end", [True, False])
@pytest.mark.parametrize("tags", [", $,", "1 2", "# |", "S E", "END START", '= "', "they fish"])
def test_any_symbol_can_be_a_tag(tags, has_end):
    filling = Filling.of_goal("Viterbi").fill(end_symbol=has_end, tagset=tags, input="they fish")
    filling.fill(transitions=["0.9 0.1", "0.1 0.8", "0.5 0.4"], emissions=["0.6 0.4", "0.4 0.6"])
    if has_end:
        filling.edit(filling["transitions"].put({(1, 2): "0.1", (2, 2): "0.1"}))
    assert best(filling) == (tags.split(), 0.9 * 0.6 * 0.8 * 0.6 * (0.1 if has_end else 1))


def test_the_end_symbol_is_switched_off_and_on_without_losing_its_numbers():
    filling = Filling(FISH).fill(end_symbol=False)
    assert best(filling) == (["N", "V"], 0.75 * 0.6 * 0.6)
    assert filling.fill(end_symbol=True).result == result_of(FISH)


def test_a_higher_order_starts_as_the_same_model():
    filling = Filling(FISH).fill(order=2)
    assert filling.shown("transitions")[0][:4] == ["⟨s⟩ ⟨s⟩", "⟨s⟩ N", "⟨s⟩ V", "N N"]
    assert best(filling) == (["N", "V"], 0.75 * 0.6 * 0.6 * 0.4)


def test_tables_stay_the_way_round_that_the_sheet_has_them():
    filling = Filling(SHEET)
    assert filling["transitions"].legend == "p(row | column), as on your sheet"
    assert filling["transitions"].verdict == "every column sums to 1"
    filling.edit(filling["transitions"].put({(1, 0): "0.5"}))
    assert filling.shown("transitions")[:2] == (["N", "V", "⟨/s⟩"], ["N", "V", "⟨s⟩"])
    assert filling["transitions"].verdict == "column N sums to 0.9, not 1"
    assert best(filling) == (["N", "V"], 0.75 * 0.6 * 0.5 * 0.4)


def test_arrays_are_changed_like_any_other_tables():
    filling = Filling(ARRAYS).fill(tagset="NN VB")
    filling.edit(filling["emissions"].put({(0, 0): "0.5"}))
    assert best(filling) == (["NN", "VB"], 0.75 * 0.5 * 0.6 * 0.4)


def test_a_file_is_named_and_not_read():
    filling = Filling('kind = "hmm"\ninput = "a"\ntrain_file = "no-such-corpus.conllu"')
    assert isinstance(filling["train"], FileField)
    assert "no-such-corpus.conllu" in filling["train"].summary
    filling.edit(filling["train"].remove())
    assert list(filling.form.missing) == ["train"]


def test_a_long_corpus_is_summed_up():
    filling = Filling("kind = 'hmm'\ninput = 'a'\ntrain = '''\n" + "no tagged corpus\n" * 2000 + "'''")
    assert filling["train"].summary == "2,000 lines, too long to show here"
    assert filling.form.missing == {}


def test_the_rows_of_a_listed_trigram_model_stay_in_place_when_a_cell_is_filled():
    filling = Filling("kind = 'hmm'\ntransitions = '''\np(V | <s> <s>) = 1\np(N | V V) = 1\np(</s> | V N) = 1\n'''")
    rows, columns, _ = filling.shown("transitions")
    filling.edit(filling["transitions"].put({(1, 0): "1"}))
    assert filling.shown("transitions")[:2] == (rows, columns)
    assert "p(V | <s> V) = 1" in filling.source.text


SENTENCES = "the dog barks\nthe cat sleeps\na dog sleeps"
LEXICON = "the: D\na: D\ndog: N V\ncat: N\nbarks: N V\nsleeps: V"


def test_em_needs_only_tags_and_sentences_and_prefers_a_lexicon_to_empty_tables():
    filling = Filling('kind = "hmm"\nalgorithm = "em"').fill(tagset="D N V", input=SENTENCES)
    assert not filling.form.missing
    assert list(filling.result["emissions"]) == ["D", "N", "V"]
    assert filling.result["seed"] == 0
    filling.fill(lexicon=LEXICON)
    assert not filling.form.missing
    assert not solve(filling.problem).notices
    assert set(filling.result["emissions"]["D"]) == {"the", "a"}


def test_em_asks_for_the_rest_of_tables_that_are_begun():
    filling = Filling('kind = "hmm"\nalgorithm = "em"').fill(tagset="D N V", input=SENTENCES, transitions=["1"])
    assert list(filling.form.missing) == ["emissions"]


@pytest.mark.parametrize("text", [f"{SENTENCES}\n\n{LEXICON}", f"{LEXICON}\n{SENTENCES}"])
def test_a_pasted_lexicon_with_sentences_is_a_problem_for_em(text):
    problem = parse(recognise(text).source)
    assert problem.algorithm_name == "em"
    assert (problem["input"].strip(), problem["lexicon"].strip()) == (SENTENCES, LEXICON)


def test_pasted_sentences_are_the_text_once_em_is_chosen():
    problem = parse(recognise(SENTENCES, Wishes({"kind": "hmm", "algorithm": "em"})).source)
    assert problem["input"].strip() == SENTENCES
