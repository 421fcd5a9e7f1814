"""Where compiled functions are kept: in the package if it was built with them, or else in a user's folder.

A file is named by its function's fingerprint and its processor, and is written whole or not at all. So any
number of checkouts, releases and processes can share a folder, and none can find stale code in it.
"""

import contextlib
import functools
import hashlib
import importlib
import os
import pickle
import uuid
from pathlib import Path
from typing import Any

from numba.core import codegen, compiler, config, serialize, sigutils
from numba.misc.appdirs import user_cache_dir

from .fingerprints import fingerprint

__all__ = ["PREBUILT", "Store", "portable_processor", "user_folder"]

PREBUILT = Path(__file__).with_name("prebuilt")
# Editing a function leaves its old files behind. This many are kept, for other checkouts and releases.
_FILES_PER_FUNCTION = 40
_CHECKSUM_BYTES = hashlib.sha256().digest_size
# The processors that a build may compile for, best first, with the instructions that each takes for granted.
_V2 = {"cx16", "popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3"}
_V3 = _V2 | {"avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave"}
_PORTABLE: dict[str, set[str]] = {"x86-64-v3": _V3, "x86-64-v2": _V2, "generic": set()}


def user_folder() -> Path:
    """Return the folder for what had to be compiled after the installation."""
    chosen = getattr(config, "CACHE_DIR", "")
    return Path(chosen, "necc-proof") if chosen else Path(user_cache_dir("necc-proof", False), "compiled")


@functools.cache
def _portable_processors() -> list[str]:
    present = {name[1:] for name in codegen.get_host_cpu_features().split(",") if name.startswith("+")}
    return [name for name, needed in _PORTABLE.items() if needed <= present]


def portable_processor() -> str:
    """Return LLVM's name for the best common kind of processor that this machine is one of."""
    return _portable_processors()[0]


class Store:
    """One function's machine code on disk, in the role of Numba's cache. No failure here is an error."""

    def __init__(self, function: Any) -> None:
        self._function = function
        self._name = f"{function.py_func.__module__.rpartition('.')[2]}.{function.py_func.__name__}"

    @property
    def cache_path(self) -> str:
        """The folder that is written to."""
        return str(user_folder())

    def flush(self) -> None:
        """Do nothing: Numba calls this to forget stale code, and there is none."""

    def file_names(self, signature: object) -> list[str]:
        """Return the names of the files that would serve here, with the one that we would write first."""
        digest = fingerprint(self._function, tuple(sigutils.normalize_signature(signature)[0]))
        if digest is None:
            return []
        system, *own = self._function.targetctx.codegen().magic_tuple()
        # Whoever names a processor to Numba gets code for that one only.
        others = [[name, ""] for name in _portable_processors() if not getattr(config, "CPU_NAME", None)]
        keys = (hashlib.sha256(repr((digest, system, processor)).encode()) for processor in [own, *others])
        return [f"{self._name}-{key.hexdigest()[:32]}.bin" for key in keys]

    def find(self, signature: object) -> tuple[Path, bytes] | None:
        """Return an undamaged file for these types of arguments, and its content."""
        for name in self.file_names(signature):
            for path in (PREBUILT / name, user_folder() / name):
                with contextlib.suppress(OSError):
                    stored = path.read_bytes()
                    if stored[:_CHECKSUM_BYTES] == _checksum(name, stored[_CHECKSUM_BYTES:]):
                        return path, stored[_CHECKSUM_BYTES:]
        return None

    def load_overload(self, signature: object, context: Any) -> Any:
        """Return the compiled function, or None if it has to be compiled."""
        with contextlib.suppress(Exception):
            if found := self.find(signature):
                _define_symbols(context)
                return compiler.CompileResult._rebuild(context, *pickle.loads(found[1]))
        return None

    def save_overload(self, signature: object, result: Any) -> None:
        """Keep a function that has just been compiled, unless it holds addresses of this process."""
        with contextlib.suppress(Exception):
            if not result.lifted and not result.library.has_dynamic_globals:
                name = self.file_names(signature)[0]
                # The annotation is a listing of the source, with its path.
                content = serialize.dumps(result._replace(type_annotation="")._reduce())
                _write(user_folder() / name, _checksum(name, content) + content)
                files = sorted(user_folder().glob(f"{self._name}-*"), key=os.path.getmtime, reverse=True)
                for old in files[_FILES_PER_FUNCTION:]:
                    old.unlink()


def _define_symbols(context: Any) -> None:
    """Define what machine code may link to, beyond what any context has: Numba's allocator and hash secrets.

    Numba's own cache calls `context.refresh` for this, which also imports the compiler and SciPy's BLAS.
    """
    importlib.import_module("numba.core.runtime").rtsys.initialize(context)
    importlib.import_module("numba.cpython.hashing")


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    partial = path.with_suffix(f".{uuid.uuid4().hex}")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
