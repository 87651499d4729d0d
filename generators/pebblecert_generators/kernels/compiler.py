"""The one way to compile a function."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import config, event, types
from numba.extending import register_jitable
from numpy.typing import NDArray

from . import compiling
from .cache import Cache

Array = NDArray[Any]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
_F = TypeVar("_F", bound=Callable[..., object])

_OPTIONS: dict[str, Any] = {
    "_nrt": False,  # a kernel allocates nothing, so its calls need count no references
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},  # sums may be reordered, so that they vectorise
    "no_cfunc_wrapper": True,
}
_INNER: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}


def kernel(function: _F) -> _F:
    """Compile a function at its first call, or load it from the cache. It may not allocate.

    Other kernels call a copy that Python cannot, which is quicker to compile.
    """
    if config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    outer: Any = njit(**_OPTIONS)(function)
    inner: Any = njit(**_INNER)(function)
    outer._cache, resolve = Cache(function), inner.get_call_template
    inner.get_call_template = lambda args, kws: resolve(tuple(map(_widened, args)), kws)
    both: Any = partial(outer)
    both.inner, both._numba_type_ = inner, types.Dispatcher(inner)
    return cast("_F", both)


def _widened(kind: Any) -> Any:
    """Or numba compiles a kernel again for each constant and each width that others pass to it."""
    kind = types.unliteral(kind)
    return types.int64 if kind in types.integer_domain - {types.uint64} else kind


def also_in_kernels(function: _F) -> _F:
    """Leave a function as it is for Python, and compile it into the kernels that call it."""
    return register_jitable(**_OPTIONS)(function)


class _Announcer(event.Listener):
    depth = 0  # compiling a kernel compiles those that it calls

    def on_start(self, event: event.Event) -> None:
        self.depth += 1
        compiling.set()

    def on_end(self, event: event.Event) -> None:
        self.depth -= 1
        if not self.depth:
            compiling.clear()


event.register("numba:compile", _Announcer())
