"""Reads the dumps that waveform.rs leaves in the given folder, with two independent readers."""

import sys
from pathlib import Path

from pywellen import Waveform
from vcd.reader import ScopeDecl, tokenize

Changes = list[tuple[int, int | float | str]]


def read(name: str, timescale: str) -> dict[str, Changes]:
    waveform = Waveform(str(Path(sys.argv[1]) / name))
    assert str(waveform.timescale) == timescale, waveform.timescale
    return {var.full_name.removeprefix("simulation."): list(var.signal) for var in waveform.all_vars()}


def expect(found: Changes, expected: Changes) -> None:
    assert found == expected, f"{found} is not {expected}"


court = read("court.vcd", "100ms")
judge = {name.rsplit(".", 1)[1]: changes for name, changes in court.items() if ".judges" in name}
expect(judge["phase"][:3], [(0, "Idle"), (10, "Busy"), (15, "Idle")])
expect(judge["in_x"], [(10, 5), (30, 2**64 - 1)])
expect(judge["count_in_x"], [(10, 1), (20, 2), (30, 3)])
expect(judge["state_held"][:2], [(10, 5), (15, "x" * 64)])
expect(court["bench.out_verdict"], [(15, 0), (35, 1)])
expect(court["exact_time"][-1:], [(100, 10.0)])

text = read("text.vcd", "1s")["Script.out_out"]
expect(text, [(1, "a b\n#9 $end"), (2, "back\\slash"), (3, "größe 2"), (4, "-"), (5, "Łódź\u00a0日␊⧵")])
expect(read("times.vcd", "1fs")["exact_time"], [(0, -1.0), (13 * 10**14, 0.1 + 0.2)])
expect(read("names.vcd", "1s")["gr_u00f6_u00dfe.out_out"], [(1, "très grand")])

for name, scope in [("court.vcd", "bench"), ("names.vcd", "gr_u00f6_u00dfe"), ("times.vcd", "Script")]:
    with (Path(sys.argv[1]) / name).open("rb") as dump:
        scopes = [token.data.ident for token in tokenize(dump) if isinstance(token.data, ScopeDecl)]
    assert scope in scopes, scopes
print("wellen and pyvcd read the dumps as expected")
