"""Tell a notebook that was edited from one that was only run and saved."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Fingerprint:
    file: str
    """Changes with any byte."""
    cells: str
    """Changes only with what a person writes: not with outputs, ids or layout."""


def fingerprint(notebook: bytes) -> Fingerprint:
    file = hashlib.sha256(notebook).hexdigest()
    try:
        cells = [_authored_part(cell) for cell in json.loads(notebook)["cells"]]
    except (ValueError, LookupError, TypeError, AttributeError):
        # A damaged notebook may still hold a student's work, so it must count as edited.
        return Fingerprint(file, cells=file)
    # Shift+Enter in the last cell appends an empty one.
    while cells and not cells[-1]["source"].strip():
        cells.pop()
    return Fingerprint(file, cells=hashlib.sha256(json.dumps(cells, sort_keys=True).encode()).hexdigest())


def _authored_part(cell: dict[str, Any]) -> dict[str, Any]:
    # JupyterLab writes other metadata, and empty values of these, by itself.
    metadata = cell.get("metadata", {})
    slide_type = metadata.get("slideshow", {}).get("slide_type")
    return {
        "type": cell["cell_type"],
        "source": "".join(cell["source"]),
        "attachments": cell.get("attachments") or {},
        "tags": metadata.get("tags") or [],
        "slide_type": slide_type or "",
    }
