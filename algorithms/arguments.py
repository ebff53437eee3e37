"""What the command line accepts."""

import argparse
import re
import tomllib
from argparse import ArgumentParser
from pathlib import Path

from algorithms.catalogue import KINDS
from algorithms.display.formats import MAX_DIGITS, Base, Mode, NumberFormat
from algorithms.language import LANGUAGES, tr
from algorithms.notation import COURSE, NOTATIONS
from algorithms.problems.keys import Type
from algorithms.problems.source import FILE
from algorithms.resources import ASSETS

_SMALLEST_SIZE = (320, 240)
_LARGEST_SIZE = (8192, 8192)
_TEXTUAL = (Type.BLOCK, Type.BLOCKS, Type.NAME)
_PROJECT = "trellislab"


def parser_for(command: str | None) -> ArgumentParser:
    """The parser for the arguments of a command. Without a command, they are those that open the window."""
    commands = {
        None: (tr("open the window"), _add_window),
        "list": (tr("list the bundled lessons, and each kind's algorithms"), _add_list),
        "run": (tr("print a problem's result"), _add_run),
        "export": (tr("write steps as a picture, an animation, LaTeX or CSV"), _add_export),
        "what-if": (tr("find where the answer flips as one probability moves"), _add_what_if),
        "check": (tr("mark answers, and name the slips in them"), _add_check),
        "sheet": (tr("write an exercise sheet and its solution"), _add_sheet),
        "exercise": (tr("make a fresh exercise, or a mock exam on paper"), _add_exercise),
        "formula": (tr("build a formula from its parts"), _add_formula),
    }
    overview = [f"  trellislab {name or '[FILE]':<10}{purpose}" for name, (purpose, _) in commands.items()]
    purpose, add_arguments = commands[command]
    parser = ArgumentParser(
        prog=f"trellislab {command}" if command else "trellislab",
        description=purpose if command else "\n".join(overview),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--lang", choices=LANGUAGES, help=tr("the language of all text"))
    add("--notation", choices=NOTATIONS, default=COURSE.name if command else None, help=tr("which book's letters"))
    add_arguments(parser)
    return parser


def _add_window(parser: ArgumentParser) -> None:
    _add_file(parser, nargs="?")
    parser.add_argument("--present", action="store_true", help=tr("start in full screen"))
    _add_overrides(parser)
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help=tr("print the version"))


def _add_list(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", nargs="?", type=Path, help=tr("a course of your own"))


def _add_run(parser: ArgumentParser) -> None:
    _add_problem(parser)
    parser.add_argument("--steps", action="store_true", help=tr("add the worked solution"))
    _add_json(parser)


def _add_export(parser: ArgumentParser) -> None:
    _add_problem(parser)
    _add_item(parser)
    _add_output(parser, "OUT.png, .svg, .pdf, .gif, .tex, .csv, .toml", required=True)
    steps = parser.add_mutually_exclusive_group()
    steps.add_argument("--step", metavar="N", type=int, help=tr("counted from 1; by default, the last"))
    steps.add_argument("--steps", metavar="A-B", type=_steps, help=tr("a range of steps, or all"))
    add = parser.add_argument
    add("--working", action="store_true", help=tr("draw the working under the picture"))
    add("--table", metavar="N", type=int, help=tr("for CSV, only this table"))
    add("--view", metavar="NAME", help=tr("which picture of the run, such as diagram"))
    add("--window", action="store_true", help=tr("draw the whole window"))
    panels = ("lessons", "model", "pseudocode")
    add("--panel", choices=panels, action="append", default=[], help=tr("with --window, a panel to show"))
    add("--size", metavar="WxH", type=_size, help=tr("in pixels"))
    add("--theme", choices=("light", "dark"), default="light", help=tr("the colours"))


def _add_what_if(parser: ArgumentParser) -> None:
    _add_file(parser)
    parser.add_argument("name", metavar="NAME", type=_text, help=tr("a number of the model, such as “p(VB | AUX)”"))
    _add_overrides(parser)
    _add_item(parser)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help=tr("print JSON"))
    output.add_argument("--value", metavar="X", help=tr("print the problem with the number at this value"))
    parser.set_defaults(algorithm=None)


def _add_check(parser: ArgumentParser) -> None:
    _add_problem(parser)
    _add_json(parser)
    _add_item(parser)
    parser.add_argument(
        "--answer",
        metavar="NAME=VALUE",
        type=_text,
        action="extend",
        nargs="+",
        required=True,
        help=tr("an answer to mark"),
    )
    parser.add_argument("--iteration", metavar="N", type=int, help=tr("of a training; by default, the first"))


def _add_sheet(parser: ArgumentParser) -> None:
    _add_problem(parser)
    _add_item(parser)
    _add_output(parser, tr("OUT.pdf or OUT.tex"), required=True)
    parser.add_argument("--variants", metavar="N", type=int, help=tr("so many, each with other numbers"))
    parser.add_argument("--seed", metavar="S", type=int, help=tr("the same seed gives the same variants"))


def _add_exercise(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("chapters", metavar="CHAPTER", nargs="+", help=tr("“list” has their names"))
    add("--difficulty", choices=("easy", "medium", "hard"), default="medium", help=tr("how large it is"))
    add("--seed", metavar="S", type=int, default=1, help=tr("the same seed gives the same exercise"))
    _add_output(parser, tr("OUT.toml, or a sheet as OUT.pdf or OUT.tex"))


def _add_formula(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--chapter", metavar="CHAPTER", help=tr("print its formula sheet"))
    _add_output(parser, tr("OUT.pdf or OUT.tex"))
    add("name", metavar="NAME", nargs="?", help=tr("without one, they are listed"))
    add("parts", metavar="PART", nargs="*", type=int, help=tr("the numbers of the parts, in their order"))


def _add_problem(parser: ArgumentParser) -> None:
    """Add the arguments of every command that solves a problem."""
    _add_file(parser)
    add = parser.add_argument
    add("algorithm", metavar="ALGORITHM", nargs="?", help=tr("by default, the file's"))
    modes = [mode.value for mode in Mode]
    add("--numbers", choices=modes, default=Mode.DECIMAL.value, help=tr("how numbers are shown"))
    digits = range(1, MAX_DIGITS + 1)
    add("--digits", type=int, choices=digits, default=NumberFormat().digits, metavar="N", help=tr("digits shown"))
    bases = [base.value for base in Base]
    add("--base", choices=bases, default=Base.E.value, help=tr("of the logarithms of --numbers log"))
    _add_overrides(parser)


def _add_file(parser: ArgumentParser, nargs: str | None = None) -> None:
    files = tr("a problem file, a lesson's name, an exercise or a corpus; - is standard input")
    parser.add_argument("file", metavar="FILE", nargs=nargs, help=files)
    parser.add_argument(
        "--page", metavar="PAGE", type=_text, help=tr("of a PDF or a workbook: 2, 2-3 or a sheet's name")
    )


def _add_overrides(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--input", metavar="TEXT", type=_text, help=tr("replace the input"))
    add("--set", metavar="KEY=VALUE", type=_setting, action="append", default=[], help=tr("replace any key"))


def _add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=tr("print JSON"))


def _add_item(parser: ArgumentParser) -> None:
    parser.add_argument("--item", metavar="N", type=int, default=1, help=tr("the line of the input, counted from 1"))


def _add_output(parser: ArgumentParser, formats: str, required: bool = False) -> None:
    parser.add_argument("-o", "--output", metavar="OUT", type=Path, required=required, help=formats)


def version() -> str:
    """The program's version. A checkout has it in pyproject.toml, and an installation in its metadata."""
    project_file = ASSETS.parent / "pyproject.toml"
    if project_file.is_file():
        project = tomllib.loads(project_file.read_text(encoding="utf-8")).get("project", {})
        if project.get("name") == _PROJECT:
            return str(project["version"])
    from importlib import metadata

    try:
        return metadata.version(_PROJECT)
    except metadata.PackageNotFoundError:
        return "unknown"


class _PrintVersion(argparse.Action):
    """Unlike the action that argparse has for this, it looks the version up only if it is asked for."""

    def __call__(self, parser: ArgumentParser, *_: object, **_options: object) -> None:
        print(_PROJECT, version())
        parser.exit()


def _text(argument: str) -> str:
    """Bytes that the locale cannot read, as an ASCII one cannot read an umlaut, are taken as UTF-8."""
    return argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _setting(text: str) -> tuple[str, str]:
    """The key and the value of KEY=VALUE. A path keeps its bytes, and a table's member its capitals."""
    key, equals, value = text.partition("=")
    key = key.strip()
    if not equals or not key:
        raise argparse.ArgumentTypeError(tr("write KEY=VALUE, such as order=2"))
    if not key.lower().endswith(FILE):
        value = _text(value)
    table, dot, member = key.partition(".")
    return table.lower() + dot + member, value


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,5})[xX×]([0-9]{1,5})", text)
    size = (int(match[1]), int(match[2])) if match else (0, 0)
    if not all(low <= side <= high for low, side, high in zip(_SMALLEST_SIZE, size, _LARGEST_SIZE, strict=True)):
        smallest = "{}x{}".format(*_SMALLEST_SIZE)
        largest = "{}x{}".format(*_LARGEST_SIZE)
        raise argparse.ArgumentTypeError(tr("write WIDTHxHEIGHT, from {low} to {high}", low=smallest, high=largest))
    return size


def _steps(text: str) -> tuple[int, int | None]:
    """The first and the last step of a range. A last step of None is the end of the run."""
    if text == "all":
        return 1, None
    if match := re.fullmatch(r"([0-9]{1,12})[-–]([0-9]{0,12})", text):
        first = int(match[1])
        last = int(match[2]) if match[2] else None
        if last is None or first <= last:
            return first, last
    raise argparse.ArgumentTypeError(tr("write FIRST-LAST, such as 3-8, or all"))


def _toml_value(typed: str) -> object:
    """What a text means as a value in TOML, or else the text itself."""
    try:
        return tomllib.loads(f"value = {typed}")["value"]
    except (ValueError, RecursionError):
        return typed


def overrides_of(options: argparse.Namespace) -> dict[str, object]:
    """The keys that `--set` and `--input` replace. A key that holds text keeps a number such as 3 as it was typed."""
    textual = {key.name for kind in KINDS for key in kind.keys if key.type in _TEXTUAL} | {"input", "title"}
    overrides: dict[str, object] = {}
    for key, typed in options.set:
        value = _toml_value(typed)
        holds_text = key.partition(".")[0].removesuffix(FILE) in textual
        if holds_text and not isinstance(value, str | list | dict):
            value = typed
        overrides[key] = value
    if options.input is not None:
        overrides["input"] = options.input
    return overrides
