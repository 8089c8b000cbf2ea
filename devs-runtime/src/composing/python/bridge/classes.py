"""Fills a module with the classes that `python_module!` declares."""

from __future__ import annotations

import inspect
from collections.abc import Mapping, Sequence
from inspect import Parameter, Signature
from keyword import iskeyword
from types import ModuleType
from typing import Any

from .simulation import Settings, Simulation, SimulationError

SHARED: tuple[type, ...] = (Settings, Simulation, SimulationError)


def prepare(module: ModuleType, doc: str) -> None:
    module.__doc__ = inspect.cleandoc(doc)
    vars(module)["__all__"] = []
    for shared in SHARED:
        add(module, shared)


def publish(module: ModuleType) -> None:
    """Lets pickle find the shared classes, as it must to bring an error from another process."""
    for shared in SHARED:
        if shared.__module__.startswith(f"{__package__}."):
            shared.__module__ = module.__name__


def add_class(
    module: ModuleType,
    name: str,
    doc: str,
    names: Sequence[str],
    defaults: Mapping[str, object],
    build: object,
) -> None:
    kind = Parameter.POSITIONAL_OR_KEYWORD
    parameters = [
        Parameter(key + "_" * iskeyword(key), kind, default=defaults.get(key, Parameter.empty))
        for key in names
    ]
    try:
        settings = Parameter("settings", Parameter.KEYWORD_ONLY, default=Settings())
        signature = Signature([*parameters, settings])
    except ValueError as error:
        raise ValueError(f"the parameters of `{name}` do not suit Python: {error}") from None
    members: dict[str, Any] = {
        "__doc__": inspect.cleandoc(doc),
        "__module__": module.__name__,
        "__signature__": signature,
        "_parameters": signature,
        "_rust_names": names,
        "_build": build,
    }
    add(module, type(name, (Simulation,), members))


def add(module: ModuleType, kind: type) -> None:
    if kind.__name__ in module.__all__:
        raise ValueError(f"the module `{module.__name__}` already has a class `{kind.__name__}`")
    setattr(module, kind.__name__, kind)
    module.__all__.append(kind.__name__)
