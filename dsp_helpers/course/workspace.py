"""Bring a student's work folder up to date without ever losing their work."""

import os
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from .atomic import write_atomically
from .errors import CourseError
from .fingerprint import Fingerprint, fingerprint
from .manifest import DamagedManifestError, read_manifest, write_manifest

MANIFEST = Path(".dsp-course", "manifest.json")
REPLACED = Path(".dsp-course", "replaced")


class Outcome(Enum):
    ADDED = auto()
    CURRENT = auto()
    UPDATED = auto()
    UPDATED_AFTER_RUN = auto()
    EDITED = auto()
    EDITED_AND_OUTDATED = auto()
    UNKNOWN_ORIGIN = auto()


@dataclass(frozen=True)
class Report:
    outcomes: dict[str, Outcome]
    manifest_was_damaged: bool


def update_workspace(folder: Path, notebooks: list[Path]) -> Report:
    if folder.exists() and not folder.is_dir():
        raise CourseError(f"{folder} is a file. Name a folder for the notebooks.")
    if folder.exists() and any(folder.samefile(notebook.parent) for notebook in notebooks):
        raise CourseError(f"{folder} holds the course's originals. Name another folder for your copies.")

    manifest = folder / MANIFEST
    manifest.parent.mkdir(parents=True, exist_ok=True)
    try:
        given, damaged = read_manifest(manifest), False
    except DamagedManifestError:
        given, damaged = {}, True

    outcomes = {}
    for notebook in notebooks:
        content = notebook.read_bytes()
        outcome = _update_copy(folder / notebook.name, content, given.get(notebook.name))
        if outcome not in (Outcome.EDITED, Outcome.EDITED_AND_OUTDATED, Outcome.UNKNOWN_ORIGIN):
            # Recorded after the copy: if we stop in between, the next run finds the copy current.
            given[notebook.name] = fingerprint(content)
        write_manifest(manifest, given)
        outcomes[notebook.name] = outcome
    return Report(outcomes, damaged)


def _update_copy(copy: Path, shipped_content: bytes, given: Fingerprint | None) -> Outcome:
    if not os.path.lexists(copy):
        write_atomically(copy, shipped_content)
        return Outcome.ADDED
    if copy.is_symlink() or not copy.is_file():
        return Outcome.UNKNOWN_ORIGIN

    content = copy.read_bytes()
    found, shipped = fingerprint(content), fingerprint(shipped_content)
    if given and found.file == given.file != shipped.file:
        write_atomically(copy, shipped_content)
        return Outcome.UPDATED
    if found.cells == shipped.cells:
        return Outcome.CURRENT
    if given is None:
        return Outcome.UNKNOWN_ORIGIN
    if found.cells != given.cells:
        return Outcome.EDITED if given.cells == shipped.cells else Outcome.EDITED_AND_OUTDATED

    # No cell was edited, but the outputs are the student's own.
    backup = copy.parent / REPLACED / f"{copy.stem}.{found.file[:8]}.ipynb"
    backup.parent.mkdir(exist_ok=True)
    write_atomically(backup, content)
    write_atomically(copy, shipped_content)
    return Outcome.UPDATED_AFTER_RUN
