"""Files on a disk, or at any URL that fsspec knows, with retries."""

import errno
import ftplib
import io
import os
import re
import stat
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TypeVar, cast
from urllib.parse import unquote

from .._support.atomic import UNFINISHED, explaining_refusal, replacing
from .._support.text import one_line, without_secrets
from ..io._opening.limit import check_size

Result = TypeVar("Result")
_PAUSES = 0.1, 0.3, 1.0, 3.0  # seconds before each further try
_FETCHED_WHOLE = 1 << 24  # bytes
_CHAIN = re.compile(r"\w+://[^\[]*::")  # An address of IPv6 is in brackets.


class UnreachableError(OSError):
    """A fault of the store, not of a light curve: the task must be done again."""


class ForbiddenError(UnreachableError):
    """A store refuses, which may be the fault of one file or of the credentials."""


class Entry(NamedTuple):
    location: str
    size: int
    stamp: str  # changes when the file is written


def is_url(location: str) -> bool:
    return "://" in location


def _inner_and_outer(location: str) -> tuple[str, str]:
    """Part a chain such as ``zip://curves::all.zip`` after its first link."""
    inner, mark, outer = (
        location.partition("::") if _CHAIN.match(location) else (location, "", "")
    )
    return inner, mark + outer


def located(given: str | os.PathLike[str]) -> str:
    """Return a URL or a path, with no slash at its end."""
    location = os.fspath(given).removeprefix("file://")
    if not is_url(location):
        return str(Path(location))
    inner, outer = _inner_and_outer(location)
    protocol, _, path = inner.partition("://")
    return f"{protocol}://{path.rstrip('/')}{outer}"


def name_of(location: str) -> str:
    if is_url(location):
        return unquote(
            without_secrets(_inner_and_outer(location)[0]).rpartition("/")[2]
        )
    return Path(location).name


def inside(folder: str, name: str) -> str:
    if not is_url(folder):
        return str(Path(folder, name))
    inner, outer = _inner_and_outer(folder)
    return f"{inner}{'/' * (not inner.endswith('://'))}{name}{outer}"


def _is_forbidden(error: BaseException) -> bool:
    """Tell whether a server that answers will not give this one file."""
    status = getattr(error, "status", None) or getattr(error.__cause__, "status", None)
    is_ftp = isinstance(error, ftplib.error_perm) and str(error).startswith("550")
    return isinstance(error, PermissionError) or status == 403 or is_ftp


class _RemoteFile(io.RawIOBase):
    """Fetches each range by itself, so that a lost connection loses only that."""

    def __init__(self, store: "Store", location: str, fetched_whole: int) -> None:
        self._store, self._location, self._place = store, location, 0
        self._size = size = store.entry(location).size
        self._whole = store.fetch(location, size) if size <= fetched_whole else None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        self._place = offset + (0, self._place, self._size)[whence]
        return self._place

    def read(self, size: int = -1) -> bytes:
        start = self._place
        self._place = stop = min(start + size, self._size) if size >= 0 else self._size

        def fetch(system: Any, path: str) -> bytes:
            content = system.cat_file(path, start, stop)
            if len(content) == self._size:  # Not every server sends ranges.
                self._whole = content
            elif len(content) != stop - start:
                raise OSError("the download was cut short")
            return cast(bytes, content)

        part = b""
        if self._whole is None and start < stop:
            part = self._store.patiently(self._location, fetch)
        return part if self._whole is None else self._whole[start:stop]


@dataclass(frozen=True)
class Store:
    options: dict[str, Any] = field(
        default_factory=dict, repr=False
    )  # may hold secrets

    def patiently(self, url: str, action: Callable[[Any, str], Result]) -> Result:
        """Do something with a URL's file system and path, afresh after each failure."""
        from fsspec.core import url_to_fs

        options = dict(self.options)
        for pause in (*_PAUSES, None):
            try:
                system, path = url_to_fs(url, **options)
                system.invalidate_cache()
                return action(system, path)
            except (ImportError, ValueError, TypeError) as error:
                raise UnreachableError(self._why(url, error)) from None
            except Exception as error:  # Each protocol has errors of its own.
                # Over HTTP, fsspec says "not found" whatever went wrong.
                cause = error.__cause__
                if _is_forbidden(error):
                    raise ForbiddenError(
                        f"{without_secrets(url)} may not be read or written"
                    ) from None
                status = getattr(cause, "status", None)
                is_lost = url.startswith("http") and cause and status != 404
                if isinstance(error, FileNotFoundError) and not is_lost:
                    raise FileNotFoundError(
                        f"{without_secrets(url)} does not exist"
                    ) from None
                if pause is None:
                    raise UnreachableError(
                        self._why(url, cause if is_lost else error)
                    ) from None
            time.sleep(pause)
            options["skip_instance_cache"] = True
        raise AssertionError

    @staticmethod
    def _why(url: str, error: Any) -> str:
        shown = without_secrets(url)
        return f"cannot reach {shown}: {one_line(error).replace(url, shown)}"

    def entry(self, location: str) -> Entry:
        if not is_url(location):
            return _local_entry(location, Path(location).stat())
        return _entry(
            location, self.patiently(location, lambda system, path: system.info(path))
        )

    def children(self, folder: str) -> dict[str, Entry | None]:
        """Return what a folder holds by name, with None for a folder; nothing if it is none."""
        if not is_url(folder):
            return _local_children(Path(folder))

        def list_folder(system: Any, path: str) -> list[tuple[str, Any]]:
            start = path.rstrip("/") + "/"
            try:
                listed = system.ls(
                    start if folder.startswith("http") else path, detail=True
                )
            except FileNotFoundError:
                if folder.startswith("http") or not system.isdir(path):
                    raise
                raise OSError(
                    "a file was renamed while its folder was listed"
                ) from None
            named = ((info["name"].lstrip("/"), info) for info in listed)
            start = start.lstrip("/")
            return [
                (name[len(start) :].rstrip("/"), info)
                for name, info in named
                if name.startswith(start)
            ]

        try:
            listed = self.patiently(folder, list_folder)
        except FileNotFoundError:
            return {}
        return {
            name: self._listed(inside(folder, name), info)
            for name, info in listed
            if name and "/" not in name and not name.startswith("?")
        }

    def _listed(self, location: str, info: dict[str, Any]) -> Entry | None:
        if info["type"] == "directory":
            return None
        if info.get("size") is None:  # as in a web server's page of links
            # If it is gone or forbidden, whoever reads it will say so.
            with suppress(FileNotFoundError, ForbiddenError):
                return self.entry(location)
        return _entry(location, info)

    @contextmanager
    def _one_file(self, location: str) -> Iterator[None]:
        """Blame a refusal on the file if its folder can be listed, so that a survey goes on."""
        try:
            yield
        except ForbiddenError as error:
            inner, outer = _inner_and_outer(location)
            if not self.children(inner.rpartition("/")[0] + outer):
                raise
            raise PermissionError(str(error)) from None

    def read(self, location: str) -> bytes:
        with self._one_file(location):
            check_size(size := self.entry(location).size)
            if is_url(location):
                return self.fetch(location, size)
        return Path(location).read_bytes()

    def fetch(self, url: str, size: int) -> bytes:
        def download(system: Any, path: str) -> bytes:
            if len(content := system.cat_file(path)) < size:
                raise OSError("the download was cut short")
            return cast(bytes, content)

        return self.patiently(url, download)

    def open(
        self, location: str, fetched_whole: int = _FETCHED_WHOLE
    ) -> Path | BinaryIO:
        return (
            cast(BinaryIO, _RemoteFile(self, location, fetched_whole))
            if is_url(location)
            else Path(location)
        )

    def start_of(self, location: str) -> bytes:
        with self._one_file(location):
            file = self.open(location, fetched_whole=0)
            with file.open("rb") if isinstance(file, Path) else file as opened:
                return opened.read(4)

    def make_folder(self, folder: str) -> None:
        if not is_url(folder):
            with explaining_refusal(Path(folder)):
                Path(folder).mkdir(parents=True, exist_ok=True)
        elif folder.startswith("http"):
            raise ValueError(
                f"cannot write to {without_secrets(folder)}: for the output give a folder, or "
                "the URL of an object store"
            )
        else:
            self.patiently(
                folder, lambda system, path: system.makedirs(path, exist_ok=True)
            )

    def write(self, location: str, content: bytes) -> None:
        """Write under another name and rename, so that no file is ever seen in part."""
        if not is_url(location):
            with replacing(Path(location)) as unfinished:
                unfinished.write_bytes(content)
            return

        def put(system: Any, path: str) -> None:
            draft = f"{path.rpartition('/')[0]}/{UNFINISHED}{uuid.uuid4().hex}"
            system.pipe_file(draft, content)
            if system.size(draft) != len(content):
                raise OSError("the upload was cut short")
            system.mv(draft, path)

        self.patiently(location, put)

    def remove(self, location: str) -> None:
        with suppress(FileNotFoundError):
            if is_url(location):
                self.patiently(location, lambda system, path: system.rm_file(path))
            else:
                Path(location).unlink()


def _local_entry(location: str, status: os.stat_result) -> Entry:
    return Entry(location, status.st_size, str(status.st_mtime_ns))


def _local_children(folder: Path) -> dict[str, Entry | None]:
    found: dict[str, Entry | None] = {}
    for path in folder.iterdir() if folder.is_dir() else ():
        try:
            status = path.stat()
        except OSError as error:
            if error.errno not in (errno.ENOENT, errno.ELOOP, errno.ENOTDIR):
                raise
            continue  # A broken link, or a draft that a worker has just renamed.
        if stat.S_ISDIR(status.st_mode):
            found[path.name] = None
        elif stat.S_ISREG(status.st_mode):
            found[path.name] = _local_entry(str(path), status)
    return found


def _entry(location: str, info: dict[str, Any]) -> Entry:
    keys = (
        "ETag",
        "etag",
        "md5Hash",
        "LastModified",
        "Last-Modified",
        "mtime",
        "modify",
        "updated",
    )
    stamp = next((str(info[key]) for key in keys if info.get(key)), "")
    return Entry(location, int(info.get("size") or 0), stamp)
