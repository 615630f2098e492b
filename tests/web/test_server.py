"""What the server refuses, and that hard work never holds it up."""

import json
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from serving import serving
from shortcuts import ENDLESS, run, wait_until

from puzzle_dsl.base import limits

EASY = "use latin\nsize 2\nr1c1 == 1"
SECRET = "var hidden_word in 1..1\nuse latin\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("served")
    (root / "own" / "below").mkdir(parents=True)
    for name in ("outside.puz", "own/beside.puz", "own/.hidden.puz", "own/below/deep.puz"):
        (root / name).write_text(SECRET)
    (root / "own" / "link.puz").symlink_to(root / "outside.puz")
    (root / "own" / "relay.puz").write_text('use "../outside.puz"')
    (root / "own" / "main.puz").write_text(EASY)
    return root


@pytest.fixture(scope="module")
def address(folder):
    with serving(folder / "own" / "main.puz", "--time-limit", "1") as (url, _):
        yield url


def send(address, path, body=None, **headers):
    connection = HTTPConnection(urlsplit(address).netloc, timeout=60)
    connection.request("GET" if body is None else "POST", path, body, headers)
    return connection


def fetch(address, path, body=None, **headers):
    connection = send(address, path, body, **headers)
    response = connection.getresponse()
    content = response.read()
    connection.close()
    return response.status, content


def ask(address, question, text):
    return json.loads(fetch(address, f"/api/{question}", text)[1])


def test_it_listens_on_loopback_only(address):
    port = f"{urlsplit(address).port:04X}"
    tables = [path for name in ("tcp", "tcp6") if (path := Path("/proc/net", name)).exists()]
    sockets = [line.split() for table in tables for line in table.read_text().splitlines()]
    listening = [each[1] for each in sockets if each[1].endswith(port) and each[3] == "0A"]
    assert listening == [f"0100007F:{port}"]


@pytest.mark.parametrize("path", ["/", "/api/start", "/api/solve"])
def test_a_foreign_host_or_origin_is_refused(address, path):
    port, body = urlsplit(address).port, EASY if "solve" in path else None
    assert fetch(address, path, body, Origin=address.rstrip("/"))[0] == 200
    assert fetch(address, path, body, Host=f"localhost:{port}")[0] == 200
    for host in (f"other.example:{port}", f"localhost.other.example:{port}", "localhost:1", ""):
        assert fetch(address, path, body, Host=host)[0] == 403
    for origin in ("http://other.example", "null", "http://127.0.0.1:1"):
        assert fetch(address, path, body, Origin=origin)[0] == 403


def test_use_reads_only_the_files_beside_the_one_served(address, folder):
    assert ask(address, "solve", 'use "beside.puz"\nsize 2')["count"] == 2
    names = ["../outside.puz", folder / "outside.puz", "link.puz", "relay.puz", ".hidden.puz"]
    for name in [*names, "below/deep.puz", "../missing.puz"]:
        for question in ("solve", "puz"):
            answer = ask(address, question, f'use "{name}"\nsize 2')
            assert "beside" in answer["error"]["message"]
            assert "hidden_word" not in str(answer)


def test_with_no_file_use_reads_none(folder):
    with serving(cwd=folder) as (address, _):
        assert "error" in ask(address, "solve", 'use "outside.puz"\nsize 2')


def test_only_the_pages_own_files_are_served(address):
    assert fetch(address, "/main.js")[0] == 200
    assert {fetch(address, path)[0] for path in ("/../server.py", "/%2e%2e/server.py")} == {404}


def test_a_request_has_a_size_limit(address):
    status, content = fetch(address, "/api/draw", "#" * (limits.FILE_BYTES + 1))
    assert (status, b"limit" in content) == (413, True)


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("solve?index=0", EASY),
        ("nothing", EASY),
        ("trace?propagation=best", EASY),
        ("draw", b"\xff\x00\xfe"),
        ("answer", "var x in 1..2"),
    ],
)
def test_a_bad_request_gets_a_message(address, path, body):
    status, content = fetch(address, f"/api/{path}", body)
    assert status < 500
    assert json.loads(content)["error"]["message"]


def test_a_request_has_a_time_limit(address):
    assert ask(address, "diagnose", ENDLESS)["complete"] is False


def descendants(pid):
    tasks = Path(f"/proc/{pid}/task").glob("*/children")
    try:
        children = [child for task in tasks for child in task.read_text().split()]
    except OSError:  # it has just ended
        return set()
    return {*children, *[each for child in children for each in descendants(child)]}


def test_hard_work_holds_nothing_up_and_ends_when_the_page_hangs_up():
    with serving("--time-limit", "1000") as (address, process):
        ask(address, "solve", EASY)
        wait_until(lambda: len(descendants(process.pid)) == 2)  # multiprocessing's own
        hard = [send(address, "/api/solve", ENDLESS) for _ in range(3)]
        wait_until(lambda: len(descendants(process.pid)) == 5)
        assert ask(address, "solve", EASY)["unique"] is True
        for connection in hard:
            connection.close()
        wait_until(lambda: len(descendants(process.pid)) == 2)


def test_a_port_in_use_or_a_missing_file_is_an_error(address):
    taken = run("serve", "--port", urlsplit(address).port, "--no-browser")
    assert (taken.returncode, "cannot listen" in taken.stderr) == (2, True)
    assert run("serve", "missing.puz", "--no-browser").returncode == 2
