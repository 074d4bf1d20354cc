"""Support for the notebooks of the signal processing course."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .data import Signal, SignalFileError, load_image, load_signal, recording
    from .exercises import check, hint, solution
    from .interactive import Checkbox, Choice, Explorer, Slider, explore, listen, plots

__all__ = [
    "Checkbox",
    "Choice",
    "Explorer",
    "Signal",
    "SignalFileError",
    "Slider",
    "check",
    "explore",
    "hint",
    "listen",
    "load_image",
    "load_signal",
    "plots",
    "recording",
    "solution",
]

_HOMES = {
    "data": ("Signal", "SignalFileError", "load_image", "load_signal", "recording"),
    "exercises": ("check", "hint", "solution"),
    "interactive": ("Checkbox", "Choice", "Explorer", "Slider", "explore", "listen", "plots"),
}


def __getattr__(name: str) -> Any:
    # On demand, so that the mathematics and the command load without matplotlib and the widgets.
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
