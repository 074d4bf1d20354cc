import json
import os

import pytest

from dsp_helpers.course import cli, workspace
from dsp_helpers.course.errors import CourseError
from dsp_helpers.course.workspace import MANIFEST, REPLACED, Outcome, update_workspace

NAME = "04_sampling.ipynb"


def cell(source, **fields):
    return {"cell_type": "code", "metadata": {}, "outputs": [], "source": source, **fields}


def write(path, cells, **options):
    path.write_text(json.dumps({"cells": cells}, ensure_ascii=False, **options), encoding="utf-8")


class Course:
    """A course of one notebook, and a student's folder for it."""

    def __init__(self, root):
        self.original = root / "shipped" / NAME
        self.original.parent.mkdir()
        self.folder = root / "my wörk 信号"
        self.copy = self.folder / NAME
        self.release("ω = 1\nω")

    def release(self, source, **fields):
        write(self.original, [cell(source, **fields)])

    def update(self):
        return update_workspace(self.folder, [self.original]).outcomes[NAME]

    def run_and_save(self):
        ran = cell(["ω = 1\n", "ω"], outputs=[{"text": "1"}], id="a", metadata={"scrolled": True, "tags": []})
        write(self.copy, [ran, cell([])], indent=1)
        return self.copy.read_bytes()

    def edit(self):
        write(self.copy, [cell("my answer")])
        return self.copy.read_bytes()

    @property
    def is_fresh(self):
        return self.copy.read_bytes() == self.original.read_bytes()


@pytest.fixture
def course(tmp_path, monkeypatch):
    course = Course(tmp_path)
    monkeypatch.setattr(cli, "shipped_notebooks", lambda: [course.original])
    assert course.update() is Outcome.ADDED
    return course


def test_a_second_run_writes_nothing(course):
    def stamps():
        return {path: path.stat().st_mtime_ns for path in course.folder.rglob("*")}

    before = stamps()
    assert course.update() is Outcome.CURRENT
    assert course.is_fresh and stamps() == before


def test_an_untouched_copy_follows_every_release(course):
    for source, outputs in [("two", []), ("three", []), ("three", [{"text": "3"}])]:
        course.release(source, outputs=outputs)
        assert course.update() is Outcome.UPDATED
        assert course.is_fresh


def test_a_copy_that_was_only_run_keeps_its_outputs_until_the_cells_change(course):
    ran = course.run_and_save()
    assert course.update() is Outcome.CURRENT
    course.release("ω = 1\nω", outputs=[{"text": "redrawn"}])
    assert course.update() is Outcome.CURRENT
    assert course.copy.read_bytes() == ran

    course.release("two")
    assert course.update() is Outcome.UPDATED_AFTER_RUN
    assert course.is_fresh
    assert [path.read_bytes() for path in (course.folder / REPLACED).iterdir()] == [ran]


@pytest.mark.parametrize(
    "cells",
    [
        [cell("ω = 2\nω")],
        [cell("ω = 1\nω"), cell("a note", cell_type="markdown")],
        [cell("ω = 1\nω", cell_type="raw")],
        [cell("ω = 1\nω", metadata={"tags": ["ask"]})],
        [cell("ω = 1\nω", metadata={"slideshow": {"slide_type": "slide"}})],
        [cell("ω = 1\nω", attachments={"sketch.png": {}})],
        [],
    ],
)
def test_an_edited_copy_is_kept(course, cells):
    write(course.copy, cells)
    edited = course.copy.read_bytes()
    assert course.update() is Outcome.EDITED
    course.release("two")
    assert [course.update(), course.update()] == [Outcome.EDITED_AND_OUTDATED] * 2
    assert course.copy.read_bytes() == edited


@pytest.mark.parametrize("content", [b"", b'{"cells": [{"sou', b"\xff\xfe\x00", b"[]", b'{"cells": [1]}'])
def test_a_damaged_copy_is_kept(course, content):
    course.copy.write_bytes(content)
    course.release("two")
    assert course.update() is Outcome.EDITED_AND_OUTDATED
    assert course.copy.read_bytes() == content


def test_a_folder_with_a_notebooks_name_is_left_alone(course):
    course.copy.unlink()
    course.copy.mkdir()
    assert course.update() is Outcome.UNKNOWN_ORIGIN


def test_following_the_advice_gives_both_versions(course, capsys):
    edited = course.edit()
    course.release("two")
    assert cli.main(["init", str(course.folder)]) == 0
    printed = capsys.readouterr().out
    assert f"newer version:\n  {NAME}" in printed and "rename your copy" in printed

    mine = course.copy.rename(course.folder / "mine.ipynb")
    assert course.update() is Outcome.ADDED
    assert course.is_fresh and mine.read_bytes() == edited


@pytest.mark.parametrize(
    "manifest", [None, b"", b"\xff", b"[]", b'{"format": "1"}', b'{"format": 1, "notebooks": {"a": 3}}']
)
def test_without_a_manifest_nothing_is_overwritten(course, manifest):
    def spoil():
        path = course.folder / MANIFEST
        path.unlink() if manifest is None else path.write_bytes(manifest)

    spoil()
    report = update_workspace(course.folder, [course.original])
    assert report.manifest_was_damaged == (manifest is not None)
    course.release("two")
    assert course.update() is Outcome.UPDATED

    spoil()
    edited = course.edit()
    assert [course.update(), course.update()] == [Outcome.UNKNOWN_ORIGIN] * 2
    assert course.copy.read_bytes() == edited


def test_a_manifest_from_a_later_release_is_left_alone(course):
    (course.folder / MANIFEST).write_bytes(b'{"format": 2}')
    with pytest.raises(CourseError, match="newer release"):
        course.update()
    assert (course.folder / MANIFEST).read_bytes() == b'{"format": 2}'


def test_a_full_disk_leaves_the_old_copy_whole(course, monkeypatch, capsys):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    before = course.copy.read_bytes()
    course.release("two")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        assert cli.main(["init", str(course.folder)]) == 1
    assert "No space left" in capsys.readouterr().err
    assert course.copy.read_bytes() == before
    assert not list(course.folder.rglob("*.partial"))
    assert course.update() is Outcome.UPDATED


def test_an_interruption_between_copy_and_manifest_heals(course, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    course.release("two")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(workspace, "write_manifest", interrupt)
        course.update()
    assert course.update() is Outcome.CURRENT
    course.release("three")
    assert course.update() is Outcome.UPDATED


def test_a_bad_folder_gets_a_message(course, capsys):
    for folder, cause in [(course.copy, "is a file"), (course.original.parent, "originals"), ("", "empty")]:
        assert cli.main(["init", str(folder)]) == 1
        assert cause in capsys.readouterr().err


@pytest.mark.parametrize("port", ["0", "70000", "eighty"])
def test_a_bad_port_gets_a_message(port, capsys):
    with pytest.raises(SystemExit):
        cli.main(["lab", "--port", port])
    assert "1 to 65535" in capsys.readouterr().err


def test_lab_does_not_nest_a_work_folder_in_another(course, monkeypatch, tmp_path):
    served = []
    monkeypatch.setattr(cli, "run_lab", lambda folder, *arguments, **options: served.append(folder))
    for current in (course.folder, tmp_path):
        monkeypatch.chdir(current)
        cli.main(["lab"])
    assert served == [course.folder.resolve(), tmp_path.resolve() / cli.DEFAULT_FOLDER]
