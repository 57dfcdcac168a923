import re
import subprocess
import sys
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
_version _kernels _support _priors _samples _spectrum _candidates _noise _models
_measuring _decision _interface io _drawing _star plot survey _cli
"""


def test_imports_run_one_way():
    root, stages = Path(sbls.__file__).parent, STAGES.split()
    for path in root.rglob("*.py"):
        parts = path.relative_to(root).with_suffix("").parts
        if parts[0] not in ("__init__", "__main__", "_renamed"):
            pattern = rf"from \.{{{len(parts)}}}(\w+)"
            imported = set(re.findall(pattern, path.read_text()))
            assert imported <= set(stages[: stages.index(parts[0])]), path
