"""Surveys at URLs, on servers of our own on the loopback address."""

import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pandas as pd
import pytest

from sbls.survey import _store, run

from .inputs import NARROW, long_form, result, save

pytestmark = pytest.mark.filterwarnings(
    "ignore::ResourceWarning", "ignore::DeprecationWarning"
)


class Flaky(SimpleHTTPRequestHandler):
    """Serves ranges, and hangs up halfway through a download when its server says so."""

    def do_GET(self):
        path = Path(self.translate_path(self.path))
        if not path.is_file():
            return super().do_GET()
        content, wanted = path.read_bytes(), self.headers.get("Range")
        if wanted:
            start, stop = map(int, wanted.removeprefix("bytes=").split("-"))
            content = content[start : stop + 1]
        self.send_response(206 if wanted else 200)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(
            content[: len(content) // 2] if self.server.fails(path) else content
        )
        return None

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(_store, "_PAUSES", (0, 0))


@pytest.fixture
def web(tmp_path):
    pytest.importorskip("aiohttp")
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(Flaky, directory=tmp_path)
    ) as server:
        server.fails, server.url = (
            lambda _: False,
            f"http://127.0.0.1:{server.server_port}",
        )
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def ftp(tmp_path):
    pytest.importorskip("pyftpdlib")
    from pyftpdlib import authorizers, handlers, servers

    class Handler(handlers.FTPHandler):
        authorizer = authorizers.DummyAuthorizer()

    Handler.authorizer.add_user("me", "secret", str(tmp_path), perm="elradfmw")
    server, stop = servers.FTPServer(("127.0.0.1", 0), Handler), threading.Event()

    def serve():
        while not stop.is_set():
            server.serve_forever(0.01, blocking=False, handle_exit=False)
        server.close_all()

    (thread := threading.Thread(target=serve)).start()
    yield f"ftp://me:secret@127.0.0.1:{server.address[1]}"
    stop.set()
    thread.join()


@pytest.mark.parametrize("form", ["files", "long"])
def test_downloads_that_break_now_and_then_are_repeated(
    tmp_path, threads, web, monkeypatch, form
):
    monkeypatch.setattr(_store, "_FETCHED_WHOLE", 0)
    source = save(long_form(2), tmp_path / "in", form)
    turns = iter(range(10**6))
    web.fails = lambda _: next(turns) % 3 == 0
    assert run(f"{web.url}/in/", tmp_path / "far", client=threads, **NARROW) == (2, 0)
    run(source, tmp_path / "near", client=threads, **NARROW)
    pd.testing.assert_frame_equal(result(tmp_path / "far"), result(tmp_path / "near"))


def test_a_server_that_fails_midway_costs_no_star(tmp_path, threads, web):
    last = max(save(long_form(3), tmp_path / "in", "files").iterdir())
    web.fails = lambda path: path == last and (tmp_path / "out").exists()
    with pytest.raises(OSError, match=r"1 of 3 tasks did not finish .*cannot reach"):
        run(f"{web.url}/in", tmp_path / "out", client=threads, **NARROW)
    web.fails = lambda _: False
    assert run(f"{web.url}/in", tmp_path / "out", client=threads, **NARROW) == (3, 0)


def test_what_a_web_server_cannot_do_is_refused(tmp_path, web):
    source = save(long_form(1), tmp_path / "in", "files")
    with pytest.raises(ValueError, match="does not exist"):
        run(f"{web.url}/none.csv", tmp_path / "out")
    with pytest.raises(ValueError, match="cannot write to"):
        run(source, f"{web.url}/out")
    with pytest.raises(OSError, match="Protocol not known"):
        run("nowhere://curves", tmp_path / "out")


def test_the_output_can_be_remote_and_keeps_no_password(tmp_path, threads, ftp):
    save(long_form(2), tmp_path / "in", "nested")
    for _ in range(2):
        assert run(f"{ftp}/in", f"{ftp}/out", client=threads, **NARROW) == (2, 0)
        found = pd.read_parquet(tmp_path / "out")
        assert found["source"].str.startswith("ftp://127.0.0.1").all()
        assert not any(
            b"secret" in path.read_bytes() for path in (tmp_path / "out").iterdir()
        )
        (tmp_path / "out" / "part-00000001.parquet").unlink()


def test_a_file_that_is_renamed_while_its_folder_is_listed_is_passed_over(
    tmp_path, monkeypatch
):
    for name in "draft", "kept":
        (tmp_path / name).write_text("12")
    real_stat = Path.stat

    def stat_and_rename(path, **options):
        status = real_stat(path, **options)
        if path.name in ("draft", "kept"):
            (tmp_path / "draft").unlink(missing_ok=True)
        return status

    monkeypatch.setattr(
        Path, "iterdir", lambda _: [tmp_path / "kept", tmp_path / "draft"]
    )
    monkeypatch.setattr(Path, "stat", stat_and_rename)
    found = _store.Store().children(str(tmp_path))
    assert {name: entry.size for name, entry in found.items()} == {"kept": 2}


def test_each_remote_file_is_fetched_once(tmp_path, threads, web):
    source, fetched = save(long_form(3), tmp_path / "in", "files"), []
    web.fails = lambda path: fetched.append(path)
    assert run(f"{web.url}/in", tmp_path / "out", client=threads, **NARROW) == (3, 0)
    assert sorted(fetched) == sorted(source.iterdir())


def test_a_forbidden_file_is_one_error(tmp_path, threads, web, monkeypatch):
    first = min(save(long_form(3), tmp_path / "in", "files").iterdir())

    def guarded(serve):
        return lambda self: (
            self.send_error(403) if first.name in self.path else serve(self)
        )

    for verb in "do_GET", "do_HEAD":
        monkeypatch.setattr(Flaky, verb, guarded(getattr(Flaky, verb)))
    assert run(f"{web.url}/in", tmp_path / "out", client=threads, **NARROW) == (3, 1)
    assert (
        "may not be read" in pd.read_parquet(tmp_path / "out")["error"].dropna().item()
    )


@pytest.mark.parametrize("within", ["", "in", "in/"])
@pytest.mark.parametrize("form", ["files", "long"])
def test_a_zip_archive_is_a_folder(tmp_path, threads, within, form):
    save(long_form(2), tmp_path / "in", form)
    archive = shutil.make_archive(tmp_path / "all", "zip", tmp_path, "in")
    assert run(
        f"zip://{within}::{archive}", tmp_path / "out", client=threads, **NARROW
    ) == (2, 0)


def test_a_store_is_given_no_option_but_the_users_and_is_listed_past_a_rename(tmp_path):
    from fsspec import register_implementation
    from fsspec.implementations.local import LocalFileSystem

    class Strict(LocalFileSystem):
        """Like SFTP, it passes every keyword on to something that takes few."""

        protocol, faults = "strict", [FileNotFoundError]

        def __init__(self, skip_instance_cache=False):
            super().__init__()

        @classmethod
        def _strip_protocol(cls, path):
            return str(path).removeprefix("strict://")

        def ls(self, path, **options):
            if self.faults:
                raise self.faults.pop()
            return super().ls(path, **options)

    register_implementation("strict", Strict, clobber=True)
    (tmp_path / "kept").write_text("12")
    assert _store.Store().children(f"strict://{tmp_path}")["kept"].size == 2


def test_a_folder_that_cannot_be_written_is_named(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    source = save(long_form(1), tmp_path / "in", "files")
    for method in "write_bytes", "mkdir":
        monkeypatch.setattr(Path, method, refuse)
        with pytest.raises(
            PermissionError, match=r"cannot write in .*out .* choose a folder"
        ):
            run(source, tmp_path / "out")
