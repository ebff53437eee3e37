"""What the command line accepts."""

import argparse
import re
import tomllib
from pathlib import Path

from algorithms.catalogue import KINDS
from algorithms.display.formats import MAX_DIGITS, Base, Mode
from algorithms.language import LANGUAGES, tr
from algorithms.notation import COURSE, NOTATIONS
from algorithms.problems.keys import Type
from algorithms.problems.source import FILE

SMALLEST, LARGEST = (320, 240), (8192, 8192)
_TEXTUAL = (Type.BLOCK, Type.BLOCKS, Type.NAME)


def parser_for(command: str | None) -> argparse.ArgumentParser:
    purposes = {
        None: tr("open the window"),
        "list": tr("list the bundled lessons, and each kind's algorithms"),
        "run": tr("print a problem's result"),
        "export": tr("write steps as a picture, an animation, LaTeX or CSV"),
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
    add("--notation", choices=NOTATIONS, default=COURSE.name if command else None, help=tr("which book's letters"))
    if command == "list":
        add("folder", metavar="FOLDER", nargs="?", type=Path, help=tr("a course of your own"))
    if command == "formula":
        add("--chapter", metavar="CHAPTER", help=tr("print its formula sheet"))
        add("-o", "--output", metavar="OUT", type=Path, help=tr("OUT.pdf or OUT.tex"))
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
        bases = [base.value for base in Base]
        add("--base", choices=bases, default=bases[0], help=tr("of the logarithms of --numbers log"))
    else:
        add("--present", action="store_true", help=tr("start in full screen"))
    add("--input", metavar="TEXT", type=_text, help=tr("replace the input"))
    add("--set", metavar="KEY=VALUE", type=_setting, action="append", default=[], help=tr("replace any key"))
    if command == "run":
        add("--steps", action="store_true", help=tr("add the worked solution"))
    if command in ("run", "check"):
        add("--json", action="store_true", help=tr("print JSON"))
    if command in ("export", "check", "sheet"):
        add("--item", metavar="N", type=int, default=1, help=tr("the line of the input, counted from 1"))
    if command == "check":
        add(
            "--answer",
            metavar="NAME=VALUE",
            type=_text,
            action="extend",
            nargs="+",
            required=True,
            help=tr("an answer to mark"),
        )
        add("--iteration", metavar="N", type=int, help=tr("of a training; by default, the first"))
    if command == "sheet":
        add("-o", "--output", metavar="OUT", type=Path, required=True, help=tr("OUT.pdf or OUT.tex"))
        add("--variants", metavar="N", type=int, help=tr("so many, each with other numbers"))
        add("--seed", metavar="S", type=int, help=tr("the same seed gives the same variants"))
    if command == "export":
        add(
            "-o",
            "--output",
            metavar="OUT",
            type=Path,
            required=True,
            help="OUT.png, .svg, .pdf, .gif, .tex, .csv, .toml",
        )
        steps = parser.add_mutually_exclusive_group().add_argument
        steps("--step", metavar="N", type=int, help=tr("counted from 1; by default, the last"))
        steps("--steps", metavar="A-B", type=_steps, help=tr("a range of steps, or all"))
        add("--working", action="store_true", help=tr("draw the working under the picture"))
        add("--table", metavar="N", type=int, help=tr("for CSV, only this table"))
        add("--view", metavar="NAME", help=tr("which picture of the run, such as diagram"))
        add("--window", action="store_true", help=tr("draw the whole window"))
        add("--size", metavar="WxH", type=_size, help=tr("in pixels"))
        add("--theme", choices=("light", "dark"), default="light", help=tr("the colours"))
    return parser


def _text(argument: str) -> str:
    """Bytes that the locale cannot read, as an ASCII one cannot read an umlaut, are taken as UTF-8."""
    return argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _setting(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise argparse.ArgumentTypeError(tr("write KEY=VALUE, such as order=2"))
    table, dot, member = key.strip().partition(".")
    return table.lower() + dot + member, value if key.strip().lower().endswith(FILE) else _text(value)


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,5})[xX×]([0-9]{1,5})", text)
    size = (int(match[1]), int(match[2])) if match else (0, 0)
    if not all(low <= side <= high for low, side, high in zip(SMALLEST, size, LARGEST, strict=True)):
        low, high = ("{}x{}".format(*limit) for limit in (SMALLEST, LARGEST))
        raise argparse.ArgumentTypeError(tr("write WIDTHxHEIGHT, from {low} to {high}", low=low, high=high))
    return size


def _steps(text: str) -> tuple[int, int | None]:
    match = re.fullmatch(r"all|([0-9]{1,12})[-–]([0-9]{0,12})", text)
    if not match or (match[2] and int(match[2]) < int(match[1])):
        raise argparse.ArgumentTypeError(tr("write FIRST-LAST, such as 3-8, or all"))
    return int(match[1] or 1), int(match[2]) if match[2] else None


def overrides_of(options: argparse.Namespace) -> dict[str, object]:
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
