"""The `trellislab` command: arguments in, calls out. Qt is imported only by the commands that draw."""

import argparse
import io
import json
import os
import re
import sys
import tomllib
from collections.abc import Sequence
from pathlib import Path

from algorithms.catalogue import KINDS, Outcome, parse, solve
from algorithms.language import LANGUAGES, set_language, tr
from algorithms.lessons import chapters, find_source, first_lesson
from algorithms.problems.files import write_atomically
from algorithms.problems.keys import Type
from algorithms.problems.messages import ProblemError
from algorithms.problems.source import FILE, Source
from algorithms.progress import Cancelled, watched_by
from algorithms.reports.progress_bar import ProgressBar
from algorithms.steps.formats import MAX_DIGITS, Mode, NumberFormat

SMALLEST, LARGEST = (320, 240), (8192, 8192)
_TEXTUAL = (Type.BLOCK, Type.BLOCKS, Type.NAME)


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    language = argparse.ArgumentParser(prog="trellislab", add_help=False, allow_abbrev=False)
    language.add_argument("--lang", choices=LANGUAGES, default="en")
    chosen, words = language.parse_known_args(words)
    set_language(chosen.lang)
    command = words.pop(0) if words and words[0] in COMMANDS else None
    options = _parser(command).parse_intermixed_args(words)
    try:
        return COMMANDS[command](options)
    except ProblemError as error:
        print(error, file=sys.stderr)
        return 1
    except (KeyboardInterrupt, Cancelled):
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser(command: str | None) -> argparse.ArgumentParser:
    purposes = {
        None: tr("open the window"),
        "list": tr("list the bundled lessons, and each kind's algorithms"),
        "run": tr("print a problem's result"),
        "export": tr("draw a step into a picture file"),
        "check": tr("mark answers, and name the slips in them"),
        "sheet": tr("write an exercise sheet and its solution"),
        "exercise": tr("make a fresh exercise, or a mock exam on paper"),
        "formula": tr("build a formula from its parts"),
    }
    overview = "\n".join(f"  trellislab {name or '[FILE]':<10}{purpose}" for name, purpose in purposes.items())
    parser = argparse.ArgumentParser(
        prog=f"trellislab {command or ''}".strip(),
        description=purposes[command] if command else overview,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--lang", choices=LANGUAGES, help=tr("the language of all text"))
    if command == "formula":
        add("name", metavar="NAME", nargs="?", help=tr("without one, they are listed"))
        add("parts", metavar="PART", nargs="*", type=int, help=tr("the numbers of the parts, in their order"))
    if command == "exercise":
        add("chapters", metavar="CHAPTER", nargs="+", help=tr("“list” has their names"))
        add("--difficulty", choices=("easy", "medium", "hard"), default="medium", help=tr("how large it is"))
        add("--seed", metavar="S", type=int, default=1, help=tr("the same seed gives the same exercise"))
        add("-o", "--output", metavar="OUT", type=Path, help=tr("OUT.toml, or a sheet as OUT.pdf or OUT.tex"))
    if command in ("list", "formula", "exercise"):
        return parser
    add("file", metavar="FILE", nargs=None if command else "?", help=tr("a problem file, a lesson's name, or a corpus"))
    if command:
        add("algorithm", metavar="ALGORITHM", nargs="?", help=tr("by default, the file's"))
        modes = [mode.value for mode in Mode]
        add("--numbers", choices=modes, default=modes[0], help=tr("how numbers are shown"))
        add("--digits", type=int, choices=range(1, MAX_DIGITS + 1), default=3, metavar="N", help=tr("digits shown"))
    add("--input", metavar="TEXT", help=tr("replace the input"))
    add("--set", metavar="KEY=VALUE", type=_setting, action="append", default=[], help=tr("replace any key"))
    if command == "run":
        add("--steps", action="store_true", help=tr("add the worked solution"))
    if command in ("run", "check"):
        add("--json", action="store_true", help=tr("print JSON"))
    if command in ("export", "check", "sheet"):
        add("--item", metavar="N", type=int, default=1, help=tr("the line of the input, counted from 1"))
    if command == "check":
        add("--answer", metavar="NAME=VALUE", action="extend", nargs="+", required=True, help=tr("an answer to mark"))
        add("--iteration", metavar="N", type=int, help=tr("of a training; by default, the first"))
    if command == "sheet":
        add("-o", "--output", metavar="OUT", type=Path, required=True, help=tr("OUT.pdf or OUT.tex"))
        add("--variants", metavar="N", type=int, help=tr("so many, each with other numbers"))
        add("--seed", metavar="S", type=int, help=tr("the same seed gives the same variants"))
    if command == "export":
        add(
            "-o",
            "--output",
            metavar="OUT.png",
            type=Path,
            required=True,
            help=tr("a picture; or OUT.toml, the model of a training step"),
        )
        add("--step", metavar="N", type=int, help=tr("counted from 1; by default, the last"))
        add("--view", metavar="NAME", help=tr("which picture of the run, such as diagram"))
        add("--window", action="store_true", help=tr("draw the whole window"))
        add("--size", metavar="WxH", type=_size, default=(1366, 768), help=tr("in pixels"))
        add("--theme", choices=("light", "dark"), default="light", help=tr("the colours"))
    return parser


def _setting(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise argparse.ArgumentTypeError(tr("write KEY=VALUE, such as order=2"))
    table, dot, member = key.strip().partition(".")
    return table.lower() + dot + member, value


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,5})[xX×]([0-9]{1,5})", text)
    size = (int(match[1]), int(match[2])) if match else (0, 0)
    if not all(low <= side <= high for low, side, high in zip(SMALLEST, size, LARGEST, strict=True)):
        low, high = ("{}x{}".format(*limit) for limit in (SMALLEST, LARGEST))
        raise argparse.ArgumentTypeError(tr("write WIDTHxHEIGHT, from {low} to {high}", low=low, high=high))
    return size


def _overrides(options: argparse.Namespace) -> dict[str, object]:
    textual = {key.name for kind in KINDS for key in kind.keys if key.type in _TEXTUAL} | {"input", "title"}
    overrides: dict[str, object] = {}
    for key, typed in options.set:
        try:
            value = tomllib.loads(f"value = {typed}")["value"]
        except (ValueError, RecursionError):
            value = typed
        as_typed = key.partition(".")[0].removesuffix(FILE) in textual and not isinstance(value, str | list | dict)
        overrides[key] = typed if as_typed else value
    return overrides if options.input is None else overrides | {"input": options.input}


def _solved(options: argparse.Namespace) -> Outcome:
    outcome = solve(parse(find_source(options.file), _overrides(options)), options.algorithm)
    for notice in outcome.notices:
        print(tr("warning: {notice}", notice=notice), file=sys.stderr)
    return outcome


def _numbers(options: argparse.Namespace) -> NumberFormat:
    return NumberFormat(Mode(options.numbers), options.digits)


def open_window(options: argparse.Namespace) -> int:
    from gui.platform import require_qt

    source: Source | None = find_source(options.file, sample=True) if options.file else None
    if overrides := _overrides(options):
        source = parse(source or first_lesson(), overrides).written()
    require_qt(display=True)
    from gui.launch import launch

    return launch(source)


def list_lessons(options: argparse.Namespace) -> int:
    for chapter in chapters():
        print(f"{chapter.title} ({chapter.name})")
        for lesson in chapter.lessons:
            print(f"  {lesson.name:<24}{lesson.title}")
    print("\n" + tr("Kinds and their algorithms"))
    for kind in KINDS:
        print(f"  {kind.name:<24}{', '.join(algorithm.name for algorithm in kind.algorithms)}")
    return 0


def run(options: argparse.Namespace) -> int:
    from algorithms.reports.json_report import json_report
    from algorithms.reports.text_report import text_report

    with ProgressBar() as bar, watched_by(bar):
        outcome = _solved(options)
        if options.json:
            report = json_report(outcome, options.steps, _numbers(options))
            text = json.dumps(report, ensure_ascii=False, allow_nan=False)
        else:
            text = "\n".join(text_report(outcome, options.steps, _numbers(options)))
    print(text, flush=True)
    return 0


def export(options: argparse.Namespace) -> int:
    from algorithms.reports.model_file import chosen_step, write_model
    from gui.platform import require_qt

    with ProgressBar() as bar, watched_by(bar):
        outcome = _solved(options)
    index = chosen_step(outcome, options.item, options.step)
    if options.output.suffix.lower() == ".toml":
        write_model(outcome, options.item - 1, index, options.output)
        return 0
    require_qt(display=False)
    from gui.headless import Request, export_picture

    wanted = (options.item - 1, index, options.view, options.window, options.size, options.theme)
    export_picture(outcome, options.output, Request(*wanted, _numbers(options)))
    return 0


def check(options: argparse.Namespace) -> int:
    from algorithms.reports.checking import check_report, check_text
    from algorithms.reports.model_file import chosen_step

    with ProgressBar() as bar, watched_by(bar):
        chosen_step(outcome := _solved(options), options.item, None)
        found = check_report(outcome, options.answer, options.item - 1, options.iteration, _numbers(options))
    print(json.dumps(found, ensure_ascii=False, allow_nan=False) if options.json else check_text(found))
    return 0


def _write_sheets(outcomes: Sequence[Outcome], item: int, numbers: NumberFormat, label: str, path: Path) -> None:
    from algorithms.reports.latex import latex
    from algorithms.reports.sheets import sheets, solution_path
    from gui.platform import require_qt

    if path.suffix.lower() not in (".pdf", ".tex"):
        raise ProblemError(tr("A sheet is written as PDF or LaTeX. End the name in .pdf or .tex."), str(path))
    documents = sheets(outcomes, item, numbers, label)
    if path.suffix.lower() == ".pdf":
        require_qt(display=False)
        from gui.headless import document_pdf

        contents = [*map(document_pdf, documents)]
    else:
        contents = [latex(each).encode("utf-8") for each in documents]
    for name, content in zip((path, solution_path(path)), contents, strict=True):
        write_atomically(name, content)


def sheet(options: argparse.Namespace) -> int:
    from algorithms.practice.exercises import variants
    from algorithms.reports.model_file import chosen_step
    from algorithms.reports.sheets import MOST_VARIANTS, VARIANT

    if options.variants is not None and not 1 <= options.variants <= MOST_VARIANTS:
        raise ProblemError(tr("--variants must be from 1 to {last}.", last=MOST_VARIANTS))
    with ProgressBar() as bar, watched_by(bar):
        chosen_step(outcome := _solved(options), options.item, None)
        count = options.variants or int(options.seed is not None)
        outcomes = list(variants(outcome, options.item - 1, count, options.seed or 0)) or [outcome]
        _write_sheets(outcomes, options.item - 1, _numbers(options), VARIANT, options.output)
    return 0


def exercise(options: argparse.Namespace) -> int:
    from algorithms.practice import exercises
    from algorithms.reports.sheets import EXERCISE

    sources = [exercises.exercise(name.lower(), options.seed, options.difficulty) for name in options.chapters]
    if options.output and options.output.suffix.lower() != ".toml":
        _write_sheets([solve(parse(each)) for each in sources], 0, NumberFormat(), EXERCISE, options.output)
    elif len(sources) > 1:
        raise ProblemError(tr("A problem file holds one exercise. For several, add -o OUT.pdf."))
    elif options.output:
        write_atomically(options.output, sources[0].text.encode("utf-8"))
    else:
        print(sources[0].text, end="")
    return 0


def formula(options: argparse.Namespace) -> int:
    from algorithms.reports.checking import formula_text

    print(formula_text(options.name, options.parts))
    return 0


COMMANDS = {
    None: open_window,
    "list": list_lessons,
    "run": run,
    "export": export,
    "check": check,
    "sheet": sheet,
    "exercise": exercise,
    "formula": formula,
}

if __name__ == "__main__":
    sys.exit(main())
