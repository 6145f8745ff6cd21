"""Exact phase response curves of oscillators whose equations switch.

Every command of Saltus is a function of this module, with its options as keywords:

    import saltus
    r = saltus.iprc("glass", set={"a1": -4}, samples=64)
    r.period, r.samples.z

``dir(saltus)`` lists them, and ``help(saltus.iprc)`` describes one.
"""
from typing import Any, Callable

from . import _commands
from ._errors import SaltusError, SaltusWarning
from ._result import Result, Rows

__all__ = ["Result", "Rows", "SaltusError", "SaltusWarning"]


def __getattr__(name: str) -> Callable[..., Any]:
    """The command of this name. A deployed one is found as soon as Saltus has it."""
    function = None if name.startswith("_") else _commands.find(name)
    if function is None:
        raise AttributeError(f"Saltus has no command '{name}'. dir(saltus) lists them.")
    return function


def __dir__() -> list[str]:
    return [*__all__, *_commands.names()]
