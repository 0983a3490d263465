"""Data flows one way: see docs/architecture.md."""

import ast
import sys
from pathlib import Path

import pytest

import tangle_phylo

PACKAGE = Path(tangle_phylo.__file__).parent
SHARED = {"arguments", "clock", "errors", "limits", "model", "version"}
LIBRARY = {
    "bundle",
    "congruence",
    "draw",
    "io",
    "layout",
    "measure",
    "pipeline",
    "results",
    "search",
}
MAY_IMPORT = {
    **{part: {"errors", "model"} for part in SHARED},
    "model": set(),
    "errors": set(),
    "solver": SHARED,
    "planar": SHARED | {"solver"},
    "congruence": SHARED,
    "io": SHARED,
    "draw": SHARED | {"io"},
    "search": SHARED | {"planar", "solver"},
    "pipeline": SHARED | {"layout", "planar", "search", "solver"},
    "results": SHARED | {"draw", "io"},
    "layout": SHARED | {"draw", "io", "results"},
    "measure": SHARED | {"congruence", "io"},
    "bundle": SHARED,
    "project": SHARED | {"bundle", "io"},
    "cli": SHARED | LIBRARY | {"project"},
    "batch": SHARED | LIBRARY | {"cli"},
    "__init__": SHARED | LIBRARY | {"planar"},
    "__main__": {"cli"},
}
FILES_AND_TREE_LIBRARIES = {"Bio", "dendropy", "io", "matplotlib", "os", "pathlib", "shutil"}


def imports_by_part():
    found = {}
    for path in PACKAGE.rglob("*.py"):
        names = found.setdefault(path.relative_to(PACKAGE).parts[0].removesuffix(".py"), set())
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                names.update(f"{node.module}.{alias.name}" for alias in node.names)
    return found


IMPORTS = imports_by_part()


def outside(part):
    return {name.split(".")[0] for name in IMPORTS[part]} - {"tangle_phylo"}


@pytest.mark.parametrize("part", sorted(IMPORTS))
def test_each_part_imports_only_what_lies_below_it(part):
    ours = {name.split(".")[1] for name in IMPORTS[part] if name.startswith("tangle_phylo.")}
    assert ours - {part} <= MAY_IMPORT[part]


@pytest.mark.parametrize("part", ["model", "planar", "solver", "congruence"])
def test_the_algorithms_touch_no_file_and_no_tree_library(part):
    assert not outside(part) & FILES_AND_TREE_LIBRARIES


def test_the_model_needs_numpy_alone():
    assert outside("model") - sys.stdlib_module_names == {"numpy"}
