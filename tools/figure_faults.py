"""Finds what is plainly wrong with a drawn figure."""

import itertools

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D


def _in_view(line: Line2D, ax: Axes) -> bool:
    """Whether the line's extent meets the panel."""
    points = line.get_transform().transform(line.get_xydata())
    points = points[np.isfinite(points).all(axis=1)]
    return (
        len(points) > 0
        and all(points.max(axis=0) >= ax.bbox.min - 1)
        and all(points.min(axis=0) <= ax.bbox.max + 1)
    )


def _is_labelled(ax: Axes, axis: str) -> bool:
    sharing = getattr(ax, f"get_shared_{axis}_axes")().get_siblings(ax)
    has_ticks = len(getattr(ax, f"get_{axis}ticks")()) > 0 and getattr(ax, f"{axis}axis").get_visible()
    return not (ax.axison and has_ticks) or any(getattr(other, f"get_{axis}label")() for other in sharing)


def faults(figure: Figure) -> list[str]:
    """Empty panels, unlabelled axes, and titles, legends or labels that collide or leave the figure."""
    found, boxes = [], {}
    for number, ax in enumerate(figure.axes, start=1):
        if ax.get_label() == "<colorbar>":
            continue
        if not (any(_in_view(line, ax) for line in ax.lines) or ax.collections or ax.images or ax.patches):
            found.append(f"panel {number} is empty")
        found += [f"panel {number} has no {axis} label" for axis in "xy" if not _is_labelled(ax, axis)]
        texts = {"title": ax._left_title, "x label": ax.xaxis.label, "y label": ax.yaxis.label}
        parts = {
            name: text for name, text in texts.items() if text.get_text() and (ax.axison or name == "title")
        }
        if ax.get_legend():
            parts["legend"] = ax.get_legend()
        boxes |= {f"panel {number}'s {name}": part.get_window_extent() for name, part in parts.items()}
    page = figure.bbox.padded(2)
    for name, box in boxes.items():
        if not (page.contains(*box.min) and page.contains(*box.max)):
            found.append(f"{name} is cut off")
    for (first, a), (second, b) in itertools.combinations(boxes.items(), 2):
        if a.padded(-1).overlaps(b):
            found.append(f"{first} overlaps {second}")
    return found
