"""The `trellislab` command: arguments in, calls out. Qt is imported only by the commands that draw."""

import argparse
import io
import json
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from algorithms.arguments import overrides_of, parser_for
from algorithms.catalogue import KINDS, Outcome, parse, solve
from algorithms.course.folders import read_course
from algorithms.course.lessons import chapters, find_chapter, find_source, first_lesson
from algorithms.display.formats import Base, Mode, NumberFormat
from algorithms.language import LANGUAGES, set_language, system_language, tr
from algorithms.notation import set_notation
from algorithms.problems.files import write_atomically
from algorithms.problems.messages import Notice, ProblemError
from algorithms.problems.source import Source
from algorithms.progress import Cancelled, watched_by
from algorithms.reports.outputs import inputs_of, keep_copy, protect_inputs
from algorithms.reports.pages import Block, plain_text
from algorithms.reports.progress_bar import ProgressBar


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    language = argparse.ArgumentParser(prog="trellislab", add_help=False, allow_abbrev=False)
    language.add_argument("--lang", choices=LANGUAGES)
    chosen, words = language.parse_known_args(words)
    set_language(chosen.lang or ("en" if "--json" in words else system_language()))
    command = words.pop(0) if words and words[0] in COMMANDS else None
    options = parser_for(command).parse_intermixed_args(words)
    options.lang = chosen.lang
    set_notation(options.notation)
    try:
        return COMMANDS[command](options)
    except ProblemError as error:
        print(error, file=sys.stderr)
        return 1
    except MemoryError:
        print(tr("The computer's memory has run out. Try a smaller problem."), file=sys.stderr)
        return 1
    except (KeyboardInterrupt, Cancelled):
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _warn(notice: Notice) -> None:
    print(tr("warning: {notice}", notice=notice), file=sys.stderr)


def _solved(options: argparse.Namespace, outputs: Sequence[Path] = ()) -> Outcome:
    """`outputs` are the files that the command will write. They are checked before the work begins."""
    problem = parse(find_source(options.file), overrides_of(options))
    if outputs:
        protect_inputs(outputs, inputs_of(problem.source, problem))
    outcome = solve(problem, options.algorithm)
    for notice in outcome.notices:
        _warn(notice)
    return outcome


def _numbers(options: argparse.Namespace) -> NumberFormat:
    return NumberFormat(Mode(options.numbers), options.digits, Base(options.base))


def open_window(options: argparse.Namespace) -> int:
    from gui.platform import require_qt

    course = Path(options.file) if options.file and os.path.isdir(options.file) else None  # noqa: PTH112
    name = read_course(course)[0].lessons[0].name if course else options.file
    source: Source | None = find_source(name, sample=True) if name else None
    if overrides := overrides_of(options):
        source = parse(source or first_lesson(), overrides).written()
    require_qt(display=True)
    from gui.launch import launch

    return launch(source, course, options.lang, options.notation, options.present)


def list_lessons(options: argparse.Namespace) -> int:
    if options.folder:
        for chapter in read_course(options.folder):
            print(chapter.title, *(f"  {Path(each.name).name:<23} {each.title}" for each in chapter.lessons), sep="\n")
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
        outcome, suffix = _solved(options, [options.output]), options.output.suffix.lower()
        first, last = options.steps or (None, options.step)
        start, index = (chosen_step(outcome, options.item, step) for step in (first, last))
        if suffix == ".toml":
            write_model(outcome, options.item - 1, index, options.output)
            return 0
        require_qt(display=False)
        from gui.headless import Request, exported

        steps = range(start, index + 1) if options.steps else None
        looks = {name: getattr(options, name) for name in ("view", "window", "working", "size", "theme", "table")}
        content = exported(outcome, suffix, Request(options.item - 1, index, _numbers(options), steps, **looks))
    write_atomically(options.output, content)
    return 0


def check(options: argparse.Namespace) -> int:
    from algorithms.reports.checking import check_report, check_text
    from algorithms.reports.model_file import chosen_step

    with ProgressBar() as bar, watched_by(bar):
        chosen_step(outcome := _solved(options), options.item, None)
        found = check_report(outcome, options.answer, options.item - 1, options.iteration, _numbers(options))
    print(json.dumps(found, ensure_ascii=False, allow_nan=False) if options.json else check_text(found))
    return 0


def _write_documents(documents: Mapping[Path, Sequence[Block]]) -> None:
    """The user has named the first. What another one replaces is kept."""
    from gui.platform import require_qt

    if (suffix := (path := next(iter(documents))).suffix.lower()) not in (".pdf", ".tex"):
        raise ProblemError(tr("A sheet is written as PDF or LaTeX. End the name in .pdf or .tex."), str(path))
    require_qt(display=False)
    from gui.headless import document

    contents = {name: document(suffix, blocks) for name, blocks in documents.items()}
    for name, content in contents.items():
        if name != path and (copy := keep_copy(name, content)):
            _warn(Notice(str(name), 0, tr("This file is replaced. What it held is kept as “{name}”.", name=copy.name)))
    for name, content in contents.items():
        write_atomically(name, content)


def _write_sheets(outcomes: Sequence[Outcome], item: int, numbers: NumberFormat, label: str, path: Path) -> None:
    from algorithms.reports.sheets import sheets, solution_path

    blank, solved = sheets(outcomes, item, numbers, label)
    _write_documents({path: blank, solution_path(path): solved})


def sheet(options: argparse.Namespace) -> int:
    from algorithms.practice.exercises import variants
    from algorithms.reports.model_file import chosen_step
    from algorithms.reports.sheets import MOST_VARIANTS, VARIANT, solution_path

    if options.variants is not None and not 1 <= options.variants <= MOST_VARIANTS:
        raise ProblemError(tr("--variants must be from 1 to {last}.", last=MOST_VARIANTS))
    with ProgressBar() as bar, watched_by(bar):
        outcome = _solved(options, [options.output, solution_path(options.output)])
        chosen_step(outcome, options.item, None)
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
    from algorithms.reports.reference import formula_sheet

    if not options.chapter and not options.output:
        print(formula_text(options.name, options.parts))
        return 0
    chosen = [find_chapter(options.chapter)] if options.chapter else chapters()
    blocks = [block for chapter in chosen for block in formula_sheet(chapter)]
    _write_documents({options.output: blocks}) if options.output else print(plain_text(blocks))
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
