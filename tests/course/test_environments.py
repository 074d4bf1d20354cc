"""pyproject.toml, requirements.txt and environment.yml describe one environment."""

import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
RUNTIME = PROJECT["dependencies"]
EXTRAS = {line for extra in PROJECT["optional-dependencies"].values() for line in extra}
LEFT_TO_PIP = {"jupyterlab-slideshow"}  # `-e .` brings it
CONDA_NAMES = {"matplotlib": "matplotlib-base", "soundfile": "pysoundfile"}


@pytest.fixture(scope="module")
def pins():
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    # An option such as an index address does not parse as a requirement.
    return [Requirement(line) for line in lines if line and not line.startswith("#")]


def test_every_pin_is_one_exact_version(pins):
    assert [str(pin) for pin in pins if [clause.operator for clause in pin.specifier] != ["=="]] == []


def test_every_dependency_is_pinned_within_its_range(pins):
    for wanted in map(Requirement, [*RUNTIME, *EXTRAS]):
        matching = [pin for pin in pins if canonicalize_name(pin.name) == canonicalize_name(wanted.name)]
        assert matching, f"requirements.txt lacks {wanted.name}"
        for pin in matching:
            (exact,) = pin.specifier
            assert exact.version in wanted.specifier, f"{pin} is outside {wanted}"


def test_conda_has_the_same_ranges():
    environment = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))
    python, *packages, pip, through_pip = environment["dependencies"]
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    assert (pip, through_pip) == ("pip", {"pip": ["-e ."]})

    expected = {}
    for wanted in map(Requirement, RUNTIME):
        name = canonicalize_name(wanted.name)
        if name not in LEFT_TO_PIP:
            expected[CONDA_NAMES.get(name, name)] = wanted.specifier
    assert {package.name: package.specifier for package in map(Requirement, packages)} == expected
