"""The style sheet, and the look that each role keeps through the course."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from types import MappingProxyType
from typing import Any

import matplotlib as mpl

STYLE = str(Path(__file__).with_name("course.mplstyle"))
_SETTINGS = dict(mpl.rc_params_from_file(STYLE, use_default_template=False))

# Keyword arguments for matplotlib, as in ax.plot(t, x, **INPUT).
INPUT: Mapping[str, Any] = MappingProxyType({"color": "#0072B2"})
OUTPUT: Mapping[str, Any] = MappingProxyType({"color": "#D55E00"})
OTHER: Mapping[str, Any] = MappingProxyType({"color": "#009E73"})
NOISE: Mapping[str, Any] = MappingProxyType({"color": "#999999"})
THEORY: Mapping[str, Any] = MappingProxyType({"color": "#000000", "linestyle": "--", "linewidth": 1.5})
SPEC: Mapping[str, Any] = MappingProxyType({"color": "#E69F00", "alpha": 0.2, "linewidth": 0})


def course_style() -> AbstractContextManager[None]:
    """Apply the style sheet for the length of a ``with`` block."""
    return mpl.rc_context(_SETTINGS)
