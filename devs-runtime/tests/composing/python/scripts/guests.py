"""The Python models that the Rust tests host."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from math import inf
from typing import Any, NamedTuple, Optional

import numpy
import simpy
from xdevs.factory import Transducers
from xdevs.models import Atomic, Coupled, Port
from xdevs.sim import Coordinator

Process = Iterator[simpy.Event]


class Job:
    def __init__(self, id: int, size: float = 0.0) -> None:
        self.id, self.size = id, size

    def __repr__(self) -> str:
        return f"Job({self.id}, {self.size})"


class Ticket:
    """A job whose constructor does not take every field."""

    def __init__(self, id: int) -> None:
        self.id, self.size = id, 0.0


class Colour(Enum):
    DARK_RED = 1


class Place(NamedTuple):
    x: int
    y: int


@dataclass
class Order:
    colour: Colour
    jobs: list[Job]
    spare: Optional[Job]
    place: Place
    weights: numpy.ndarray


def jam() -> None:
    raise RuntimeError("jammed")


class XdevsDelay(Atomic):
    def __init__(self, delay: float, message: type = Ticket) -> None:
        super().__init__("delay")
        self.add_in_port(Port(message, "job"))
        self.add_out_port(Port(message, "done"))
        self.delay, self.exits = delay, 0
        self.waiting: list[tuple[float, object]] = []

    def initialize(self) -> None:
        self.passivate()

    def exit(self) -> None:
        self.exits += 1

    def lambdaf(self) -> None:
        self.output["done"].extend(job for left, job in self.waiting if left == self.sigma)

    def deltint(self) -> None:
        self.waiting = [(left - self.sigma, job) for left, job in self.waiting if left > self.sigma]
        self.schedule()

    def deltext(self, e: float) -> None:
        self.waiting = [(left - e, job) for left, job in self.waiting]
        self.waiting += [(self.delay, job) for job in self.input["job"].values]
        self.schedule()

    def schedule(self) -> None:
        self.hold_in(
            "busy" if self.waiting else "idle", self.waiting[0][0] if self.waiting else inf
        )


class XdevsBroken(XdevsDelay):
    def deltint(self) -> None:
        jam()


class XdevsStubborn(XdevsDelay):
    def exit(self) -> None:
        jam()


class XdevsOutdoors(XdevsDelay):
    def __init__(self, env: float) -> None:
        super().__init__(env)


class XdevsAlarm(XdevsDelay):
    def initialize(self) -> None:
        self.hold_in("set", self.delay)


def around(name: str, *parts: Any) -> Coupled:
    model = Coupled(name)
    model.add_in_port(Port(Ticket, "job"))
    model.add_out_port(Port(Ticket, "done"))
    for part in parts:
        model.add_component(part)
        model.add_coupling(model.input["job"], part.input["job"])
        model.add_coupling(part.output["done"], model.output["done"])
    return model


def xdevs_nested_delay(delay: float) -> Coupled:
    return around("outer", around("inner", XdevsDelay(delay)))


def xdevs_nested_broken(delay: float) -> Coupled:
    return around("outer", around("inner", XdevsBroken(delay)))


def xdevs_alarms(times: Sequence[float]) -> Coupled:
    return around("outer", around("inner", *map(XdevsAlarm, times)))


def xdevs_for_text(delay: float) -> Atomic:
    return XdevsDelay(delay, str)


def xdevs_initialised() -> Coordinator:
    coordinator = Coordinator(xdevs_nested_delay(1.0))
    coordinator.initialize()
    return coordinator


def xdevs_with_transducer(folder: str) -> Coordinator:
    delay = XdevsDelay(2.0)
    transducer = Transducers.create_transducer("csv", transducer_id="log", output_dir=folder)
    transducer.add_target_port(delay.output["done"])
    coordinator = Coordinator(around("outer", delay))
    coordinator.add_transducer(transducer)
    return coordinator


class SimpyDelay:
    """Its input is a process."""

    def __init__(self, env: simpy.Environment, delay: float) -> None:
        self.env, self.delay, self.done = env, delay, simpy.Store(env)

    def job(self, job: object) -> Process:
        yield self.env.timeout(self.delay)
        yield self.done.put(job)


class SimpyStoreDelay:
    """Its input is a store, and its output holds one job at a time."""

    def __init__(self, env: simpy.Environment, delay: float) -> None:
        self.job, self.done = simpy.Store(env), simpy.Store(env, capacity=1)
        env.process(self.accept(env, delay))

    def accept(self, env: simpy.Environment, delay: float) -> Any:
        while True:
            job = yield self.job.get()
            env.timeout(delay, job).callbacks.append(self.send)

    def send(self, timeout: simpy.Event) -> None:
        self.done.put(timeout.value)


class SimpyServer(SimpyDelay):
    def __init__(self, env: simpy.Environment, service: float) -> None:
        super().__init__(env, service)
        self.server = simpy.Resource(env)

    def job(self, job: object) -> Process:
        with self.server.request() as turn:
            yield turn
            yield from super().job(job)


class SimpyBroken(SimpyDelay):
    def job(self, job: object) -> Process:
        yield self.env.timeout(self.delay)
        jam()


class SimpyRestless(SimpyDelay):
    def job(self, job: object) -> Process:
        while True:
            yield self.env.timeout(0)


def simpy_with_own_environment() -> SimpyDelay:
    return SimpyDelay(simpy.Environment(), 1.0)


class PlainDelay:
    def __init__(self, delay: float) -> None:
        self.delay, self.now = delay, 0.0
        self.waiting: deque[tuple[float, object]] = deque()

    def __repr__(self) -> str:
        return f"{len(self.waiting)} waiting"

    def next_time(self) -> float:
        return self.waiting[0][0] if self.waiting else inf

    def compute_output(self, time: float) -> dict[str, list[object]]:
        self.now, done = time, []
        while self.next_time() == time:
            done.append(self.waiting.popleft()[1])
        return {"done": done}

    def store_input(self, messages: dict[str, list[object]]) -> None:
        self.waiting += [(self.now + self.delay, job) for job in messages["job"]]

    def apply_transition(self) -> None:
        pass

    def end_at(self, time: float) -> None:
        self.now = time


class OrderDelay(PlainDelay):
    input_types = {"job": Order}


class Hasty(PlainDelay):
    def compute_output(self, time: float) -> dict[str, list[object]]:
        return {"done": [Job(1)]}


class Sender(PlainDelay):
    """Answers with the values of two expressions."""

    def __init__(self, output: str, time: str = "0.5") -> None:
        self.output, self.time = output, time

    def next_time(self) -> Any:
        return eval(self.time)

    def compute_output(self, time: float) -> Any:
        return eval(self.output)


class Interrupted(PlainDelay):
    def apply_transition(self) -> None:
        raise KeyboardInterrupt


class Draining(XdevsDelay):
    def show_quantities(self) -> dict[str, tuple[float, float, float]]:
        return {"level": (1, -0.5, 2)}


class Timeless(XdevsDelay):
    def show_quantities(self) -> dict[str, tuple[float, float]]:
        return {"level": (2, -0.5)}
