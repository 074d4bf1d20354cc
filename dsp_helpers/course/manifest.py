"""A work folder's record of which version of each notebook it was given."""

import json
from dataclasses import asdict
from pathlib import Path

from .atomic import write_atomically
from .errors import CourseError
from .fingerprint import Fingerprint

# Raise this when the layout or the meaning of a fingerprint changes.
FORMAT = 1


class DamagedManifestError(ValueError):
    pass


def read_manifest(path: Path) -> dict[str, Fingerprint]:
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise CourseError(
                f"{path} was written by a newer release of the course (format {stored['format']}; "
                f"this release reads {FORMAT}). Upgrade the course, or choose another folder."
            )
        return {name: Fingerprint(**entry) for name, entry in stored["notebooks"].items()}
    except FileNotFoundError:
        return {}
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise DamagedManifestError(path) from error


def write_manifest(path: Path, given: dict[str, Fingerprint]) -> None:
    stored = {"format": FORMAT, "notebooks": {name: asdict(given[name]) for name in sorted(given)}}
    content = json.dumps(stored, indent=1).encode() + b"\n"
    if not path.is_file() or path.read_bytes() != content:
        write_atomically(path, content)
