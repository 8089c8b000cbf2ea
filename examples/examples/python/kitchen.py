"""The Python half of the bakery. Neither model knows that Rust runs it."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import simpy
from xdevs.models import Atomic, Port


# ANCHOR: xdevs
@dataclass
class Loaf:
    number: int
    ordered: float


class Kneader(Atomic):
    def __init__(self, minutes: float) -> None:
        super().__init__("kneader")
        self.add_in_port(Port(Loaf, "order"))
        self.add_out_port(Port(Loaf, "dough"))
        # ANCHOR_END: xdevs
        self.minutes = minutes
        self.orders: deque[Loaf] = deque()

    def initialize(self) -> None:
        self.passivate()

    def exit(self) -> None:
        pass

    def lambdaf(self) -> None:
        self.output["dough"].add(self.orders[0])

    def deltint(self) -> None:
        self.orders.popleft()
        if self.orders:
            self.hold_in("kneading", self.minutes)
        else:
            self.passivate()

    def deltext(self, e: float) -> None:
        if self.orders:
            self.continuef(e)
        else:
            self.hold_in("kneading", self.minutes)
        self.orders.extend(self.input["order"].values)


# ANCHOR: simpy
class Ovens:
    input_types = {"dough": Loaf}

    def __init__(self, env: simpy.Environment, count: int) -> None:
        self.env = env
        self.ovens = simpy.Resource(env, count)
        self.bread = simpy.Store(env)
        self.waits: list[float] = []

    def dough(self, loaf: Loaf) -> Iterator[simpy.Event]:
        arrived = self.env.now
        with self.ovens.request() as turn:
            yield turn
            self.waits.append(self.env.now - arrived)
            yield self.env.timeout(30)
        yield self.bread.put(loaf)
        # ANCHOR_END: simpy
