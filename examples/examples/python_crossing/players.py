"""The player of main.rs as each kind of Python model."""

from collections.abc import Iterator
from math import inf

import in_rust
import simpy
from xdevs.models import Atomic, Coupled, Port
from xdevs.sim import Coordinator


class XdevsPlayer(Atomic):
    def __init__(self, serves: bool = False) -> None:
        super().__init__("server" if serves else "other")
        self.add_in_port(Port(int, "ball"))
        self.add_out_port(Port(int, "hit"))
        self.hits, self.serves = 0, serves

    def initialize(self) -> None:
        self.sigma = 1.0 if self.serves else inf

    def exit(self) -> None:
        pass

    def lambdaf(self) -> None:
        self.output["hit"].add(self.hits + 1)

    def deltint(self) -> None:
        self.passivate()

    def deltext(self, e: float) -> None:
        self.hits = self.input["ball"].get()
        self.hold_in("active", 1.0)


class SimpyPlayer:
    def __init__(self, env: simpy.Environment) -> None:
        self.env, self.hit = env, simpy.Store(env)

    def ball(self, hits: int) -> Iterator[simpy.Event]:
        yield self.env.timeout(1.0)
        self.hit.put(hits + 1)


# ANCHOR: plain
class PlainPlayer:
    def __init__(self) -> None:
        self.hits, self.now, self.due = 0, 0.0, inf

    def next_time(self) -> float:
        return self.due

    def compute_output(self, time: float) -> dict[str, list[int]]:
        self.now = time
        return {"hit": [self.hits + 1]} if time == self.due else {}

    def store_input(self, messages: dict[str, list[int]]) -> None:
        self.hits, self.due = messages["ball"][0], self.now + 1.0

    def apply_transition(self) -> None:
        if self.now == self.due:
            self.due = inf
            # ANCHOR_END: plain


class Umpire(PlainPlayer):
    """Runs the games in which xDEVS keeps the clock."""

    def in_xdevs(self, messages: int) -> int:
        return play(XdevsPlayer(), messages)

    def with_rust(self, messages: int) -> int:
        return play(in_rust.Player().as_xdevs(), messages)


def play(other: Atomic, messages: int) -> int:
    court, server = Coupled("court"), XdevsPlayer(serves=True)
    court.add_component(server)
    court.add_component(other)
    court.add_coupling(server.output["hit"], other.input["ball"])
    court.add_coupling(other.output["hit"], server.input["ball"])
    coordinator = Coordinator(court)
    coordinator.initialize()
    coordinator.simulate(messages)
    return server.hits
