"""Reads all the files of a submission configuration together, since they name each other."""

from collections.abc import Mapping, Sequence

from solander.messages import _

from .files import FORMS, PROCESSES, VOCABULARY, XmlFile
from .forms import FormsReader
from .found import Found
from .lists import read_pairs, read_vocabulary
from .processes import read_map, read_processes

Translated = list[tuple[XmlFile, dict[str, XmlFile]]]


def read_submission(files: Sequence[XmlFile], found: Found, names: Mapping[str, str]) -> None:
    """`names` are those that an export gave the inputs."""
    forms = _with_translations([file for file in files if file.root.tag == FORMS])
    processes = [file for file in files if file.root.tag == PROCESSES]
    for file, translations in forms:
        if file.translates[1]:
            message = _("Without the file that it translates, its texts serve every language.")
            found.report.warn(file.name, message)
        read_pairs(file, translations, found)
    vocabularies = {
        file.stem: read_vocabulary(file, translations, found)
        for file, translations in _with_translations([f for f in files if f.root.tag == VOCABULARY])
    }
    for file, translations in forms:
        FormsReader(file, translations, found, vocabularies, names).read()
        read_map(file, "form", found)
    for file in processes:
        read_processes(file, found)
        read_map(file, "process", found)
    originals = [file for file, _translations in forms] + processes
    for name, tag in (
        ("forms", "form"),
        ("lists", "value-pairs"),
        ("processes", "submission-process"),
    ):
        found.counts[name] = sum(len(file.root.findall(f"*/{tag}")) for file in originals)
    if vocabularies:
        found.counts["vocabularies"] = len(vocabularies)


def _with_translations(files: Sequence[XmlFile]) -> Translated:
    """Where only translations are given, the first stands in for their original."""
    groups: dict[str, list[XmlFile]] = {}
    for file in sorted(files, key=lambda file: (file.translates[1], file.name)):
        groups.setdefault(file.translates[0] or file.stem, []).append(file)
    return [
        (original, {file.translates[1]: file for file in group[1:] if file.translates[1]})
        for group in groups.values()
        for original in [file for file in group if not file.translates[1]] or group[:1]
    ]
