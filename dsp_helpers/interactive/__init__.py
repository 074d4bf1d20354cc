"""Explorers, sound and plot helpers. Nothing here knows a signal processing algorithm."""

from . import plots
from .audio import listen
from .controls import Checkbox, Choice, Slider
from .explorer import Explorer, explore
from .style import INPUT, NOISE, OTHER, OUTPUT, SPEC, STYLE, THEORY

__all__ = [
    "INPUT",
    "NOISE",
    "OTHER",
    "OUTPUT",
    "SPEC",
    "STYLE",
    "THEORY",
    "Checkbox",
    "Choice",
    "Explorer",
    "Slider",
    "explore",
    "listen",
    "plots",
]
