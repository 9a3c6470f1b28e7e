"""The check of the source's layout, which `make lint` runs, can fail."""

import sys

import pytest
from helpers import PROJECT, run


@pytest.mark.parametrize("includes, fault", [
    ({"base/a": "model/b", "model/b": "none"}, "base/a includes model/b, which is above it"),
    ({"base/a": "base/b", "base/b": "base/a"}, "include each other: base/a, base/b"),
    ({f"base/a{number}": "none" for number in range(16)}, "base holds 16 modules"),
])
def test_fault_is_found(tmp_path, includes, fault):
    for module, included in includes.items():
        (tmp_path / module).parent.mkdir(exist_ok=True)
        (tmp_path / f"{module}.h").write_text(f'#include "{included}.h"\n')
    with pytest.raises(RuntimeError, match=fault):
        run(sys.executable, PROJECT / "script/check_layout.py", tmp_path)
