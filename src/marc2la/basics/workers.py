"""Where tasks run: in this process, in several, or on a Dask cluster.

Each kind gives the results in the order of the arguments, holds only a few in memory, and runs a task again if its
worker dies. So a task must be idempotent.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from functools import partial
from itertools import islice
from typing import Any, Self, TypeVar

from marc2la.basics.errors import Marc2LaError, require_extra

_Argument = TypeVar("_Argument")
_Result = TypeVar("_Result")

_ATTEMPTS = 3
_TASKS_PER_WORKER = 3  # handed out at a time
_MOST_ON_WINDOWS = 61
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 60


class Workers:
    """The plainest kind, which does each task in this process."""

    def __init__(self) -> None:
        self.losses: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(self, task: Callable[[_Argument], _Result], arguments: Iterable[_Argument]) -> Iterator[_Result]:
        return map(partial(_do, task), arguments)

    def close(self) -> None:
        pass


class Processes(Workers):
    def __init__(self, count: int) -> None:
        super().__init__()
        self._count = count
        self._pool = self._started_pool()

    def _started_pool(self) -> ProcessPoolExecutor:
        """A forked worker starts with the rules compiled. Elsewhere forking is unsafe or absent."""
        method = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        pool = ProcessPoolExecutor(self._count, method, _start_worker)
        pool.submit(int)  # forks them now, before the caller opens a database or starts a thread
        return pool

    def run(self, task: Callable[[_Argument], _Result], arguments: Iterable[_Argument]) -> Iterator[_Result]:
        remaining = iter(arguments)
        waiting: deque[tuple[_Argument, Future[_Result]]] = deque()
        failures = 0
        while True:
            room = _TASKS_PER_WORKER * self._count - len(waiting)
            waiting.extend((argument, self._submit(task, argument)) for argument in islice(remaining, room))
            if not waiting:
                return
            try:
                result = waiting[0][1].result()
            except BrokenExecutor:
                failures += 1
                self._replace_pool(failures)
                waiting = deque((argument, self._submit(task, argument)) for argument, _ in waiting)
            else:
                waiting.popleft()
                failures = 0
                yield result

    def _submit(self, task: Callable[[_Argument], _Result], argument: _Argument) -> Future[_Result]:
        try:
            return self._pool.submit(_do, task, argument)
        except BrokenExecutor as error:
            failed: Future[_Result] = Future()
            failed.set_exception(error)
            return failed

    def _replace_pool(self, failures: int) -> None:
        if failures == _ATTEMPTS:
            raise Marc2LaError("worker processes keep dying, perhaps for lack of memory; try fewer --jobs") from None
        self.losses.append("a worker process died; its work was done again")
        self.close()
        self._pool = self._started_pool()

    def close(self) -> None:
        for process in list((self._pool._processes or {}).values()):  # there is no public way before Python 3.14
            process.kill()
        self._pool.shutdown(cancel_futures=True)


class Cluster(Workers):
    def __init__(self, address: str) -> None:
        super().__init__()
        require_extra("cluster", "--scheduler", "distributed")
        import distributed

        self._dask: Any = distributed
        try:
            self._client = self._dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise Marc2LaError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            self._client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            self.close()
            raise Marc2LaError(f"the Dask cluster at {address} has no workers") from None
        self._threads: dict[str, int] = self._client.nthreads()

    def run(self, task: Callable[[_Argument], _Result], arguments: Iterable[_Argument]) -> Iterator[_Result]:
        futures = (self._client.submit(_do, task, argument, pure=False) for argument in arguments)
        waiting = deque(islice(futures, _TASKS_PER_WORKER * max(sum(self._threads.values()), 1)))
        try:
            while waiting:
                result = waiting.popleft().result()
                waiting.extend(islice(futures, 1))
                yield result
        except self._dask.KilledWorker:
            raise Marc2LaError("Dask workers keep dying on the same task, perhaps for lack of memory") from None
        finally:
            self._client.cancel(list(waiting))
        before, self._threads = self._threads, self._client.nthreads()
        lost = sorted(before.keys() - self._threads.keys())
        self.losses += [f"the Dask worker {name} was lost; its work was done again" for name in lost]

    def close(self) -> None:
        self._client.close()


def _do(task: Callable[[_Argument], _Result], argument: _Argument) -> _Result:
    """Cycles are looked for rarely, and those that a task leaves may hold megabytes of a library's memory."""
    result = task(argument)
    gc.collect(1)
    return result


def start_workers(jobs: int | None, scheduler: str | None = None) -> Workers:
    """With no number of jobs, one for each core."""
    if scheduler:
        return Cluster(scheduler)
    count = jobs or usable_cores()
    if count == 1:
        return Workers()
    return Processes(min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count)


def usable_cores() -> int:
    return (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()) or 1


def batched(values: Iterable[_Argument], size: int) -> Iterator[list[_Argument]]:
    remaining = iter(values)
    while batch := list(islice(remaining, size)):
        yield batch


def collect_rarely() -> None:
    """Nodes are freed by reference counting, so looking for cycles after every few hundred of them is wasted."""
    gc.freeze()
    gc.set_threshold(200_000)


def follow_parent() -> None:
    """A worker ends when its parent does, even a killed one, and leaves Ctrl-C to it."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=wait, daemon=True).start()


def _start_worker() -> None:
    follow_parent()
    collect_rarely()
