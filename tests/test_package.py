import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import sbls


def test_importing_loads_no_optional_package():
    code = "import sys, sbls, sbls.io, sbls._cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "pyarrow", "dask", "distributed", "pandas"} & set(loaded)


def test_kernels_import_nothing_from_above():
    folder = Path(sbls.__file__).parent / "_kernels"
    for path in folder.rglob("*.py"):
        above = "from " + "." * (len(path.relative_to(folder).parts) + 1)
        imports = [
            line
            for line in path.read_text().splitlines()
            if line.startswith(("import ", "from "))
        ]
        assert not [
            line for line in imports if "astropy" in line or line.startswith(above)
        ]


# Lowest first. Each may import only those before it.
STAGES = """
_version _effort _kernels _support _priors _samples _spectrum _candidates _noise _models
_inference _interface io _drawing _star _result _search plot survey _cli
"""


def test_imports_run_one_way():
    root, stages = Path(sbls.__file__).parent, STAGES.split()
    for path in root.rglob("*.py"):
        parts = path.relative_to(root).with_suffix("").parts
        if parts[0] not in ("__init__", "__main__", "_renamed"):
            pattern = rf"from \.{{{len(parts)}}}(\w+)"
            imported = set(re.findall(pattern, path.read_text()))
            assert imported <= set(stages[: stages.index(parts[0])]), path


def imports_of(path, root):
    """Return the package's modules that one imports when it runs, in functions too."""
    tree, folder = ast.parse(path.read_text()), path.parent
    for node in ast.walk(tree):
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
            node.body.clear()
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [folder, *folder.parents][node.level - 1]
            base = base.joinpath(*(node.module or "").split("."))
            for alias in node.names:
                options = (
                    base / f"{alias.name}.py",
                    base.with_suffix(".py"),
                    base / "__init__.py",
                )
                yield next(one for one in options if one.exists()).relative_to(root)


def test_no_modules_import_each_other():
    root = Path(sbls.__file__).parent
    graph = {
        one.relative_to(root): set(imports_of(one, root)) for one in root.rglob("*.py")
    }
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)
    stages = ["_opening", "_columns", "_sampling", "_read.py", "__init__.py"]
    for path, imported in graph.items():
        if path.parts[0] == "io":
            own = {one.parts[1] for one in imported if one.parts[0] == "io"}
            assert own <= set(stages[: stages.index(path.parts[1]) + 1]), path
