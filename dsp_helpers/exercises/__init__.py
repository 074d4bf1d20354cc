"""Exercises that check themselves. Each chapter's are in a module ``chNN_name`` with a list ``EXERCISES``."""

from .checker import check, hint, solution

__all__ = ["check", "hint", "solution"]
