import importlib
import sys

import pytest

from graphfit.solvers.engines import compiling

KERNEL = """
from graphfit.solvers.engines.compiling import compiled
from scratch_kernels import middle

@compiled
def kernel(x):
    return middle.scaled(x)
"""
MIDDLE = """
from graphfit.solvers.engines.compiling import inner
from scratch_kernels.constants import (
    FACTOR,
)

@inner
def scaled(x):
    return FACTOR * x
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    monkeypatch.setattr(compiling, "_uncached", [])
    (folder := tmp_path / "scratch_kernels").mkdir()
    for name, text in {"top": KERNEL, "middle": MIDDLE, "constants": "FACTOR = 2"}.items():
        (folder / f"{name}.py").write_text(text)
    return folder


def run_afresh():
    """The kernel's answer, and whether it came from the cache, as a new process would have it."""
    for name in [name for name in sys.modules if name.startswith("scratch_kernels")]:
        del sys.modules[name]
    sys.modules.pop("graphfit.solvers.engines.kernel_cache", None)
    kernel = importlib.import_module("scratch_kernels.top").kernel
    return kernel(10), bool(kernel.stats.cache_hits)


def test_a_change_two_imports_away_compiles_again(folder):
    assert [run_afresh(), run_afresh()] == [(20, False), (20, True)]
    (folder / "constants.py").write_text("FACTOR = 3")
    assert [run_afresh(), run_afresh()] == [(30, False), (30, True)]


def flipped(data):
    return data[: len(data) // 2] + b"\xff\x00\xff" + data[len(data) // 2 + 3 :]


@pytest.mark.parametrize("suffix", ["nbc", "nbi"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda data: data[:-9], flipped])
def test_a_damaged_file_is_compiled_again_once(folder, suffix, damage):
    run_afresh()
    (path,) = folder.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [run_afresh(), run_afresh()] == [(20, False), (20, True)]


def test_without_numbas_private_classes_it_only_compiles_each_time(folder, monkeypatch):
    monkeypatch.delattr("numba.core.caching.CompileResultCacheImpl")
    assert [run_afresh(), run_afresh()] == [(20, False), (20, False)]
