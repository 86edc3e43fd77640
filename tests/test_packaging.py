import os
import subprocess
import sys
import sysconfig
import urllib.request
import venv
import zipfile
from pathlib import Path

from tests.support.processes import server
from tests.support.repo import ROOT


def test_the_wheel_has_one_name_and_serves_the_demo_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    [wheel] = tmp_path.glob("*.whl")
    tops = {name.partition("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"solander"}

    home = tmp_path / "venv"
    venv.create(home, symlinks=os.name == "posix")
    python = Path(sysconfig.get_path("scripts", vars={"base": home}), "python")
    install = [
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--quiet",
        "--no-index",
        "--no-deps",
        wheel,
    ]
    subprocess.run([sys.executable, *install], check=True)
    # It borrows our dependencies, but not the checkout: a borrowed .pth file is not read.
    packages = Path(sysconfig.get_path("purelib", vars={"base": home}))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    probe = subprocess.run([python, "-c", "import routes"], cwd=tmp_path, capture_output=True)
    assert b"ModuleNotFoundError" in probe.stderr

    with server(
        tmp_path / "unused", verb="demo", program=python.with_name("solander"), cwd=tmp_path
    ) as demo:
        for path, expected in (
            ("/search?query=kelp", b"<mark>kelp</mark> forests"),
            ("/assets/x/site.css", b"--accent"),
        ):
            with urllib.request.urlopen(demo.url + path, timeout=30) as response:
                assert expected in response.read()


def test_the_lock_files_hold_names_and_versions_only():
    for name in ("requirements.txt", "requirements-dev.txt"):
        assert all(
            "==" in line and "//" not in line for line in (ROOT / name).read_text().splitlines()
        )
