"""Usage: check_layout.py SRC. Fails on an include that points up, a cycle, or a crowded folder."""

import re
import sys
from collections import Counter, defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path, PurePosixPath

LOWEST_FIRST = ["base", "model", "cover", "improve", "bound", "blocks", "rounds", "search", "method",
                "report", "pg"]
MAX_MODULES = 15


def read_includes(root: Path) -> dict[str, set[str]]:
    """What each module includes. A module is a header with its source."""
    includes: dict[str, set[str]] = defaultdict(set)
    for path in root.rglob("*.[ch]"):
        module = path.relative_to(root).with_suffix("").as_posix()
        named = re.findall(r'^#include "(.*)\.h"', path.read_text(), re.MULTILINE)
        includes[module] |= {name for name in named if name != module and (root / f"{name}.h").exists()}
    return includes


def level(module: str) -> int:
    return LOWEST_FIRST.index(module.split("/")[0])


def find_faults(includes: dict[str, set[str]]) -> list[str]:
    faults = [f"{module} includes {name}, which is above it"
              for module, names in includes.items() for name in names if level(name) > level(module)]
    sizes = Counter(PurePosixPath(module).parent for module in includes)
    faults += [f"{folder} holds {size} modules" for folder, size in sizes.items() if size > MAX_MODULES]
    try:
        TopologicalSorter(includes).prepare()
    except CycleError as error:
        faults.append(f"these include each other: {', '.join(sorted(set(error.args[1])))}")
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(find_faults(read_includes(Path(sys.argv[1])))) or None)
