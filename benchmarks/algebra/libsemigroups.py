#!/usr/bin/env python3
"""Times weald and libsemigroups side by side on the monoid of all maps of n points.

Needs the package libsemigroups-pybind11. weald is timed as a whole process, which also finds
Green's relations and a smallest forest for each element; libsemigroups only as it enumerates.
"""

import argparse
import json
import statistics
import subprocess
import sys
import time

from libsemigroups_pybind11 import FroidurePin, ReportGuard, Transf


def generators(points: int) -> list[list[int]]:
    """A cycle, a swap and a merge, which together generate every map."""
    rest = list(range(2, points))
    return [[1, *rest, 0], [1, 0, *rest], [1, 1, *rest]]


def automaton(maps: list[list[int]]) -> str:
    """An automaton in which a tree with root label i acts on the states as map i."""
    labels, states = range(len(maps)), range(len(maps[0]))
    lines = [
        "forest-automaton 1",
        "alphabet " + ", ".join(f"a{i}" for i in labels),
        "horizontal " + ", ".join(f"s{s}" for s in states),
        "vertical " + ", ".join(f"q{i}" for i in labels),
        "initial s0",
        "final s0",
        *(f"a{i}(s{s}) -> q{i}" for i in labels for s in states),
        *(f"s{s} + q{i} -> s{maps[i][s]}" for i in labels for s in states),
        "end\n",
    ]
    return "\n".join(lines)


def run_weald(binary: str, maps: list[list[int]]) -> tuple[int, float]:
    command = [binary, "algebra", "--horizontal", "--json", "--threads", "1", "-"]
    started = time.perf_counter()
    done = subprocess.run(command, input=automaton(maps), capture_output=True, text=True, check=True)
    return json.loads(done.stdout)["horizontal"]["elements"], time.perf_counter() - started


def run_libsemigroups(maps: list[list[int]]) -> tuple[int, float]:
    monoid = FroidurePin([Transf(images) for images in maps])
    started = time.perf_counter()
    return monoid.size(), time.perf_counter() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", nargs="?", default="target/release/weald")
    parser.add_argument("--points", type=int, default=7)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    maps, size = generators(arguments.points), arguments.points**arguments.points
    quiet = ReportGuard(False)
    runs = [(run_weald(arguments.binary, maps), run_libsemigroups(maps)) for _ in range(arguments.runs)]
    del quiet
    for name, results in zip(["weald", "libsemigroups"], zip(*runs)):
        if any(found != size for found, _ in results):
            print(f"{name} did not find {size} elements", file=sys.stderr)
            return 1
        median = statistics.median(seconds for _, seconds in results)
        print(f"{name}: {size:,} elements in {median:.2f} s (median of {arguments.runs})")
    return 0


if __name__ == "__main__":
    sys.exit(main())
