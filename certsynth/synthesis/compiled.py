"""Compiling inner loops with numba. Its cache on disk only saves time, so no fault of the cache stops a run."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast
from zlib import crc32

import numba
from numba.core import caching, event, serialize
from numba.core.runtime import rtsys

from certsynth.progress import on_compiling

_Function = TypeVar("_Function", bound=Callable[..., Any])


class _Checksummed(caching.CompileResultCacheImpl):  # type: ignore[misc]
    """numba would run damaged machine code as it is, if the pickle around it still loads."""

    def reduce(self, compiled: Any) -> tuple[int, bytes]:
        data = serialize.dumps(super().reduce(compiled))
        return crc32(data), data

    def rebuild(self, target_context: Any, payload: tuple[int, bytes]) -> Any:
        checksum, data = payload
        if crc32(data) != checksum:
            raise ValueError("the cached code is damaged")
        return super().rebuild(target_context, pickle.loads(data))


class _OptionalCache(caching.FunctionCache):  # type: ignore[misc]
    """A cache that misses when it cannot be read, and forgets when it cannot be written.

    Unpickling a damaged file can raise nearly any exception, and saving reads the index too.
    """

    _impl_class = _Checksummed

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        """numba would first load all of its compiler, and SciPy. Cached code needs only the runtime."""
        try:
            rtsys.initialize(target_context)
            return self._load_overload(signature, target_context)
        except Exception:
            self._forget()  # The code is now compiled, and saved under a sound index.
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except Exception:
            self._forget()  # The index is written first, and may now name a file of older code.

    def _forget(self) -> None:
        with suppress(OSError):
            self.flush()


class _Announcer(event.Listener):  # type: ignore[misc]
    def on_start(self, compilation: Any) -> None:
        for listener in on_compiling:
            listener()

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def compiled(function: _Function) -> _Function:
    """The function in machine code. It releases the GIL, so that the progress clock keeps running."""
    dispatcher: Any = numba.njit(function, nogil=True)
    with suppress(RuntimeError, OSError):  # No folder for the cache is writable.
        dispatcher._cache = _OptionalCache(function)  # numba's `cache=True` does this, with its own class.
    return cast(_Function, dispatcher)
