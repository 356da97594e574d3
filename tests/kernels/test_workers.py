import threading
import time

import pytest

from eqnet.kernels.workers import Workers


@pytest.mark.parametrize("threads", [1, 2, 5])
@pytest.mark.parametrize("least", [1, 7, 2000])
@pytest.mark.parametrize("count", [0, 1, 13, 1009])
def test_slices_cover_the_range_in_order(threads, least, count):
    parts = Workers(threads).split(count, lambda part: range(count)[part], least)
    assert [item for part in parts for item in part] == list(range(count))
    assert min(map(len, parts)) >= min(least, count)


def test_a_thread_that_is_held_up_leaves_the_rest_to_the_others():
    last_done = threading.Event()

    def job(part):
        if part.stop == 1000:
            last_done.set()
        return (part.start or last_done.wait(30)) and part.stop - part.start

    sizes = Workers(2).split(1000, job)
    assert sum(sizes) == 1000 and sizes[0] <= 250


@pytest.mark.parametrize("caller_fails", [True, False])
def test_an_error_is_raised_only_once_every_thread_has_stopped(caller_fails):
    caller, both, finished = threading.current_thread(), threading.Barrier(2), []

    def job(part):
        both.wait(30)
        if (threading.current_thread() is caller) == caller_fails:
            raise ValueError("broken")
        time.sleep(0.05)
        finished.append(part)

    with pytest.raises(ValueError, match="broken"):
        Workers(2).split(2, job)
    assert len(finished) == 1
