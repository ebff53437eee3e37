"""The `trellislab` command: arguments in, calls out. Qt is imported only by the commands that draw."""

import argparse
import gc
import io
import json
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from algorithms.arguments import overrides_of, parser_for
from algorithms.catalogue import KINDS, Outcome, parse, solve
from algorithms.course.finding import find_problem, named_source
from algorithms.course.folders import read_course
from algorithms.course.lessons import chapters, find_chapter, first_lesson
from algorithms.display.formats import Base, Mode, NumberFormat
from algorithms.language import LANGUAGES, set_language, system_language, tr
from algorithms.notation import set_notation
from algorithms.problems.files import write_atomically
from algorithms.problems.messages import Notice, ProblemError
from algorithms.problems.origins import Wishes
from algorithms.problems.source import Source
from algorithms.progress import Cancelled, watched_by
from algorithms.reports.choices import choices_of
from algorithms.reports.outputs import inputs_of, keep_copy, protect_inputs
from algorithms.reports.pages import Block, plain_text
from algorithms.reports.progress_bar import ProgressBar

_INTERRUPTED = 130
"""The exit code of a command that was stopped with Ctrl+C."""


def _parsed(words: list[str]) -> tuple[str | None, argparse.Namespace]:
    """The command and its options. The language is set first, since the help and the errors are in it."""
    language_parser = argparse.ArgumentParser(prog="trellislab", add_help=False, allow_abbrev=False)
    language_parser.add_argument("--lang", choices=LANGUAGES)
    chosen, words = language_parser.parse_known_args(words)
    default_language = "en" if "--json" in words else system_language()
    set_language(chosen.lang or default_language)
    command = None
    if words and words[0] in COMMANDS:
        command, *words = words
    options = parser_for(command).parse_intermixed_args(words)
    options.lang = chosen.lang
    return command, options


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return the exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    command, options = _parsed(list(sys.argv[1:] if arguments is None else arguments))
    set_notation(options.notation)
    try:
        return COMMANDS[command](options)
    except ProblemError as error:
        print(error, *choices_of(error.notice), sep="\n", file=sys.stderr)
        for notice in error.warnings:
            _warn(notice)
        return 1
    except MemoryError:
        print(tr("The computer's memory has run out. Try a smaller problem."), file=sys.stderr)
        return 1
    except (KeyboardInterrupt, Cancelled):
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _warn(notice: Notice) -> None:
    print(tr("warning: {notice}", notice=notice), file=sys.stderr)


def _solved(options: argparse.Namespace, outputs: Sequence[Path] = ()) -> Outcome:
    """Solve the command's problem. The `outputs` that it will write are checked before the work begins."""
    problem = find_problem(options.file, overrides_of(options), options.algorithm, options.page)
    if outputs:
        protect_inputs(outputs, inputs_of(problem.source, problem))
    outcome = solve(problem, options.algorithm)
    for notice in outcome.notices:
        _warn(notice)
    return outcome


def _tell_readings(outcome: Outcome) -> None:
    """Say how an exercise or a data file was read, for the commands whose output has no place for that."""
    from algorithms.reports.text_report import readings_line

    if outcome.problem.source.origin:
        print(readings_line(outcome), file=sys.stderr)


def _numbers(options: argparse.Namespace) -> NumberFormat:
    return NumberFormat(Mode(options.numbers), options.digits, Base(options.base))


def open_window(options: argparse.Namespace) -> int:
    from gui.platform import require_qt

    name = options.file
    course = None
    if name and os.path.isdir(name):  # noqa: PTH112 (`Path.is_dir` raises an error for a name that is too long)
        course = Path(name)
        name = read_course(course)[0].lessons[0].name
    overrides = overrides_of(options)
    source: Source | None = named_source(name, Wishes(overrides), options.page, sample=True) if name else None
    if overrides and not (source and source.origin):
        source = parse(source or first_lesson(), overrides).written()
    # Importing makes many objects and hardly any garbage, so looking for garbage meanwhile would only delay the start.
    gc.disable()
    try:
        require_qt(display=True)
        from gui.launch import launch
    finally:
        gc.freeze()  # Otherwise the first collection would look through all those objects after all.
        gc.enable()

    return launch(source, course, options.lang, options.notation, options.present)


def list_lessons(options: argparse.Namespace) -> int:
    if options.folder:
        for chapter in read_course(options.folder):
            print(chapter.title)
            for lesson in chapter.lessons:
                print(f"  {Path(lesson.name).name:<23} {lesson.title}")
        return 0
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
        outcome = _solved(options, [options.output])
        _tell_readings(outcome)
        suffix = options.output.suffix.lower()
        first, last = options.steps or (None, options.step)
        start = chosen_step(outcome, options.item, first)
        index = chosen_step(outcome, options.item, last)
        if suffix == ".toml":
            write_model(outcome, options.item - 1, index, options.output)
            return 0
        require_qt(display=False)
        from gui.headless import Request, exported

        steps = range(start, index + 1) if options.steps else None
        request = Request(
            options.item - 1,
            index,
            _numbers(options),
            steps,
            view=options.view,
            window=options.window,
            panels=options.panel,
            working=options.working,
            size=options.size,
            theme=options.theme,
            table=options.table,
        )
        content = exported(outcome, suffix, request)
    write_atomically(options.output, content)
    return 0


def what_if(options: argparse.Namespace) -> int:
    from algorithms.reports.model_file import check_item
    from algorithms.what_if.report import WhatIfReport

    with ProgressBar() as bar, watched_by(bar):
        outcome = _solved(options)
        _tell_readings(outcome)
        check_item(outcome, options.item)
        report = WhatIfReport(outcome, options.item - 1, options.name)
        if options.value is not None:
            text = report.problem_with(options.value).rstrip("\n")
        elif options.json:
            text = json.dumps(report.as_json(), ensure_ascii=False, allow_nan=False)
        else:
            text = report.text()
    print(text)
    return 0


def check(options: argparse.Namespace) -> int:
    from algorithms.reports.checking import check_report, check_text
    from algorithms.reports.model_file import check_item

    with ProgressBar() as bar, watched_by(bar):
        outcome = _solved(options)
        _tell_readings(outcome)
        check_item(outcome, options.item)
        report = check_report(outcome, options.answer, options.item - 1, options.iteration, _numbers(options))
    print(json.dumps(report, ensure_ascii=False, allow_nan=False) if options.json else check_text(report))
    return 0


def _write_documents(documents: Mapping[Path, Sequence[Block]]) -> None:
    """Write documents as PDF or LaTeX. The user has named only the first, so a file that another replaces is kept."""
    from gui.platform import require_qt

    path = next(iter(documents))
    suffix = path.suffix.lower()
    if suffix not in (".pdf", ".tex"):
        raise ProblemError(tr("A sheet is written as PDF or LaTeX. End the name in .pdf or .tex."), str(path))
    require_qt(display=False)
    from gui.headless import document

    contents = {name: document(suffix, blocks) for name, blocks in documents.items()}
    for name, content in contents.items():
        copy = None if name == path else keep_copy(name, content)
        if copy:
            _warn(Notice(str(name), 0, tr("This file is replaced. What it held is kept as “{name}”.", name=copy.name)))
    for name, content in contents.items():
        write_atomically(name, content)


def _write_sheets(outcomes: Sequence[Outcome], item: int, numbers: NumberFormat, label: str, path: Path) -> None:
    from algorithms.reports.sheets import sheets, solution_path

    blank, solved = sheets(outcomes, item, numbers, label)
    _write_documents({path: blank, solution_path(path): solved})


def sheet(options: argparse.Namespace) -> int:
    from algorithms.practice.exercises import variants
    from algorithms.reports.model_file import check_item
    from algorithms.reports.sheets import MOST_VARIANTS, VARIANT, solution_path

    if options.variants is not None and not 1 <= options.variants <= MOST_VARIANTS:
        raise ProblemError(tr("--variants must be from 1 to {last}.", last=MOST_VARIANTS))
    with ProgressBar() as bar, watched_by(bar):
        outcome = _solved(options, [options.output, solution_path(options.output)])
        _tell_readings(outcome)
        check_item(outcome, options.item)
        outcomes = [outcome]
        if options.variants is not None or options.seed is not None:
            outcomes = list(variants(outcome, options.item - 1, count=options.variants or 1, seed=options.seed or 0))
        _write_sheets(outcomes, options.item - 1, _numbers(options), VARIANT, options.output)
    return 0


def exercise(options: argparse.Namespace) -> int:
    from algorithms.practice import exercises
    from algorithms.reports.sheets import EXERCISE

    sources = [exercises.exercise(name.lower(), options.seed, options.difficulty) for name in options.chapters]
    if options.output and options.output.suffix.lower() != ".toml":
        outcomes = [solve(parse(source)) for source in sources]
        _write_sheets(outcomes, item=0, numbers=NumberFormat(), label=EXERCISE, path=options.output)
    elif len(sources) > 1:
        raise ProblemError(tr("A problem file holds one exercise. For several, add -o OUT.pdf."))
    elif options.output:
        write_atomically(options.output, sources[0].text.encode("utf-8"))
    else:
        print(sources[0].text, end="")
    return 0


def formula(options: argparse.Namespace) -> int:
    from algorithms.reports.checking import formula_text
    from algorithms.reports.reference import formula_sheet

    if not options.chapter and not options.output:
        print(formula_text(options.name, options.parts))
        return 0
    chosen = [find_chapter(options.chapter)] if options.chapter else chapters()
    blocks = [block for chapter in chosen for block in formula_sheet(chapter)]
    if options.output:
        _write_documents({options.output: blocks})
    else:
        print(plain_text(blocks))
    return 0


COMMANDS = {
    None: open_window,
    "list": list_lessons,
    "run": run,
    "export": export,
    "what-if": what_if,
    "check": check,
    "sheet": sheet,
    "exercise": exercise,
    "formula": formula,
}

if __name__ == "__main__":
    sys.exit(main())
