"""Runs the plans of the file in SimPy, and compares each job's history with the one beside them.

SimPy's own resources decide wherever it has one. It has none for numbered servers or for batches.
"""

import itertools
import json
import math
import sys
from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Optional, Protocol, TypedDict

import simpy
from simpy.resources.resource import PriorityRequest

Steps = Generator[simpy.Event, Any, None]
# Tells whether the job was served.
Stay = Generator[simpy.Event, Any, bool]


class NodePlan(TypedDict):
    kind: str
    servers: int
    order: str
    capacity: Optional[int]
    evicting: bool
    balk_at: Optional[int]
    impatient: bool
    on_urgent_job: str
    on_failure: str
    on_shift_end: str
    shifts: list[tuple[float, int]]
    uptimes: list[float]
    repair_times: list[float]
    timeout: float


class Visit(TypedDict):
    node: int
    travel: float
    service: float
    patience: float
    priority: int
    adds: bool


class Plan(TypedDict):
    nodes: list[NodePlan]
    jobs: list[list[Visit]]
    end: float


class Event(TypedDict):
    what: str
    time: float


class Rank(NamedTuple):
    urgency: float
    arrival: float


@dataclass(eq=False)
class Job:
    env: simpy.Environment
    history: list[Event]
    visit: Visit

    def note(self, what: str) -> None:
        self.history.append({"what": what, "time": self.env.now})

    def rank(self, order: str) -> Rank:
        urgencies = {"Fifo": 0, "Lifo": -self.env.now, "Priority": self.visit["priority"]}
        return Rank(urgencies[order], self.env.now)


class Node(Protocol):
    def stay(self, job: Job) -> Stay: ...


def refusal(plan: NodePlan, rank: Rank, waiting: list[Rank]) -> Optional[str]:
    """Why a job that has to wait does not join the queue."""
    if is_full(plan, len(waiting)) and not (plan["evicting"] and waiting and rank < max(waiting)):
        return "Full"
    return "Balked" if plan["balk_at"] is not None and len(waiting) >= plan["balk_at"] else None


def is_full(plan: NodePlan, waiting: int) -> bool:
    return plan["capacity"] is not None and waiting >= plan["capacity"]


class Servers:
    """A station, a resource or a reliable facility, as a `PreemptiveResource`."""

    def __init__(self, env: simpy.Environment, plan: NodePlan) -> None:
        self.env, self.plan = env, plan
        self.resource: Any = simpy.PreemptiveResource(env, plan["servers"])

    def stay(self, job: Job) -> Stay:
        plan, resource = self.plan, self.resource
        detailed = plan["kind"] in ("Facility", "Resource")
        rank, preempt = job.rank(plan["order"]), plan["on_urgent_job"] != "Finish"

        def lose(why: str) -> bool:
            job.note(why if detailed else "Dropped")
            return False

        urgent = preempt and any(rank.urgency < user.priority.urgency for user in resource.users)
        if resource.count == resource.capacity and not urgent:
            if why := refusal(plan, rank, [request.priority for request in resource.queue]):
                return lose(why)
            if is_full(plan, len(resource.queue)):
                resource.queue[-1].proc.interrupt("Evicted")

        left, patience = job.visit["service"], job.visit["patience"] if plan["impatient"] else math.inf
        while True:
            request: PriorityRequest = resource.request(priority=rank, preempt=preempt)
            with request:
                try:
                    if request not in (yield request | self.env.timeout(patience)):
                        return lose("Reneged")
                    if detailed:
                        job.note("Started")
                    yield self.env.timeout(left)
                    return True
                except simpy.Interrupt as interrupt:
                    cause: Any = interrupt.cause
            if cause == "Evicted":
                return lose(cause)
            job.note("Paused")
            if plan["on_urgent_job"] == "Drop":
                return lose("Interrupted")
            if plan["on_urgent_job"] == "Resume":
                left -= self.env.now - cause.usage_since
            patience = math.inf


class ShortestQueue:
    def __init__(self, env: simpy.Environment, plan: NodePlan) -> None:
        self.exits = [Servers(env, plan), Servers(env, plan)]

    def stay(self, job: Job) -> Stay:
        return min(self.exits, key=lambda e: e.resource.count + len(e.resource.queue)).stay(job)


class Tank:
    def __init__(self, env: simpy.Environment, plan: NodePlan) -> None:
        self.container = simpy.Container(env, capacity=8, init=4)

    def stay(self, job: Job) -> Stay:
        amount = job.visit["service"]
        yield self.container.put(amount) if job.visit["adds"] else self.container.get(amount)
        return True


class Batches:
    def __init__(self, env: simpy.Environment, plan: NodePlan) -> None:
        self.env, self.plan = env, plan
        self.gathered = 0
        self.full = env.event()
        self.leaves = env.event()

    def stay(self, job: Job) -> Stay:
        if self.full.triggered or self.leaves.triggered or self.gathered == 0:
            self.gathered, self.full = 0, self.env.event()
            self.leaves = self.full | self.env.timeout(self.plan["timeout"])
        self.gathered += 1
        if self.gathered == self.plan["servers"] + 1:
            self.full.succeed()
        yield self.leaves
        return True


@dataclass(eq=False)
class Ticket:
    job: Job
    rank: Rank
    left: float
    outcome: simpy.Event
    has_started: bool = False
    since: float = 0
    spell: Optional[object] = None


@dataclass(eq=False)
class Server:
    on_duty: bool = True
    up: bool = True
    ticket: Optional[Ticket] = None


class Unreliable:
    """Numbered servers with shifts and breakdowns, from the rules in the guide."""

    def __init__(self, env: simpy.Environment, plan: NodePlan) -> None:
        self.env, self.plan = env, plan
        self.servers = [Server() for _ in range(plan["servers"])]
        self.waiting: list[Ticket] = []
        env.process(self.follow_shifts())
        for server, uptime, repair in zip(self.servers, plan["uptimes"], plan["repair_times"]):
            env.process(self.wear(server, uptime, repair))

    def follow_shifts(self) -> Steps:
        for duration, on_duty in itertools.cycle(self.plan["shifts"]):
            for number, server in enumerate(self.servers):
                if server.on_duty and number >= on_duty:
                    self.interrupt(server, self.plan["on_shift_end"])
                server.on_duty = number < on_duty
            self.assign()
            yield self.env.timeout(duration)

    def wear(self, server: Server, uptime: float, repair_time: float) -> Steps:
        while True:
            yield self.env.timeout(uptime)
            server.up = False
            self.interrupt(server, self.plan["on_failure"])
            self.assign()
            yield self.env.timeout(repair_time)
            server.up = True
            self.assign()

    def interrupt(self, server: Server, policy: str) -> None:
        ticket = server.ticket
        if ticket is None or policy == "Finish":
            return
        server.ticket = ticket.spell = None
        ticket.job.note("Paused")
        self.waiting.append(ticket)
        if policy == "Drop":
            self.lose(ticket, "Interrupted")
        elif policy == "Resume":
            ticket.left -= self.env.now - ticket.since
        else:
            ticket.left = ticket.job.visit["service"]

    def lose(self, ticket: Ticket, why: str) -> None:
        self.waiting.remove(ticket)
        ticket.job.note(why)
        ticket.outcome.succeed(False)

    def server_for(self, rank: Rank) -> Optional[Server]:
        working = [server for server in self.servers if server.on_duty and server.up]
        busy = {server.ticket.rank: server for server in working if server.ticket}
        if len(busy) < len(working):
            return next(server for server in working if not server.ticket)
        if busy and self.plan["on_urgent_job"] != "Finish" and rank.urgency < max(busy).urgency:
            return busy[max(busy)]
        return None

    def assign(self) -> None:
        while self.waiting:
            ticket = min(self.waiting, key=lambda ticket: ticket.rank)
            if not (server := self.server_for(ticket.rank)):
                return
            self.waiting.remove(ticket)
            self.interrupt(server, self.plan["on_urgent_job"])
            server.ticket, ticket.has_started, ticket.since = ticket, True, self.env.now
            ticket.job.note("Started")
            ticket.spell = object()
            self.env.process(self.serve(server, ticket, ticket.spell))

    def serve(self, server: Server, ticket: Ticket, spell: object) -> Steps:
        yield self.env.timeout(ticket.left)
        if ticket.spell is spell:
            server.ticket = None
            ticket.outcome.succeed(True)
            self.assign()

    def stay(self, job: Job) -> Stay:
        ticket = Ticket(job, job.rank(self.plan["order"]), job.visit["service"], self.env.event())
        if not self.server_for(ticket.rank):
            if why := refusal(self.plan, ticket.rank, [other.rank for other in self.waiting]):
                job.note(why)
                return False
            if is_full(self.plan, len(self.waiting)):
                self.lose(max(self.waiting, key=lambda other: other.rank), "Evicted")
        self.waiting.append(ticket)
        self.assign()
        if self.plan["impatient"]:
            yield ticket.outcome | self.env.timeout(job.visit["patience"])
            if ticket in self.waiting and not ticket.has_started:
                self.lose(ticket, "Reneged")
        return bool((yield ticket.outcome))


def build(env: simpy.Environment, plan: NodePlan) -> Node:
    if plan["kind"] == "Unreliable":
        return Unreliable(env, plan)
    if plan["kind"] == "Container":
        return Tank(env, plan)
    if plan["kind"] == "Batch":
        return Batches(env, plan)
    return ShortestQueue(env, plan) if plan["kind"] == "ShortestQueue" else Servers(env, plan)


def simulate(plan: Plan) -> list[list[Event]]:
    env = simpy.Environment()
    nodes = [build(env, node) for node in plan["nodes"]]

    def travel(visits: list[Visit], history: list[Event]) -> Steps:
        for visit in visits:
            job = Job(env, history, visit)
            yield env.timeout(visit["travel"])
            if not (yield from nodes[visit["node"]].stay(job)):
                return
            job.note("Done")

    histories: list[list[Event]] = [[] for _ in plan["jobs"]]
    for visits, history in zip(plan["jobs"], histories):
        env.process(travel(visits, history))
    env.run(until=plan["end"])
    return histories


def same(ours: list[Event], theirs: list[Event]) -> bool:
    return len(ours) == len(theirs) and all(
        a["what"] == b["what"] and abs(a["time"] - b["time"]) < 1e-9 for a, b in zip(ours, theirs)
    )


def main() -> None:
    runs = json.loads(Path(sys.argv[1]).read_text())
    seen: Counter[str] = Counter()
    for seed, run in enumerate(runs):
        for job, (ours, theirs) in enumerate(zip(run["histories"], simulate(run["plan"]))):
            if not same(ours, theirs):
                sys.exit(f"network {seed}, job {job}:\n ours: {ours}\nSimPy: {theirs}")
            seen.update(event["what"] for event in ours)
    if not seen:
        sys.exit("the file holds no events")
    print(f"{len(runs)} networks agree with SimPy on every event: {dict(seen)}")


if __name__ == "__main__":
    main()
