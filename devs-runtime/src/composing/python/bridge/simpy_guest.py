"""A SimPy model, whose ports are attributes."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Generator
from typing import Any

import simpy

from .guest import Guest, Terms
from .values import Messages, unknown

# Past this many events at one time, each takes a step, so that the run notices an endless loop.
MOST_SHARED = 100_000


class SimpyGuest(Guest):
    def __init__(self, model: Any, terms: Terms, env: simpy.Environment) -> None:
        super().__init__(model, terms)
        self.env = env
        self.events_at_this_time = 0
        self.start_if_process(model)
        self.inputs = {name: self.receiver(name) for name in terms.inputs}
        self.outputs = {name: self.store(name) for name in terms.outputs}

    def port(self, side: str, name: str) -> Any:
        if not hasattr(self.model, name):
            public = [other for other in dir(self.model) if not other.startswith("_")]
            raise unknown(f"attribute for the {side}", name, public)
        return getattr(self.model, name)

    def receiver(self, name: str) -> Callable[[Any], object]:
        port = self.port("input", name)
        receive: Callable[[Any], object] = getattr(port, "put", port)
        if not callable(receive):
            raise TypeError(f"the input `{name}` must be a method or have `put`, but is {port!r}")
        return receive

    def store(self, name: str) -> simpy.Store:
        port = self.port("output", name)
        if not isinstance(port, simpy.Store):
            raise TypeError(f"the output `{name}` must be a `simpy.Store`, but is {port!r}")
        return port

    def init(self) -> None:
        if self.env.now != self.terms.start:
            raise ValueError(
                f"SimPy's clock reads {self.env.now}, but the model starts at {self.terms.start}; "
                "name its first parameter `env` to be given an environment"
            )

    def next_time(self) -> Any:
        return self.env.now if self.has_output() else self.env.peek()

    def has_output(self) -> bool:
        return any(store.items and not store.get_queue for store in self.outputs.values())

    def compute_output(self, time: float) -> Messages:
        if time > self.env.now:
            self.events_at_this_time = 0
        if time < self.env.peek():
            self.pass_time(time)
        output: dict[str, list[Any]] = {name: [] for name in self.outputs}
        while self.next_time() == time:
            if self.env.peek() == time:
                self.env.step()
            for name, store in self.outputs.items():
                while store.items and not store.get_queue:
                    output[name].append(store.get().value)
            self.events_at_this_time += 1
            if self.events_at_this_time >= MOST_SHARED:
                break
        return output

    def pass_time(self, time: float) -> None:
        """Moves the clock to exactly `time`, which lies before the next event."""
        while self.env.now < time:
            delay = time - self.env.now
            # SimPy takes only delays, and the sum may be rounded up. From halfway it is exact.
            self.env.timeout(delay if self.env.now + delay <= time else delay / 2)
            self.env.step()

    def store_input(self, messages: Messages) -> None:
        for name, bag in self.converted(messages).items():
            for message in bag:
                self.start_if_process(self.inputs[name](message))

    def start_if_process(self, result: Any) -> None:
        if isinstance(result, Generator):
            self.env.process(result)

    def apply_transition(self) -> None:
        pass

    def end_at(self, time: float) -> None:
        if time < self.env.peek():
            self.pass_time(time)

    def describe(self) -> str:
        is_process = inspect.isgenerator(self.model)
        return str(self.model.__name__) if is_process else super().describe()
