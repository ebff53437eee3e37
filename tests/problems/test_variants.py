"""Every reader against every way of saving and typing: the clean block's result, or a message that names the cause."""

import itertools
import unicodedata

import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import parse
from algorithms.problems.files import decode
from algorithms.problems.readers.corpora.sentences import Sentences, near_misses
from algorithms.problems.source import Source, edited
from tests.problems.readers import INPUTS, READERS, SAVED, TYPED, applies
from tests.samples import solved

LOOKALIKE = ("soft hyphens", "curly quotes", "no-break hyphens")
"""These make another word, which a corpus may well have beside the plain one."""
UNTOLD = {("lexicon", "curly quotes"), ("lexicon in cells", "curly quotes"), ("treebank", "curly quotes")}
_NAMES = itertools.count()


def outcome(folder, reader, text, in_file=False, encoding="utf-8", newline="\n"):
    """The result, and all that is said about it."""
    problem = folder / "a.toml"
    data = folder / f"{next(_NAMES)}.txt"
    if in_file:
        problem.write_text(f"{reader.head}{reader.key}_file = '{data.name}'", encoding="utf-8")
    whole = text if in_file else f"{reader.head}{reader.key} = '''\n{text}\n'''"
    (data if in_file else problem).write_bytes(whole.replace("\n", newline).encode(encoding))
    try:
        report = run(problem)
    except ProblemError as error:
        assert error.notice.file and error.notice.line
        return None, {error.notice.message}
    reasons = {item.get("reason") for item in report["result"].get("items", ())} - {None}
    return report["result"], reasons | {warning.split(": ", 1)[1] for warning in report["warnings"]}


@pytest.mark.parametrize("name", READERS)
def test_a_block_gives_the_same_result_however_it_is_saved(tmp_path, name):
    reader = READERS[name]
    clean, _ = outcome(tmp_path, reader, reader.text)
    assert clean
    for (variant, way), in_file in itertools.product(SAVED.items(), (False, True)):
        assert outcome(tmp_path, reader, reader.text, in_file, *way)[0] == clean, (variant, in_file)


@pytest.mark.parametrize("name", READERS)
def test_a_block_gives_the_same_result_however_it_is_typed(tmp_path, name):
    reader = READERS[name]
    clean, usual = outcome(tmp_path, reader, reader.text)
    for number, (variant, (traits, change)) in enumerate(TYPED.items(), len(name)):
        if (name, variant) in UNTOLD:
            continue
        if applies(traits, reader) and (text := change(reader.text)) != reader.text:
            result, said = outcome(tmp_path, reader, text, in_file=number % 2)
            assert result == clean or (variant in LOOKALIKE and said - usual), (variant, said)
            assert not variant.endswith("title") or "header" in reader.traits or said - usual, variant


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.parametrize("sentence", ["bär geht's süß", "Bär geht's süß."])
def test_a_word_that_differs_in_case_or_by_a_full_stop_is_named(tmp_path, name, sentence):
    reader = READERS[f"input of {name}"]
    (clean, usual) = outcome(tmp_path, reader, reader.text)
    (result, said) = outcome(tmp_path, reader, sentence)
    any_case = name == "trained hmm" and not sentence.endswith(".")
    assert result == clean or said - usual or any_case


@pytest.mark.parametrize(
    ("word", "said"),
    [("Dog", "Did you mean “dog”?"), ("dog.", "Put a space"), ("it’s", "only looks the same"), ("cat", "")],
)
def test_a_near_miss_is_told_from_a_new_word(word, said):
    notices = near_misses(Sentences([["dog"], ["dog", word]], "a", [3, 5]), {"dog", "it's"})
    assert [(notice.line, said in notice.message) for notice in notices] == ([(5, True)] if said else [])


@pytest.mark.parametrize(
    ("typed", "key", "value"),
    [
        ("input = “he said “hi”, I think” # or “not”", "input", "he said “hi”, I think"),
        ("input = „a b“", "input", "a b"),
        ("input = ‘it’s’", "input", "it’s"),
        ("input = ‘’’\na\n’’’", "input", "a\n"),
        ("input = [“a”, “b”]", "input", "a\nb"),
        ("input = '“a”\xa0b'\n\xa0order\xa0=\xa02\xa0", "input", "“a”\xa0b"),
        ("title = { EN = “Dog”, de = “Hund” }", "title", {"en": "Dog", "de": "Hund"}),
        ("LAMBDA = 0,5  # half", "lambda", 0.5),
        ("Discount = 1/4", "discount", 0.25),
        ("vocabulary = 15,820", "vocabulary", 15820),
        ("lowercase = True", "lowercase", True),
        ('counts = """\n\\frac{1}{4} \\\\\n"""', "counts", "\\frac{1}{4} \\\\\n"),
        ('counts = "a\\tb\\nc"', "counts", "a\tb\nc"),
    ],
)
def test_a_slip_in_the_toml_that_can_mean_one_thing_is_read_and_survives_an_edit(typed, key, value):
    source = Source(f"kind = 'ngram'\n{typed}\n")
    assert parse(source)[key] == parse(edited(source, {"seed": 1}))[key] == value


@pytest.mark.parametrize(
    "path",
    [
        r'"data\new\träin.txt"',
        r'"data\\new\\träin.txt"',
        r'".\data\new\träin.txt"',
        r'"data/new/tr\u00e4in.txt"',
        r"""'"data\new\träin.txt"'""",
        r"“data\new\träin.txt”",
        unicodedata.normalize("NFD", r"'data\new\träin.txt'"),
    ],
)
def test_a_windows_path_is_found(tmp_path, path):
    (tmp_path / "data" / "new").mkdir(parents=True)
    (tmp_path / "data" / "new" / "träin.txt").write_text("a a b")
    (tmp_path / "a.toml").write_text(f"kind = 'text'\nText_File = {path}", encoding="utf-8")
    assert run(tmp_path / "a.toml")["result"]["tokens"] == 3


@pytest.mark.parametrize("encoding", ["cp1252", "mac-roman"])
@pytest.mark.parametrize("text", ["Bär", "schön süß", "Äpfel", "café à côté", "it’s “so”", "mañana está", "5 € – Öl"])
def test_windows_and_mac_are_told_apart_by_a_few_letters(text, encoding):
    assert decode(text.encode(encoding), "a").text == text


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("list", "p(Bär | NÄ) 0.6"),
        ("nltk grammar", "S NP VP"),
        ("slashes", "der/D Bär"),
        ("weights", "böse Bär = x"),
        ("weights in cells", "böse\tBär\t1.5x"),
        ("weights", "böse Bär 1.5x"),
        ("scores", "Fall,alt,neu\nx,n/a,0.5"),
        ("scores", "x\tn/a\t0.5"),
        ("distribution", "süß 0.5"),
        ("distribution", "Bär\t-0.5"),
        ("grid", "\tnä\tnä\tend"),
    ],
)
def test_a_faulty_first_line_is_no_title(tmp_path, name, first):
    reader = READERS[name]
    assert outcome(tmp_path, reader, first + "\n" + reader.text.partition("\n")[2])[0] is None


def test_a_fault_under_a_title_is_reported_at_its_own_line():
    with pytest.raises(ProblemError, match=r"test.toml:7: .*“x” is not a number"):
        solved("kind = 'linear'\ninput = 'a'\nweights = '''\nMy weights\na = 1\nb = 2\nc = x\n'''")


def test_a_title_that_could_be_an_example_is_pointed_out():
    outcome = solved("kind = 'naive-bayes'", input="a", train="My data\nx a\ny b\nx a a\ny b b")
    assert any("If it is a title" in notice.message for notice in outcome.notices)


def test_an_edit_keeps_a_title_and_a_spreadsheets_separators():
    outcome = solved("kind = 'linear'", input="a", weights='My weights\n"a";"1,5";\nb;2;')
    assert outcome.solution.editor.put("weights", {(("b",), ""): "3"}) == {"weights": 'My weights\n"a";"1,5";\nb;3;'}
