"""Measures pages, searches and the limits on crawlers, on loopback. See docs/performance.md."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.loading import BIN, Wrong, serving
from benchmarks.records import Records
from benchmarks.rows import ROWS, Bench


def prepare(solander: list[str], data: Path, items: int, export: Path) -> Records:
    if not (data / "solander.sqlite3").exists():
        subprocess.run([*solander, "sample", "--items", str(items)], check=True)
    subprocess.run([*solander, "export", "jsonl", str(export)], check=True, capture_output=True)
    return Records(export)


def measure(solander: list[str], records: Records, name: str, seconds: int) -> bool:
    """Each row has a server of its own. Variables set its limits, so the folder keeps its own."""
    with serving(
        [*solander, "serve", "--port", "{port}", "--workers", "2"],
        SOLANDER_LIMITS_ENABLED=str(name == "crawlers").lower(),
        SOLANDER_PROXY_TRUSTED="127.0.0.1" if name == "crawlers" else "",
    ) as port:
        try:
            for label, result in ROWS[name](Bench(port, records, seconds)):
                print(f"{label:<20}{result}", flush=True)
        except Wrong as error:
            print(f"{name:<20}FAILED: {error}", flush=True)
            return False
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; all by default")
    parser.add_argument("--items", type=int, default=10_000)
    parser.add_argument("--seconds", type=int, default=10)
    parser.add_argument("--data", type=Path, help="a folder to fill once, and to use again")
    options = parser.parse_args()
    if unknown := set(options.rows) - ROWS.keys():
        parser.error(f"there is no row {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as scratch:
        data = (options.data or Path(scratch, "data")).absolute()
        solander = [str(BIN / "solander"), "--data", str(data)]
        records = prepare(solander, data, options.items, Path(scratch, "items.jsonl"))

        print(f"{len(records.all)} items")
        passed = [measure(solander, records, one, options.seconds) for one in options.rows or ROWS]
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
