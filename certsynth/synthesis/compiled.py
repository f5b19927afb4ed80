"""Compiling inner loops with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    try:
        return cast(_Function, numba.njit(function, cache=True))
    except RuntimeError:  # No folder for the cache is writable.
        return cast(_Function, numba.njit(function))
