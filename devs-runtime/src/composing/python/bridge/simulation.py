"""What a Python program sees of a Rust model."""

from __future__ import annotations

import inspect
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, ClassVar

from .values import Messages, require

Table = dict[str, list[Any]]
EVERY_STEP = 2**64 - 1


class SimulationError(Exception):
    """A simulation could not start or go on. `path` names the model at fault, at `time`."""

    path: str
    time: float


@dataclass(frozen=True)
class Settings:
    """The settings of a run. `None` stands for the default."""

    start_time: float | None = None
    resolution: float | None = None
    max_steps_per_instant: int | None = None


class Simulation:
    """A Rust model and the clock that runs it. Each model is a subclass."""

    _parameters: ClassVar[inspect.Signature]
    _rust_names: ClassVar[Sequence[str]]
    _build: ClassVar[Callable[[Mapping[str, object], Settings], Any]]

    def __init__(self, /, *arguments: object, **keywords: object) -> None:
        bound = self._parameters.bind(*arguments, **keywords)
        bound.apply_defaults()
        values = dict(zip(self._rust_names, bound.args))
        self._engine = type(self)._build(values, bound.kwargs["settings"])
        self.input_ports: tuple[str, ...] = tuple(self._engine.input_ports())
        self.output_ports: tuple[str, ...] = tuple(self._engine.output_ports())

    def __repr__(self) -> str:
        return f"<{type(self).__name__} at time {self.now}>"

    @property
    def now(self) -> float:
        """The clock."""
        return float(self._engine.now())

    def next_time(self) -> float:
        """The time of the next event or injection, infinite if there is none."""
        return float(self._engine.next_time())

    def counts(self) -> dict[str, int]:
        """The steps, transitions and messages so far."""
        return dict(self._engine.counts())

    def inject(self, time: float, port: str, message: object) -> None:
        """Sends `message` to an input at `time`. Injections at one time share a step."""
        require("input", [port], self.input_ports)
        self._engine.inject(time, {port: [message]})

    def step(self) -> float | None:
        """Runs one step and returns its time, or `None` if nothing is scheduled."""
        return self.now if self.run_steps(1) else None

    def run_steps(self, steps: int) -> int:
        """Runs `steps` steps, or until nothing is scheduled, and returns how many it ran."""
        if operator.index(steps) < 0:
            raise ValueError(f"the number of steps must be zero or more, but it is {steps}")
        return int(self._engine.advance(inf, min(steps, EVERY_STEP)))

    def run_until(self, time: float) -> None:
        """Runs every event up to and including `time`. The clock then reads `time`."""
        self._engine.advance(time, EVERY_STEP)

    def run(self) -> None:
        """Runs until nothing is scheduled. After Ctrl-C, the run can go on."""
        self.run_until(inf)

    def finish(self) -> None:
        """Ends the run, and calls the `exit` hooks of the models."""
        self._engine.exit()

    def outputs(self, port: str | None = None) -> Table:
        """Every message sent so far, as the columns `time`, `port` and `value`.

        For one `port`, the columns are `time` and `value`, or `time` and the fields of a struct.
        """
        if port is not None:
            require("output", [port], self.output_ports)
        table: Table = {"time": [], "port": [], "value": []}
        for time, output in self._engine.outputs():
            for name in self.output_ports if port is None else [port]:
                table["time"] += [time] * len(output[name])
                table["port"] += [name] * len(output[name])
                table["value"] += output[name]
        return table if port is None else {"time": table["time"], **spread(table["value"])}

    def quantities(self) -> Table:
        """The numbers that the models name, as the columns `time`, `model`, `quantity` and `value`.

        Straight lines through the rows of one quantity give its course up to now.
        """
        return dict(self._engine.quantities())

    def record_quantities(self, on: bool) -> None:
        """Turns that table off, which drops its rows and speeds up the run, or on again."""
        self._engine.record_quantities(on)

    def clear_tables(self) -> None:
        """Forgets the rows so far, to keep a long run within memory."""
        self._engine.clear_tables()

    def as_xdevs(self, name: str | None = None, types: Mapping[str, type] | None = None) -> Any:
        """This simulation as an atomic model of xDEVS. `types` gives outputs a Python class."""
        from .xdevs_component import RustModel

        return RustModel(self, name or type(self).__name__, types or {})

    def init(self, time: float) -> None:
        """Of the protocol: after `exit`, starts another run at `time`."""
        self._engine.init(time)

    def compute_output(self, time: float) -> Messages:
        """Of the protocol: opens a step, and returns a list of messages for each output."""
        return dict(self._engine.compute_output(time))

    def store_input(self, messages: Messages) -> None:
        """Of the protocol: adds lists of messages, by the name of their input, to the open step."""
        require("input", messages.keys(), self.input_ports)
        self._engine.store_input(dict(messages))

    def apply_transition(self) -> None:
        """Of the protocol: changes the state, and closes the step."""
        self._engine.apply_transition()

    def end_at(self, time: float) -> None:
        """Of the protocol: moves the clock on to the end of the run, but not past an event."""
        self._engine.end_at(time)

    def exit(self) -> None:
        """Of the protocol: the same as `finish`."""
        self.finish()


def spread(values: list[Any]) -> Table:
    """One column for each field, if all values have the same fields."""
    first = values[0] if values else None
    names = first.keys() if isinstance(first, dict) else None
    if not names or any(not isinstance(value, dict) or value.keys() != names for value in values):
        return {"value": values}
    # A field must not hide the column `time`.
    prefix = "value." if "time" in names else ""
    return {f"{prefix}{name}": [value[name] for value in values] for name in names}
