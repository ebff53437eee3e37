"""The folders stay small enough to read, and a run is written in one of two ways."""

import ast
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parent.parent
SOURCES = [path for package in ("algorithms", "gui") for path in (ROOT / package).rglob("*.py")]
MOST_MODULES = 18


def test_no_folder_has_too_many_modules():
    sizes = Counter(path.parent for path in SOURCES if path.name != "__init__.py")
    assert [folder for folder, size in sizes.items() if size > MOST_MODULES] == []


def test_no_algorithm_writes_its_own_find_or_its_own_phase():
    by_hand = []
    for path in SOURCES:
        if path.is_relative_to(ROOT / "algorithms") and path.parent.name != "steps":
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                is_find = isinstance(node, ast.FunctionDef) and node.name == "find"
                is_phase = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Phase"
                if is_find or is_phase:
                    by_hand.append(f"{path.relative_to(ROOT)}:{node.lineno}")
    assert by_hand == []
