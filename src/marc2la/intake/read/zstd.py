"""Zstandard, read as the standard library reads the other compressions."""

from typing import Any

# A few bytes can stand for 128 KB, and the library cannot be told to stop, so it is given little at a time.
_BITE = 512


class ZstdFile:
    """The library's own reader takes a file that is cut short for a whole one."""

    def __init__(self, file: Any) -> None:
        import zstandard

        self._file = file
        self._error = zstandard.ZstdError
        self._new_frame = zstandard.ZstdDecompressor().decompressobj
        self._frame: Any = None
        self._input = memoryview(b"")

    def read1(self, _: int) -> bytes:
        while True:
            self._input = self._input or memoryview(self._file.read(1 << 16))
            if not self._input and self._frame:
                raise EOFError("the zstd data ends before its end marker")
            if not self._input:
                return b""
            frame, bite = self._frame or self._new_frame(), self._input[:_BITE]
            try:
                data: bytes = frame.decompress(bite)
            except self._error as error:
                raise OSError(str(error)) from None
            self._input = self._input[len(bite) - len(frame.unused_data) :]
            self._frame = None if frame.eof else frame
            if data:
                return data
