"""Find the notebooks that came with this installation."""

from pathlib import Path

from .errors import CourseError

_HERE = Path(__file__).resolve().parent
_IN_WHEEL = _HERE / "notebooks"
_IN_CHECKOUT = _HERE.parents[1] / "notebooks"


def shipped_notebooks() -> list[Path]:
    """The course's notebooks, in reading order."""
    folder = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_CHECKOUT
    notebooks = sorted(folder.glob("[!.]*.ipynb"))
    if not notebooks:
        raise CourseError(f"there are no notebooks in {folder}. Install the course again.")
    return notebooks


def find_chapter(chapter: str) -> Path:
    """The shipped notebook with this number or name."""
    notebooks = shipped_notebooks()
    for notebook in notebooks:
        if chapter.zfill(2) in (notebook.name[:2], notebook.stem, notebook.name):
            return notebook
    names = ", ".join(notebook.stem for notebook in notebooks)
    raise CourseError(f"there is no chapter {chapter!r}. Give the number or the name of one of: {names}.")
