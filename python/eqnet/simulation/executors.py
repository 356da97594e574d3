"""Where batches run: in this process, on local cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Future, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from eqnet.support.arrays import whole_number
from eqnet.support.machine import cores

MAX_WORKERS = 1024
CONNECT_SECONDS = 10
_WORKER_DIED = "a worker died, perhaps for want of memory; try fewer workers or a smaller batch"


class Executor(NamedTuple):
    """submit(function, *arguments) starts a task, and capacity() says how many to keep going."""

    submit: Callable[..., Future[Any]]
    capacity: Callable[[], int]


def open_executor(count: int | None, scheduler: str | None) -> AbstractContextManager[Executor]:
    """Workers of the Dask scheduler at this address, or `count` local ones: by default all."""
    if scheduler is not None:
        return _cluster(scheduler)
    count = cores() if count is None else whole_number(count, "workers", 1, MAX_WORKERS)
    return _this_process() if count == 1 else _processes(count)


@contextmanager
def _this_process() -> Iterator[Executor]:
    def submit(function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(function(*arguments))
        return future

    with threadpool_limits(1):
        yield Executor(submit, lambda: 1)


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(count, context, initializer=_start_worker, initargs=(lifeline,))

    def submit(*task: Any) -> Future[Any]:
        # A process that starts here inherits the mask, so Ctrl-C reaches only the sweep.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return pool.submit(*task)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    try:
        yield Executor(submit, lambda: 2 * count)
    except BrokenExecutor:
        raise RuntimeError(_WORKER_DIED) from None
    finally:
        held.close()
        pool.shutdown()
        lifeline.close()


def _start_worker(lifeline: Any) -> None:
    def end_with_the_sweep() -> None:
        lifeline.poll(None)  # returns when the sweep closes its end, or is killed
        os._exit(0)

    threading.Thread(target=end_with_the_sweep, daemon=True).start()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    threadpool_limits(1)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ValueError('a scheduler needs Dask: pip install "gr-eqnet[cluster]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        executor = client.get_executor(pure=False)
        try:
            yield Executor(executor.submit, lambda: max(2, 2 * sum(client.nthreads().values())))
        except KilledWorker:
            raise RuntimeError(_WORKER_DIED) from None
        except (CancelledError, OSError) as error:
            if getattr(error, "errno", None):  # not Dask's own
                raise
            raise RuntimeError(f"lost the Dask scheduler at {address}: {error!r}") from None
