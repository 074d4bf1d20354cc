"""Settings that the tests and the notebooks under nbval share."""

import os

import pytest

# Two test workers already fill two cores. A thread count that was set on purpose stays.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collectstart(collector: pytest.Collector) -> None:
    # Stored notebooks carry no audio. What an HTML output says is also in its text/plain, which is compared.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Keep a notebook's cells on one worker, and likewise the tests that share one run of a chapter."""
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        if item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.xdist_group(item.path.name))
        elif "chapter" in parameters:
            item.add_marker(pytest.mark.xdist_group(parameters["chapter"].name))
