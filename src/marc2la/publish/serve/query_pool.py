"""The processes that run queries. One is kept for the next query, unless it had to be killed or has worked hard."""

import asyncio
import subprocess
import sys
import time
from contextlib import suppress
from typing import NamedTuple

import orjson

_AT_ONCE = 4
_WAITING = 32
_LONG_QUERY = 2  # seconds; the process of a longer one is ended, to give its memory back


class Answer(NamedTuple):
    status: int
    media_type: str
    body: bytes


class _Worker:
    def __init__(self) -> None:
        line = [sys.executable, "-P", "-m", "marc2la.publish.serve.query_worker"]
        self.process = subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)

    def ask(self, question: bytes) -> Answer | None:
        """None if the process ends first."""
        assert self.process.stdin and self.process.stdout
        with suppress(OSError, ValueError):
            self.process.stdin.write(question + b"\n")
            self.process.stdin.flush()
            status, length, media_type = self.process.stdout.readline().decode().split()
            if len(body := self.process.stdout.read(int(length))) == int(length):
                return Answer(int(status), media_type, body)
        return None

    def end(self) -> None:
        with suppress(OSError), self.process:
            self.process.kill()


class QueryPool:
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._turns = asyncio.Semaphore(_AT_ONCE)
        self._present = 0
        self._idle: list[_Worker] = []

    async def ask(self, question: dict[str, object]) -> Answer:
        if self._present >= _AT_ONCE + _WAITING:
            return Answer(503, "text/plain", b"Too many queries are waiting; try again soon.")
        self._present += 1
        try:
            async with self._turns:
                return await self._in_a_process(orjson.dumps(question | {"seconds": self._seconds}))
        finally:
            self._present -= 1

    async def _in_a_process(self, question: bytes) -> Answer:
        self._idle = [worker for worker in self._idle if worker.process.poll() is None]
        worker = self._idle.pop() if self._idle else _Worker()
        start, answer = time.monotonic(), None
        try:
            answer = await asyncio.wait_for(asyncio.to_thread(worker.ask, question), self._seconds)
        except TimeoutError:
            return Answer(503, "text/plain", f"The query passed the time limit of {self._seconds:g} seconds.".encode())
        finally:
            if answer and time.monotonic() - start < _LONG_QUERY:
                self._idle.append(worker)
            else:
                worker.end()
        return answer or Answer(400, "text/plain", b"The query is too large to answer within the memory limit.")
