"""The `.lopviz` file: a ZIP archive of a header, a stream of records and their digest."""

from __future__ import annotations

import hashlib
import json
import zipfile
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import IO, Any

from lopviz.files import StrPath, describe, write_atomically
from lopviz.problem import InputError
from lopviz.separation.routine import Poll, never_stop
from lopviz.trace import codec, format_1, instance_codec, record
from lopviz.trace.check import check_event, check_work
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace
from lopviz.trace.work import Work

SUFFIX = ".lopviz"
VERSION = 2
MAX_BYTES = 8_000_000_000  # unpacked
_MAX_RECORD = 250_000_000
_MAX_HEADER = 1_000_000
_HEADER, _RECORDS, _DIGEST = "lopviz.json", "records", "sha256"
_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RuntimeError)


def is_saved_run(path: StrPath) -> bool:
    """By its name, or, under another name, by the first entry of its archive."""
    if Path(path).suffix.lower() == SUFFIX:
        return True
    try:
        if not Path(path).is_file():  # a pipe can be read only once
            return False
        with Path(path).open("rb") as stream:
            start = stream.read(30 + len(_HEADER))
    except (OSError, ValueError):
        return False
    return start.startswith(b"PK") and start[30:] == _HEADER.encode()


def save(trace: Trace, path: StrPath, poll: Poll = never_stop) -> None:
    """Write the run as far as it has come, and its `work`. A failure spares an earlier file."""
    options = trace.solver_options.to_json()
    header = json.dumps({"format": "lopviz run", "version": VERSION, "options": options})
    digest = hashlib.sha256(header.encode())
    records = chain(
        [instance_codec.encode_problem(trace.problem)],
        map(codec.encode_event, trace.events()),
        [instance_codec.encode_work(trace.work)],
    )
    written = 0
    with (
        write_atomically(path) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr(_HEADER, header)
        with archive.open(_RECORDS, "w", force_zip64=True) as entry:
            for content in records:
                poll()
                data = record.to_bytes(content)
                digest.update(data)
                written += entry.write(len(data).to_bytes(8, "little") + data)
                if written > MAX_BYTES or len(data) > _MAX_RECORD:
                    raise InputError(f"Cannot write {path}: the run is too large to be reopened.")
        archive.writestr(_DIGEST, digest.hexdigest())


def load(path: StrPath, poll: Poll = never_stop) -> Trace:
    """Read a saved run. Nothing in it is executed, and nothing is solved."""
    try:
        with Path(path).open("rb") as stream:
            try:
                with zipfile.ZipFile(stream) as archive:
                    return _read(archive, path, poll)
            except InputError:
                raise
            except (zipfile.BadZipFile, zlib.error, EOFError, OSError, *_DAMAGE):
                raise _damaged(path, "it is cut short, altered or of another kind") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {describe(error)}.") from None


def _damaged(path: StrPath, phrase: str) -> InputError:
    return InputError(f"{path} is not a whole saved run: {phrase}.")


def _read(archive: zipfile.ZipFile, path: StrPath, poll: Poll) -> Trace:
    if any(entry.compress_type not in (0, zipfile.ZIP_DEFLATED) for entry in archive.infolist()):
        raise ValueError("unknown compression")
    with archive.open(_HEADER) as entry:
        text = entry.read(_MAX_HEADER)
    header, digest = json.loads(text), hashlib.sha256(text)
    if header["format"] != "lopviz run" or not header["version"] >= 1:
        raise ValueError("unknown format")
    if header["version"] > VERSION:
        raise InputError(
            f"{path} is in format {header['version']}, and this lopviz reads up to format "
            f"{VERSION}; install a newer lopviz to open it."
        )
    if archive.getinfo(_RECORDS).file_size > MAX_BYTES:
        raise InputError(f"{path} unpacks to more than the limit of {MAX_BYTES // 10**9} GB.")
    with archive.open(_RECORDS) as entry:
        records = _records(entry, digest.update)
        try:
            problem = instance_codec.decode_problem(next(records, {}))
        except InputError:
            raise _damaged(path, "its instance is unusable") from None
        try:
            options = Options.from_json(header["options"])
        except InputError:
            raise _damaged(path, "its options are unusable") from None
        if not all(0 <= node < problem.n for pair in options.before for node in pair):
            raise _damaged(path, "it requires a place for a node that it lacks")
        if header["version"] == 1:
            problem = format_1.migrated(problem, options)
        trace = Trace(problem, options)
        for content in records:
            poll()
            if content["event"] == "work":
                trace.work = _work(content, trace, path)
                continue
            event = codec.decode_event(content)
            try:
                check_event(trace, event)
                trace.append(event)
            except ValueError as fault:
                raise _damaged(path, f"at round {len(trace) + 1}, {fault}") from None
    with archive.open(_DIGEST) as entry:
        if entry.read(100) != digest.hexdigest().encode():
            raise _damaged(path, "it has been altered since it was saved")
    if len(trace) and trace.rounds[-1].best != problem.value(trace.order(len(trace) - 1)):
        raise _damaged(path, "its ordering does not have the value that it states")
    return trace


def _work(content: record.Record, trace: Trace, path: StrPath) -> Work:
    try:
        work = instance_codec.decode_work(content)
        check_work(trace, work)
    except ValueError:
        raise _damaged(path, "the work saved with it does not fit it") from None
    return work


def _records(stream: IO[bytes], note: Callable[[bytes], None]) -> Iterator[Any]:
    while prefix := stream.read(8):
        length = int.from_bytes(prefix, "little")
        if length > _MAX_RECORD or len(data := stream.read(length)) != length:
            raise ValueError("a record is cut short")
        note(data)
        yield record.from_bytes(data)
