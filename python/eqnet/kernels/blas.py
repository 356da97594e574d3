"""Keeps the linear algebra library from starting threads of its own for small matrices.

They gain nothing there, and spin on the cores that the receiver's other stages need.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Any

import numpy  # noqa: F401  (loads the library that is to be limited)
from threadpoolctl import ThreadpoolController

# Made now, and not on first use. Its search holds the loader's lock and then waits for Python's, so
# it deadlocks with a running flowgraph, whose threads take the two in the other order.
_CONTROLLER = ThreadpoolController()
_lock = Lock()
_limits: list[Any] = []  # the one limit, once for each thread that is inside


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """The setting is the whole process's, so the last thread to leave puts it back."""
    with _lock:
        _limits.append(_limits[0] if _limits else _CONTROLLER.limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _lock:
            limit = _limits.pop()
            if not _limits:
                limit.restore_original_limits()
