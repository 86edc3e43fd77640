"""Removes each check of the gate in turn, in a copy, and expects the proof to fail.

Any arguments choose the checks whose file or text holds them.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]


def walk(viewer):
    return f"each_viewer and {viewer}"


# By file: the check, what takes its place, and the tests that must notice.
CHECKS = {
    "solander/access/sight.py": [
        ("record.visibility != RESTRICTED", "True", walk("anonymous")),
        ("not viewer.groups.isdisjoint(record.readers)", "viewer.signed_in", walk("reader")),
        ("record.withdrawn and WITHDRAW.name not in self.functions", "False", walk("anonymous")),
        ("self.layout.withheld(self.roles)", "frozenset()", walk("anonymous")),
        ("and holds(condition, facts)", "", walk("anonymous")),
        ("else int(trusted)", "else 1", walk("anonymous")),
        (
            "for value in values if value.level <= self.level)",
            "for value in values)",
            walk("anonymous"),
        ),
        ("value if value.level <= self.level else GAP", "value", walk("anonymous")),
        ("and self._is_open(file))", ")", walk("anonymous")),
        ("return file.listed and ", "return ", walk("anonymous")),
        ("if is_unlisted(file) and", "if False and", walk("anonymous")),
        (
            "return all(self.sees_file(source, among) for source in sources)",
            "return True",
            walk("anonymous"),
        ),
        ("self.roles, self.layout.file_rule(file)", "self.roles, {frozenset()}", walk("anonymous")),
        ('sha256="", ', "", "closed_file"),
        ('file.reason if manages else ""', "file.reason", "closed_file"),
        ("if field not in hidden and", "if", walk("anonymous")),
        ("for v in values if v.level <= self.level", "for v in values", walk("anonymous")),
    ],
    "solander/access/policies.py": [
        ("policy.start <= today", "today", walk("anonymous")),
        ("(policy.end or today)", "today", walk("anonymous")),
        ("signed_in and (policy.who", "(policy.who", walk("anonymous")),
        ("any(g in groups for g in policy.groups)", "True", walk("reader")),
    ],
    "solander/access/gate.py": [
        ("item.visibility != UNLISTED or", "True or", "lists_leave_out"),
        ("and not item.tombstone", "", "lists_leave_out"),
        (
            "for file in () if sight.tombstone else record.files",
            "for file in record.files",
            "lists_leave_out",
        ),
        ("if self.shows_metric(item, measure.type)", "", walk("anonymous")),
        ("keep_levels(present.metadata.get(f, ()), values)", "values", walk("editor")),
        ("in rows if is_open}", "in rows}", "plain_text"),
    ],
    "solander/search/clauses.py": [("*self._unreadable", "", "counts")],
    "solander/search/audience.py": [("[ASIDE, status_key(UNLISTED)]", "[]", "counts")],
    "solander/access/functions.py": [
        ("if not held.keys.isdisjoint(keys)", "", "refused and of_items")
    ],
    "routes/request.py": [("super().protect(*arguments, **options)", "pass", "csrf")],
}


def is_noticed(copy, name, check, instead, tests):
    path = copy / name
    source = path.read_text()
    assert source.count(check) == 1, f"{name} does not have this once: {check}"
    path.write_text(source.replace(check, instead))
    command = [sys.executable, "-B", "-m", "pytest", "-xq", "tests/proof", "-k", tests]
    environment = os.environ | {"PYTHONPATH": str(copy)}
    result = subprocess.run(
        command, cwd=copy, env=environment, capture_output=True, text=True, check=False
    )
    path.write_text(source)
    return " 1 failed" in f" {result.stdout.splitlines()[-1]}"


def main(words):
    with tempfile.TemporaryDirectory() as scratch:
        skipped = shutil.ignore_patterns(".*", "__pycache__", "solander-d*")
        copy = shutil.copytree(ROOT, Path(scratch, "solander"), ignore=skipped)
        missed = 0
        for name, checks in CHECKS.items():
            for check in (one for one in checks if all(w in f"{name} {one[0]}" for w in words)):
                noticed = is_noticed(copy, name, *check)
                missed += not noticed
                print("noticed" if noticed else "MISSED ", name, check[0], flush=True)
    sys.exit(missed)


if __name__ == "__main__":
    main(sys.argv[1:])
