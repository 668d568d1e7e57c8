"""A cache that fails costs a compilation, and nothing else. These also fail if numba's private parts move."""

import errno
import pickle
import runpy

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

SOURCE = "from solvers.host.compiled import kernel\n@kernel\ndef plus(x): return x + {}\n"


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Gives the kernel as a new process would find it."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "sums.py").write_text(SOURCE.format(0x11223344))
    return lambda: runpy.run_path(str(tmp_path / "sums.py"), run_name=__name__)["plus"]


def comes_from_the_cache(plus):
    return (plus(0), bool(plus.stats.cache_hits)) == (0x11223344, True)


DAMAGE = {
    "empty": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "zeros": lambda content: bytes(len(content)),
    "another pickle": lambda content: pickle.dumps(numba.__version__) + pickle.dumps(None),
}


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_afresh_and_replaced(fresh, tmp_path, suffix, damage):
    fresh()(0)
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert fresh()(0) == 0x11223344
    assert comes_from_the_cache(fresh())


def test_damaged_machine_code_is_not_run(fresh, tmp_path):
    fresh()(0)
    (file,) = tmp_path.rglob("*.nbc")
    content, middle = bytearray(file.read_bytes()), file.stat().st_size // 2
    content[middle] ^= 1  # Not every processor keeps the constant in one piece, so damage a bit too.
    file.write_bytes(content.replace(b"\x44\x33\x22\x11", b"\x45\x33\x22\x11"))
    plus = fresh()
    assert (plus(0), bool(plus.stats.cache_hits)) == (0x11223344, False)


def test_a_failed_write_is_one_note_and_never_brings_back_older_code(fresh, tmp_path, monkeypatch, caplog):
    def fill_up(*arguments):
        raise OSError(errno.ENOSPC, f"No space left in {tmp_path}")

    fresh()(0)
    (tmp_path / "sums.py").write_text(SOURCE.format(7))
    monkeypatch.setattr(IndexDataCacheFile, "_save_data", fill_up)
    assert [fresh()(0), fresh()(0)] == [7, 7]
    assert caplog.text.count("cannot be cached (No space left") == 1


def test_a_numba_without_the_private_names_costs_only_the_cache(fresh, monkeypatch, caplog):
    monkeypatch.delattr(numba.core.caching.Cache, "_index_key")
    assert [comes_from_the_cache(fresh()), fresh()(1)] == [False, 0x11223345]
    assert f"does not know the cache of numba {numba.__version__}" in caplog.text
