"""A Rust simulation as an atomic model of xDEVS."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from math import inf
from typing import TYPE_CHECKING

from xdevs.models import Atomic, Port

from .values import Messages, convert_all, require

if TYPE_CHECKING:
    from .simulation import Simulation


class RustModel(Atomic):
    def __init__(self, simulation: Simulation, name: str, types: Mapping[str, type]) -> None:
        super().__init__(name)
        require("output", types.keys(), simulation.output_ports)
        self.simulation = simulation
        self.start = simulation.now
        # xDEVS tells a model only how much time has passed.
        self.clock = self.start
        # Output of steps that came early, because rounding put input on their time.
        self.owed: deque[Messages] = deque()
        for port in simulation.input_ports:
            self.add_in_port(Port(None, port))
        for port in simulation.output_ports:
            self.add_out_port(Port(types.get(port), port))

    def initialize(self) -> None:
        self.simulation.init(self.start)
        self.clock = self.simulation.now
        self.owed.clear()
        self.schedule()

    def exit(self) -> None:
        self.simulation.exit()

    def lambdaf(self) -> None:
        simulation = self.simulation
        output = self.owed[0] if self.owed else simulation.compute_output(simulation.next_time())
        for name, bag in output.items():
            self.output[name].extend(convert_all(name, bag, self.output[name].p_type))

    def deltint(self) -> None:
        self.clock += self.sigma
        if self.owed:
            self.owed.popleft()
        else:
            self.simulation.apply_transition()
        self.schedule()

    def deltext(self, e: float) -> None:
        self.clock += e
        next_time = self.simulation.next_time()
        time = min(max(self.clock, self.simulation.now), next_time)
        output = self.simulation.compute_output(time)
        if time == next_time:
            self.owed.append(output)
        self.close_with_input()

    def deltcon(self) -> None:
        if self.owed:
            self.owed.popleft()
            self.deltext(0.0)
        else:
            self.clock += self.sigma
            self.close_with_input()

    def close_with_input(self) -> None:
        self.simulation.store_input({port.name: list(port.values) for port in self.used_in_ports})
        self.simulation.apply_transition()
        self.schedule()

    def schedule(self) -> None:
        next_time = self.simulation.next_time()
        if self.owed or next_time == self.simulation.now:
            self.activate()
        elif next_time == inf:
            self.passivate()
        else:
            self.hold_in("active", max(next_time - self.clock, 0.0))
