"""An xDEVS model under xDEVS's own simulators, driven one step at a time."""

from __future__ import annotations

from math import inf
from typing import Any

from xdevs.models import Atomic, Component, Coupled
from xdevs.sim import Coordinator, SimulationClock, Simulator

from .guest import Guest, Terms
from .values import Messages, require


class XdevsGuest(Guest):
    def __init__(self, model: Any, terms: Terms) -> None:
        # A model that uses xDEVS's transducers comes with its coordinator.
        self.has_transducers = isinstance(model, Coordinator)
        if self.has_transducers:
            if any(model.processors):
                raise ValueError("the coordinator has been initialised, which is for the run to do")
            self.root, model = model, model.model
        elif isinstance(model, Coupled):
            self.root = Coordinator(model)
        else:
            self.root = Simulator(model, SimulationClock())
        super().__init__(model, terms)
        require("xDEVS input", terms.inputs, model.input)
        require("xDEVS output", terms.outputs, model.output)
        for name in terms.inputs:
            self.input_types.setdefault(name, model.input[name].p_type)

    def init(self) -> None:
        self.root.clock.time = self.terms.start
        self.root.initialize()
        self.align(self.root)

    def next_time(self) -> Any:
        return self.root.time_next

    def compute_output(self, time: float) -> Messages:
        self.root.clock.time = time
        if time < self.root.time_next:
            return {}
        self.root.lambdaf()
        return {name: list(self.model.output[name].values) for name in self.terms.outputs}

    def store_input(self, messages: Messages) -> None:
        for name, bag in self.converted(messages).items():
            self.model.input[name].extend(bag)

    def apply_transition(self) -> None:
        self.root.deltfcn()
        if self.has_transducers:
            self.root._execute_transducers()
        self.root.clear()
        self.align(self.root)

    def align(self, processor: Any) -> Any:
        """Gives each coordinator that took part the exact time of its next event.

        A coordinator adds a difference of times to its clock. Rounding can put the sum beside the
        event, which would part it from events in Rust at that time, or make time go back.
        """
        if isinstance(processor, Coordinator) and processor.time_last == processor.clock.time:
            processor.time_next = min(map(self.align, processor.processors), default=inf)
        return processor.time_next

    def end_at(self, time: float) -> None:
        self.root.clock.time = time

    def exit(self) -> None:
        self.root.exit()

    def describe(self) -> str:
        return describe(self.model)


def describe(model: Any) -> str:
    if type(model).__repr__ is not Component.__repr__:
        return repr(model)
    if isinstance(model, Atomic):
        return str(model)
    return f"{model.name}({', '.join(map(describe, model.components))})"
