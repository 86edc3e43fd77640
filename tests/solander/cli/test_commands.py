import json
import re
import urllib.request

import pytest

from tests.support.layouts import workbook
from tests.support.processes import command, server


def fetch(url, **headers):
    with urllib.request.urlopen(
        urllib.request.Request(url, headers=headers), timeout=30
    ) as response:
        return response.read().decode()


@pytest.mark.parametrize(
    "arguments", [["reindex"], ["config", "get", "site.name"], ["export", "csv", "-"]]
)
def test_a_mistyped_folder_never_looks_healthy(tmp_path, arguments):
    done = command(tmp_path / "missing", *arguments)
    assert (done.returncode, "no Solander data" in done.stderr) == (1, True)
    assert not (tmp_path / "missing").exists()


def test_import_prints_one_json_object_also_on_failure(tmp_path):
    (tmp_path / "layout.xlsx").write_bytes(workbook())
    (tmp_path / "items.csv").write_text("dc.title,local.x\nA,b\n")
    sources = [tmp_path / "items.csv", tmp_path / "layout.xlsx"]
    for arguments in ([*sources, "--strict"], [tmp_path / "missing.csv"]):
        done = command(tmp_path / "data", "import", *arguments, "--json")
        report = json.loads(done.stdout)
        assert (done.returncode, report["ok"], report["batch"], len(report["errors"])) == (
            1,
            False,
            None,
            1,
        )
    report = json.loads(command(tmp_path / "data", "import", *sources, "--json").stdout)
    assert report["counts"] == {
        "tabs": 1,
        "boxes": 1,
        "fields": 1,
        "created": 1,
        "updated": 0,
        "unchanged": 0,
    }
    assert report["warnings"][0]["where"] == "items.csv row 2, local.x"
    assert command(tmp_path / "data", "export", "jsonl", tmp_path / "out.jsonl").returncode == 0
    assert (
        json.loads((tmp_path / "out.jsonl").read_text())["metadata"]["dc.title"][0]["value"] == "A"
    )


def test_accounts_and_groups(repo):
    arguments = [
        "user",
        "add",
        "Ann@Example.org",
        "--admin",
        "--group",
        "Staff",
        "--password-stdin",
        "--json",
    ]
    uuid = json.loads(command(repo.path, *arguments, stdin="first password\n").stdout)["uuid"]
    assert "already an account" in command(repo.path, *arguments, stdin="first password\n").stderr
    command(repo.path, "group", "add", "Staff", "--inside", "All")
    assert (repo.viewer("ann").uuid, repo.viewer("ann").groups) == (
        uuid,
        {"Administrator", "Staff", "All"},
    )
    client = repo.client()
    client.sign_in("ann@example.org", "first password")
    assert client.get("/admin").status == 200
    command(
        repo.path,
        "user",
        "password",
        "ann@example.org",
        "--password-stdin",
        stdin="second password\n",
    )
    assert client.get("/admin").status == 302


def test_settings(tmp_path):
    assert command(tmp_path, "config", "set", "limits.enabled", "false").returncode == 0
    assert command(tmp_path, "config", "get", "limits.enabled").stdout == "false\n"
    assert "neither yes nor no" in command(tmp_path, "config", "set", "limits.enabled", "x").stderr
    assert "no setting" in command(tmp_path, "config", "get", "colour").stderr


@pytest.mark.parametrize("arguments", [[], ["--workers", "2"]])
def test_commands_take_effect_while_the_server_runs(repo, arguments):
    uuid = repo.add(files=[repo.file("digits.bin", b"0123456789")])
    with server(repo.path, *arguments) as running:
        running.stdout.readline()
        assert "Create the administrator" in fetch(running.stdout.readline().strip())
        assert fetch(f"{running.url}/items/{uuid}/files/1/digits.bin", Range="bytes=2-4") == "234"
        command(repo.path, "sample", "--items", "30")
        command(repo.path, "config", "set", "site.name", "Renamed")
        assert command(repo.path, "reindex").stdout == "Indexed 31 items.\n"
        for _ in range(6):
            page = fetch(f"{running.url}/search")
            assert ('data-total="31"' in page, "Renamed</title>" in page) == (True, True)
        taken = command(repo.path, "serve", "--port", re.search(r"\d+$", running.url)[0])
        assert "Cannot listen" in taken.stderr
