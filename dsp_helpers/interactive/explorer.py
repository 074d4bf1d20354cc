"""A figure that follows its controls."""

import asyncio
import inspect
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from IPython import get_ipython

from .audio import Sound
from .controls import as_control, describe, is_slider
from .frames import DPI, Painter, Panels, mosaic
from .pictures import SHARP, encode_png, publish_picture, with_footer
from .view import View

_REST_SECONDS = 0.35
_RESET = "Reset"

# For each cell, the run that made its explorers, and those explorers.
_on_show: dict[str, tuple[Any, list["Explorer"]]] = {}


class Explorer:
    """A drawing function with its controls. `explore` makes and shows one.

    Attributes
    ----------
    controls
        The ipywidgets control of each parameter.
    presets
        The full setting behind each preset button.
    readout
        The labelled values of the last frame, as text.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        controls: Mapping[str, Any],
        *,
        panels: Panels = 1,
        figsize: tuple[float, float] | None = None,
        presets: Mapping[str, Mapping[str, Any]] | None = None,
    ) -> None:
        self._function = function
        self._name = getattr(function, "__name__", "the drawing function")
        self._alt = " ".join((function.__doc__ or "").split())
        self._specs = {name: as_control(name, given) for name, given in controls.items()}
        self._check_signature()
        self._defaults = {name: spec.value for name, spec in self._specs.items()}
        self.presets = {
            label: {**self._defaults, **self._accept(setting, f"Preset {label!r}: ")}
            for label, setting in (presets or {}).items()
        }
        rows = len(mosaic(panels))
        self._painter = Painter(panels, figsize or (9, 3.2 if rows == 1 else 4.4))
        self.readout: dict[str, str] = {}
        self._sounds: list[Sound] = []
        self._painted: dict[str, Any] | None = None
        self._rest: asyncio.TimerHandle | None = None
        self._holding = False

        # Before any widget exists, so that a function that fails leaves none behind.
        picture = encode_png(self._frame(self._defaults))
        players = self._players()

        settings = {**self.presets, _RESET: self._defaults} if self._specs else {}
        buttons: dict[str, Any] = {label: partial(self._move_to, s) for label, s in settings.items()}
        self._view = View(self._specs, buttons, round(self._painter.figsize[0] * DPI))
        self._view.picture.value, self._view.sound.value = picture, players
        self._view.show_readout(self.readout)
        self.controls = self._view.controls
        for control in self.controls.values():
            control.observe(self._on_change, "value")

    def _check_signature(self) -> None:
        parameters = list(inspect.signature(self._function).parameters.values())
        if not parameters or parameters[0].name in self._specs:
            raise TypeError(f"The first parameter of {self._name} must be the axes to draw on.")
        named = [p for p in parameters[1:] if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]
        names = [p.name for p in named]
        for name in self._specs:
            if name not in names and parameters[-1].kind != inspect.Parameter.VAR_KEYWORD:
                raise TypeError(
                    f"{self._name} has no parameter {name!r}. "
                    f"After the axes it takes: {', '.join(names) or 'nothing'}."
                )
        for p in named:
            if p.default is p.empty and p.name not in self._specs:
                raise TypeError(
                    f"The parameter {p.name!r} of {self._name} needs a control or a default value. "
                    f"The controls are: {', '.join(self._specs) or 'none'}."
                )

    def _accept(self, setting: Mapping[str, Any], where: str = "") -> dict[str, Any]:
        for name in setting:
            if name not in self._specs:
                raise ValueError(
                    f"{where}{name!r} is not a control. The controls are: {', '.join(self._specs)}."
                )
        return {name: self._specs[name]._accept(value, where + name) for name, value in setting.items()}

    def _main_control(self) -> str:
        """The first slider, or failing that the first control."""
        sliders = (name for name, spec in self._specs.items() if is_slider(spec))
        return next(sliders, next(iter(self._specs)))

    def _setting(self) -> dict[str, Any]:
        return self._accept({name: control.value for name, control in self.controls.items()})

    def _frame(self, setting: dict[str, Any], scale: float = 1) -> Any:
        self._painted = None
        pixels, result = self._painter.frame(lambda axes: self._function(axes, **setting), scale)
        if isinstance(result, str | Sound):
            result = {"": result}
        if not isinstance(result, Mapping):  # such as the lines that a final ax.plot(...) returns
            result = {}
        self._sounds = [value for value in result.values() if isinstance(value, Sound)]
        self.readout = {str(k): str(v) for k, v in result.items() if not isinstance(v, Sound)}
        self._painted = setting
        return pixels

    def _sharp(self, setting: dict[str, Any]) -> Any:
        return self._painter.repaint(SHARP) if setting == self._painted else self._frame(setting, SHARP)

    def _players(self) -> str:
        return "".join(sound._repr_html_() for sound in self._sounds)

    def render(self, **params: Any) -> bytes:
        """The PNG for ``params`` and the other controls as they stand. Raises if drawing does."""
        return encode_png(self._frame({**self._setting(), **self._accept(params)}))

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        # ipywidgets would only log the exception, where no student looks.
        try:
            yield
        except Exception as error:
            code = getattr(self._function, "__code__", None)
            lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code is code]
            where = f" in line {lines[-1]}" if lines else ""
            self._view.show_error(
                f"{self._name} failed{where} at this setting; the last good picture stays.\n"
                f"{type(error).__name__}: {error}"
            )

    def _on_change(self, _change: Any = None) -> None:
        # The browser sends a slider's next value only when the kernel is idle again, and then only the
        # newest. Drawing right here, not later, is what keeps a fast drag from queueing stale frames.
        if self._holding:
            return
        self._cancel_rest()
        with self._showing_errors():
            self._view.picture.value = self.render()
            self._view.show_readout(self.readout)
            self._view.show_error("")
            try:
                self._rest = asyncio.get_running_loop().call_later(_REST_SECONDS, self._on_rest)
            except RuntimeError:  # no event loop, so no later
                self._view.sound.value = self._players()

    def _on_rest(self) -> None:
        with self._showing_errors():
            pixels = self._sharp(self._setting())
            self._view.sound.value = self._players()
            self._view.picture.value = encode_png(pixels)

    def _cancel_rest(self) -> None:
        if self._rest is not None:
            self._rest.cancel()

    def _move_to(self, setting: Mapping[str, Any]) -> None:
        self._holding = True
        try:
            for name, value in setting.items():
                self.controls[name].value = value
        finally:
            self._holding = False
        self._on_change()

    def _summary(self, setting: Mapping[str, Any]) -> list[list[str]]:
        """The setting and the last frame's readout, as two lists of phrases."""
        return [
            [describe(name, spec, setting[name]) for name, spec in self._specs.items()],
            [f"{name}: {value}" if name else value for name, value in self.readout.items()],
        ]

    def _ipython_display_(self) -> None:
        setting = self._setting()
        pixels = self._sharp(setting)
        self._view.picture.value = encode_png(pixels)
        summary = self._summary(setting)
        still = with_footer(pixels, [*summary, ["Run this cell to move the controls."]], SHARP)
        text = [f"Explorer {self._name}", *map("; ".join, filter(None, summary)), *map(repr, self._sounds)]
        view = {"version_major": 2, "version_minor": 0, "model_id": self._view.root.model_id}
        forms = {"text/plain": "\n".join(text), "application/vnd.jupyter.widget-view+json": view}
        publish_picture(still, self._alt, forms)

    def close(self) -> None:
        """Remove the widgets and free the figure."""
        self._cancel_rest()
        self._view.close()
        self._painter.scene = self._painted = None


def _replace_earlier(explorer: Explorer, shell: Any) -> None:
    """Close what an earlier run of this cell showed. Without a cell id, go by the function's name."""
    request = getattr(shell, "parent_header", None) or {}
    cell, run = request.get("metadata", {}).get("cellId"), request.get("header", {}).get("msg_id")
    key = cell or explorer._name
    earlier_run, earlier = _on_show.get(key, (None, []))
    if cell and run == earlier_run:
        earlier.append(explorer)
        return
    for old in earlier:
        old.close()
    _on_show[key] = run, [explorer]


def explore(
    *,
    panels: Panels = 1,
    figsize: tuple[float, float] | None = None,
    presets: Mapping[str, Mapping[str, Any]] | None = None,
    **controls: Any,
) -> Callable[[Callable[..., Any]], Explorer]:
    """Put a drawing function on controls, and show it.

    The function takes the axes and one parameter per control, and draws with ordinary matplotlib calls on
    the axes (not with pyplot). It may return a dict, the readout; a value made by `listen` becomes players.
    Its docstring is the figure's text alternative.

    Parameters
    ----------
    panels
        A number of panels side by side, ``(rows, columns)``, or a layout such as ``"AB;CC"``. The function
        gets one Axes for one panel, and otherwise a flat array of them in reading order.
    figsize
        Width and height in inches.
    presets
        For each button's label, the values that differ from the defaults.
    **controls
        A `Slider`, a list or `Choice`, or a bool or `Checkbox`, under its parameter's name.

    Examples
    --------
    >>> from dsp_helpers import Slider
    >>> @explore(slope=Slider(-2, 2, value=1))
    ... def line(ax, slope):
    ...     ax.plot([0, 1], [0, slope])
    ...     return {"End point": slope}
    >>> png = line.render(slope=2)
    >>> line.readout
    {'End point': '2'}
    """

    def decorate(function: Callable[..., Any]) -> Explorer:
        explorer = Explorer(function, controls, panels=panels, figsize=figsize, presets=presets)
        if (shell := get_ipython()) is not None:
            _replace_earlier(explorer, shell)
            explorer._ipython_display_()
        return explorer

    return decorate
