"""Work that is split into tasks for an executor.

A task is a pure function of its arguments, so a scheduler may run it twice or anywhere.
"""

import os
import threading
import time
import uuid
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, Executor, wait
from typing import Any, TypeVar

from . import _engine
from ._common import Limits
from ._errors import InputError, TimeLimitError

Answer = TypeVar("Answer")
Task = list[list[int]]

TASKS = 8
MOST_TASKS = 100_000
# A wait without a limit cannot be interrupted on every platform.
POLL_SECONDS = 0.1
# A worker keeps what it has learned for this long after a task.
KEEP_SECONDS = 60.0


def run(_name: str, function: Callable[..., Answer], *arguments: Any) -> Answer:
    """A task under a name of its own. Dask would merge equal ones, with their errors and ends."""
    return function(*arguments)


class Spread:
    """An executor, with the limits of one call."""

    def __init__(self, executor: Executor, tasks: int, limits: Limits) -> None:
        if not 1 <= tasks <= MOST_TASKS:
            raise InputError(f"`tasks` must be from 1 to {MOST_TASKS}, and not {tasks}")
        # The futures of a Dask client are not those of `concurrent.futures`.
        self.executor: Executor = getattr(executor, "get_executor", lambda: executor)()
        self.started = time.monotonic()
        self.limits: Limits = {
            # An executor has a place for each core already.
            "threads": limits.get("threads") or 1,
            "seed": limits.get("seed"),
            "timeout": limits.get("timeout"),
            "max_memory": limits.get("max_memory"),
        }

    def map(
        self, function: Callable[..., Answer], tasks: Iterable[tuple[Any, ...]]
    ) -> list[Answer]:
        """The function of each task's arguments and of the limits."""
        futures, timeout = [], self.limits["timeout"]
        try:
            for arguments in tasks:
                task = (*arguments, self.limits)
                futures.append(self.executor.submit(run, uuid.uuid4().hex, function, *task))
            pending = set(futures)
            while pending:
                if timeout is not None and time.monotonic() - self.started > timeout:
                    raise TimeLimitError(f"the time limit of {timeout} s was reached")
                done, pending = wait(pending, POLL_SECONDS, FIRST_EXCEPTION)
                for future in done:
                    future.result()
            return [future.result() for future in futures]
        finally:
            for future in futures:
                future.cancel()


def primes(
    executor: Executor | None, tasks: int, limits: Limits
) -> tuple[int, Callable[[str, list[Task]], list[bytes]]] | None:
    """What the engine needs to send its primes to an executor."""
    if executor is None:
        return None
    spread = Spread(executor, tasks, limits)
    return tasks, lambda job, wave: spread.map(images, ((job, task) for task in wave))


class Prepared:
    """The last job of this process. Its first task costs a run of F4, which later ones replay."""

    def __init__(self) -> None:
        self.reset()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self.reset)

    def reset(self) -> None:
        self.lock = threading.Lock()
        self.last: tuple[str, _engine.Worker] | None = None
        self.timer: threading.Timer | None = None

    def worker(self, job: str, limits: Limits) -> _engine.Worker:
        with self.lock:
            last = self.last
            if last is None or last[0] != job:
                self.last = last = None
                self.last = last = job, _engine.Worker(job, limits)
            return last[1]

    def keep(self) -> None:
        timer = threading.Timer(KEEP_SECONDS, setattr, (self, "last", None))
        timer.daemon = True
        timer.start()
        with self.lock:
            earlier, self.timer = self.timer, timer
        if earlier:
            earlier.cancel()


PREPARED = Prepared()


def images(job: str, task: Task, limits: Limits) -> bytes:
    try:
        return PREPARED.worker(job, limits).answer(task, limits)
    finally:
        PREPARED.keep()
