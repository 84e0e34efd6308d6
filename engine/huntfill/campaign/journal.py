"""The crash-safe log of every finished analysis: one line each, with a checksum, only ever appended to."""

from __future__ import annotations

import json
import os
import time
import zlib
from pathlib import Path
from typing import Any

from huntfill.errors import InputError

FORMAT_VERSION = 1
_SYNC_INTERVAL_S = 1.0  # a killed process loses nothing; a power cut loses at most about this much


class Journal:
    """A dictionary on disk. The last line with a key holds its value. The caller must hold the folder's lock."""

    def __init__(self, path: Path) -> None:
        self._lines: dict[str, bytes] = {}  # parsed on demand: bytes take a third of the memory
        ends_cleanly = True
        if path.exists():
            with path.open("rb") as file:
                for line in file:
                    ends_cleanly = line.endswith(b"\n")
                    checksum, _, entry = line.rstrip(b"\r\n").partition(b" ")
                    if checksum == b"%08x" % zlib.crc32(entry):  # a torn or damaged line is simply run again
                        key, _, value = entry.partition(b" ")
                        self._lines[key.decode()] = value
        version = self.get("format_version")
        if version is not None and version > FORMAT_VERSION:
            raise InputError(f"{path}: written by a newer huntfill (format {version}). Upgrade to continue it.")
        self._file = path.open("ab", buffering=0)
        self._synced_at = time.monotonic()
        if not ends_cleanly:
            self._write(b"\n")
        if version is None:
            self.put("format_version", FORMAT_VERSION)

    def __contains__(self, key: str) -> bool:
        return key in self._lines

    def get(self, key: str) -> Any:
        return json.loads(self._lines[key]) if key in self._lines else None

    def put(self, key: str, value: Any) -> None:
        text = json.dumps(value, separators=(",", ":")).encode()
        if self._lines.get(key) == text:
            return
        entry = key.encode() + b" " + text
        self._write(b"%08x %s\n" % (zlib.crc32(entry), entry))
        self._lines[key] = text
        if time.monotonic() > self._synced_at + _SYNC_INTERVAL_S:
            os.fsync(self._file.fileno())
            self._synced_at = time.monotonic()

    def close(self) -> None:
        with self._file:
            os.fsync(self._file.fileno())

    def _write(self, data: bytes) -> None:
        while data:  # a filling disk accepts part of a line before it refuses
            data = data[self._file.write(data) :]
