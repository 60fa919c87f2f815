"""Work on an executor gives what local work does."""

import multiprocessing
import os
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import eliminant
import pytest
from distributed import Client, LocalCluster
from systems import dense

SYSTEM = [dense("xyz", 3, seed, 30) for seed in range(3)]
CURVES = [dense("xy", 16, seed, 3) for seed in range(2)]
SURFACE = {name: dense("st", 3, seed, 20) for seed, name in enumerate("xyz")}


def cells(plot):
    return plot.cells.tolist(), plot.undecided.tolist(), plot.range, plot.grid


JOBS = {
    "basis": lambda **how: eliminant.groebner(SYSTEM, order="lex", **how),
    "certified": lambda **how: eliminant.groebner(SYSTEM, certify=True, **how),
    "eliminant": lambda **how: eliminant.eliminate(SYSTEM, "x, y", **how),
    "interpolation": lambda **how: eliminant.implicitize(
        SURFACE, method="interpolation", seed=5, **how
    ),
    "paths": lambda **how: eliminant.solve(CURVES, method="numeric", **how),
    "points": lambda **how: eliminant.solve(SYSTEM, method="exact", **how),
    "census": lambda **how: eliminant.puzzle_census("diagonal5", **how),
    "curve": lambda **how: cells(eliminant.plot("(x^2 + y^2)^3 = 4x^2 y^2", grid=101, **how)),
    "surface": lambda **how: cells(
        eliminant.plot("x^2 + y^2 z = z^3", range=(-1, 1), grid=(5, 20, 30), **how)
    ),
}


class Inline(Executor):
    """Runs each task at once, and lets `change` alter its answer."""

    def __init__(self, change=lambda number, answer: answer):
        self.change, self.count = change, 0

    def submit(self, function, *arguments):
        self.count += 1
        future = Future()
        future.set_result(self.change(self.count, function(*arguments)))
        return future


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_the_work_is_split(job):
    executor = Inline()
    assert job(executor=executor, tasks=3) == job()
    assert executor.count >= 3


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("start", [None, *multiprocessing.get_all_start_methods()])
def test_the_standard_executors(start):
    context = start and multiprocessing.get_context(start)
    with ProcessPoolExecutor(2, context) if start else ThreadPoolExecutor(2) as executor:
        for job in JOBS.values():
            assert job(executor=executor, threads=1) == job()


@pytest.mark.parametrize(
    "damage", [lambda answer: answer[:-1], lambda answer: answer[:-32] + answer[-64:-32]]
)
def test_a_damaged_answer_changes_no_result(damage):
    executor = Inline(lambda number, answer: damage(answer) if number == 2 else answer)
    assert JOBS["basis"](executor=executor, timeout=60) == JOBS["basis"]()


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_the_failure_of_an_executor_reaches_the_caller(job):
    executor = ThreadPoolExecutor()
    executor.shutdown()
    with pytest.raises(RuntimeError, match="shutdown"):
        job(executor=executor)


def test_tasks_that_never_end_are_cancelled_at_the_time_limit():
    futures = []

    class Stuck(Executor):
        def submit(self, *_):
            futures.append(Future())
            return futures[-1]

    with pytest.raises(eliminant.TimeLimitError):
        JOBS["curve"](executor=Stuck(), timeout=1)
    assert all(future.cancelled() for future in futures)


def dying(marker, function, *arguments):
    """Ends its process, with no clean-up, the first time that it runs."""
    if not marker.exists():
        marker.touch()
        os._exit(1)
    return function(*arguments)


@pytest.fixture(scope="module")
def client():
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **settings) as cluster, Client(cluster) as client:
        yield client


@pytest.mark.parametrize("name", ["basis", "interpolation", "census", "surface"])
def test_dask_with_a_worker_that_is_killed(client, name, tmp_path):
    class Killing(Executor):
        inner, count = client.get_executor(), 0

        def submit(self, *task):
            self.count += 1
            return self.inner.submit(
                *((dying, tmp_path / "died", *task) if self.count == 3 else task)
            )

    client.wait_for_workers(2, timeout=60)
    before = set(client.run(os.getpid).values())
    assert JOBS[name](executor=Killing(), timeout=120) == JOBS[name]()
    client.wait_for_workers(2, timeout=60)
    assert len(before - set(client.run(os.getpid).values())) == 1


def test_a_dask_client_serves_as_an_executor(client):
    assert JOBS["eliminant"](executor=client) == JOBS["eliminant"]()


def test_no_two_tasks_are_equal():
    seen = []

    class Recording(Inline):
        def submit(self, function, *arguments):
            seen.append(repr(arguments))
            return super().submit(function, *arguments)

    for _ in range(2):
        JOBS["curve"](executor=Recording())
    assert len(set(seen)) == len(seen) > 0
