"""Random nested networks, with each part in Rust or in xDEVS at random.

NETWORKS in the environment sets how many are drawn.
"""

from __future__ import annotations

import os
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf
from typing import Any
from unittest import TestCase

import rust_half
from xdevs.models import Atomic, Coupled, Port
from xdevs.sim import Coordinator

INPUTS, OUTPUTS = "ab", "xy"
DELAYS = [0.0, 0.0, 0.25, 0.5, 1.0, 1.0, 2.0, inf]
WORD = 2**64
# Each mixer, in either language, leaves its hash here when its run ends.
HASHES: dict[str, int] = {}


@dataclass(frozen=True, order=True)
class Link:
    source: str
    target: str


@dataclass
class Part:
    """A mixer if it has a seed, and otherwise a network."""

    name: str
    path: str
    in_rust: bool
    seed: int | None = None
    parts: list[Part] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)

    def borders(self) -> Iterator[tuple[bool, bool, bool]]:
        """For each part below: whether its parent is in Rust, it is, and it is a mixer."""
        for part in self.parts:
            yield self.in_rust, part.in_rust, part.seed is not None
            yield from part.borders()


def draw(rng: random.Random, name: str, path: str, depth: int) -> Part:
    network = Part(name, path, rng.random() < 0.5)
    names = [f"c{i}" for i in range(rng.randint(2, 5))]
    for child in names:
        if depth and rng.random() < 0.35:
            network.parts.append(draw(rng, child, f"{path}.{child}", depth - 1))
        else:
            seed = rng.randrange(10**6)
            network.parts.append(Part(child, f"{path}.{child}", rng.random() < 0.5, seed))
    links = set()
    for _ in range(2 * len(names) + 2):
        source, target = rng.sample([*names, "self"], 2)
        source_port = rng.choice(INPUTS if source == "self" else OUTPUTS)
        target_port = rng.choice(OUTPUTS if target == "self" else INPUTS)
        links.add(Link(f"{source}.{source_port}", f"{target}.{target_port}"))
    network.links = sorted(links)
    return network


def mix(hash_: int, value: int) -> int:
    product = ((hash_ ^ value) + 1) * 0x9E3779B97F4A7C15 % WORD
    return product ^ (product >> 29)


def add_ports(model: Atomic | Coupled) -> None:
    for name in INPUTS:
        model.add_in_port(Port(int, name))
    for name in OUTPUTS:
        model.add_out_port(Port(int, name))


class Mixer(Atomic):
    """The twin of the one in random.rs."""

    def __init__(self, name: str, path: str, seed: int) -> None:
        super().__init__(name)
        add_ports(self)
        self.path = path
        self.hash, self.input_first = mix(0, seed), seed % 3 == 0
        self.firings_left, self.now = 25, 0.0

    def digests(self) -> list[int]:
        return [sum(mix(7, value) for value in self.input[port].values) % WORD for port in INPUTS]

    def initialize(self) -> None:
        self.sigma = DELAYS[self.hash % 8] if self.firings_left else inf

    def exit(self) -> None:
        HASHES[self.path] = self.hash

    def lambdaf(self) -> None:
        self.output["x"].extend([self.hash] * ((self.hash >> 8) % 3))
        if (self.hash >> 16) % 2 == 0:
            self.output["y"].add(mix(self.hash, 5))

    def deltint(self) -> None:
        self.now += self.sigma
        self.hash = mix(self.hash, int(self.now * 4))
        self.firings_left -= 1
        self.initialize()

    def deltext(self, e: float) -> None:
        self.now += e
        self.sigma -= e
        for value in [int(e * 4), *self.digests()]:
            self.hash = mix(self.hash, value)
        if (self.hash >> 24) % 2 == 0:
            self.initialize()

    def deltcon(self) -> None:
        seen = mix(*self.digests())
        if self.input_first:
            self.hash = mix(mix(self.hash, int(self.sigma * 4)), seen)
            self.deltint()
        else:
            self.deltint()
            self.hash = mix(self.hash, seen)


def build(part: Part, is_split: bool) -> Any:
    if is_split and part.in_rust:
        sim = (
            rust_half.Network(part) if part.seed is None else rust_half.Mixer(part.path, part.seed)
        )
        return sim.as_xdevs(part.name)
    if part.seed is not None:
        return Mixer(part.name, part.path, part.seed)
    model = Coupled(part.name)
    add_ports(model)
    members = {"self": model}
    for child in part.parts:
        members[child.name] = build(child, is_split)
        model.add_component(members[child.name])

    def port(end: str) -> Port:
        member, name = end.split(".")
        return (members[member].input if name in INPUTS else members[member].output)[name]

    for link in part.links:
        model.add_coupling(port(link.source), port(link.target))
    return model


def from_rust(plan: dict[str, Any]) -> Part:
    parts, links = map(from_rust, plan.pop("parts")), plan.pop("links")
    return Part(**plan, parts=list(parts), links=[Link(**link) for link in links])


def hosted(plan: dict[str, Any]) -> Any:
    return build(from_rust(plan), is_split=True)


def final_hashes(network: Part, is_split: bool) -> dict[str, int]:
    HASHES.clear()
    if is_split and network.in_rust:
        sim = rust_half.Network(network)
        sim.run()
        sim.finish()
    else:
        coordinator = Coordinator(build(network, is_split))
        coordinator.initialize()
        coordinator.simulate_time()
        coordinator.exit()
    return dict(HASHES)


class Split(TestCase):
    def test_networks_end_as_in_xdevs_alone(self) -> None:
        borders: Counter[tuple[bool, bool, bool]] = Counter()
        mixers = 0
        for seed in range(int(os.environ.get("NETWORKS", "60"))):
            network = draw(random.Random(seed), "root", "root", 3)
            alone = final_hashes(network, is_split=False)
            self.assertEqual(final_hashes(network, is_split=True), alone, f"seed {seed}")
            borders.update(network.borders())
            mixers += len(alone)
        self.assertEqual(
            mixers, sum(count for (*_, is_mixer), count in borders.items() if is_mixer)
        )
        self.assertEqual(len(borders), 8, "every kind of part lies in every kind of network")
