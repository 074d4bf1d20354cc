"""Signals: the shipped recordings and the student's own files."""

from .catalogue import recording
from .errors import SignalFileError
from .signal import Signal

__all__ = ["Signal", "SignalFileError", "recording"]
