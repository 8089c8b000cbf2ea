"""Builds a Python model, and gives every kind of model the same few methods."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import nan
from typing import Any

from .values import Messages, convert_all, require

PROTOCOL = ("next_time", "compute_output", "store_input", "apply_transition")


@dataclass(frozen=True)
class Terms:
    """What the Rust side has declared."""

    inputs: Sequence[str]
    outputs: Sequence[str]
    start: float


class Guest:
    """A model that has the methods of the protocol itself. Subclasses adapt other kinds."""

    def __init__(self, model: Any, terms: Terms) -> None:
        self.model, self.terms = model, terms
        self.input_types: dict[str, Any] = dict(getattr(model, "input_types", {}))

    def init(self) -> None:
        self.call_if_present("init", self.terms.start)

    def next_time(self) -> Any:
        return self.model.next_time()

    def compute_output(self, time: float) -> Messages:
        output = self.model.compute_output(time)
        if output is None:
            return {}
        if not isinstance(output, Mapping):
            raise TypeError(f"`compute_output` must return a dict of lists, not {output!r}")
        require("output", output.keys(), self.terms.outputs)
        return dict(output)

    def store_input(self, messages: Messages) -> None:
        self.model.store_input(self.converted(messages))

    def apply_transition(self) -> None:
        self.model.apply_transition()

    def end_at(self, time: float) -> None:
        self.call_if_present("end_at", time)

    def exit(self) -> None:
        self.call_if_present("exit")

    def describe(self) -> str:
        """The state in a trace. The default `repr` holds an address, which differs between runs."""
        kind: Any = type(self.model)
        return kind.__name__ if kind.__repr__ is object.__repr__ else repr(self.model)

    def quantities(self) -> list[tuple[str, float, float, float]]:
        """The name, value and slope of each number that the model shows, and when it had them."""
        show = getattr(self.model, "show_quantities", dict)
        lines = {name: it if isinstance(it, tuple) else (it, 0, 0) for name, it in show().items()}
        for name, line in lines.items():
            if len(line) != 3:
                raise TypeError(f"`{name}` must be a number, or a tuple (value, slope, time)")
        return [
            (str(name), nan if value is None else float(value), float(slope), float(time))
            for name, (value, slope, time) in lines.items()
        ]

    def evaluate(self, expression: str) -> object:
        return eval(expression, {"model": self.model})

    def converted(self, messages: Messages) -> Messages:
        types = self.input_types
        return {port: convert_all(port, bag, types.get(port)) for port, bag in messages.items()}

    def call_if_present(self, name: str, *arguments: float) -> None:
        method = getattr(self.model, name, None)
        if callable(method) and name not in self.terms.inputs:
            method(*arguments)


def start(
    factory: Callable[..., Any],
    arguments: Sequence[object],
    keywords: Mapping[str, object],
    inputs: Sequence[str],
    outputs: Sequence[str],
    time: float,
) -> Guest:
    terms = Terms(inputs, outputs, time)
    if "env" not in keywords and takes_environment(factory):
        import simpy

        from .simpy_guest import SimpyGuest

        env = simpy.Environment(time)
        guest: Guest = SimpyGuest(factory(env, *arguments, **keywords), terms, env)
    else:
        guest = adapt(factory(*arguments, **keywords), terms)
    guest.init()
    return guest


def takes_environment(factory: Callable[..., Any]) -> bool:
    """Whether its first parameter is `env`, and it is no class of another kind of model."""
    if hasattr(factory, "apply_transition") or hasattr(factory, "add_in_port"):
        return False
    try:
        return next(iter(inspect.signature(factory).parameters), None) == "env"
    except ValueError:
        return False


def adapt(model: Any, terms: Terms) -> Guest:
    missing = [name for name in PROTOCOL if not callable(getattr(model, name, None))]
    if not missing:
        return Guest(model, terms)
    if is_a(model, "xdevs.models", "Component") or is_a(model, "xdevs.sim", "Coordinator"):
        from .xdevs_guest import XdevsGuest

        return XdevsGuest(model, terms)
    for env in (model, getattr(model, "env", None)):
        if env is not None and is_a(env, "simpy", "Environment"):
            from .simpy_guest import SimpyGuest

            return SimpyGuest(model, terms, env)
    raise TypeError(
        f"a `{type(model).__name__}` is no xDEVS model, has no SimPy environment as `env`, "
        f"and lacks the protocol's `{'`, `'.join(missing)}`"
    )


def is_a(model: object, module: str, name: str) -> bool:
    """Imports nothing: a model of that class would have done so."""
    return isinstance(model, getattr(sys.modules.get(module), name, ()))
