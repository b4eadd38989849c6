#!/usr/bin/env python3
"""Times weighted grammars and parity automata on seeded inputs, and checks each answer.

Usage: benchmarks/automata/families.py [BINARY] [--only weigh|minimize|parity]
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from fractions import Fraction
from pathlib import Path
from typing import Any

# The most seconds that minimising or deciding may take.
LIMIT = 10.0

# By state, symbol and children, a weight.
Rules = dict[tuple[int, str, tuple[int, ...]], Fraction]

PARITY_OF_LEAVES = """even
even -> A(even odd) # .1
even -> A(odd even) # .8
even -> B(odd) # .1
odd -> A(odd odd) # .6
odd -> A(even even) # .2
odd -> B(even) # .1
odd -> C # .1
"""


class Bench:
    """Runs the binary on files in a scratch folder."""

    def __init__(self, binary: Path, folder: Path) -> None:
        self.binary = binary
        self.folder = folder
        self.failures: list[str] = []

    def file(self, name: str, text: str) -> str:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return str(path)

    def run(self, *arguments: str) -> tuple[dict[str, Any], float]:
        start = time.perf_counter()
        command = [str(self.binary), "--json", "--timeout", "60", *arguments]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode > 1:
            sys.exit(f"{' '.join(arguments)}: {done.stderr}")
        return json.loads(done.stdout), seconds

    def require(self, holds: bool, claim: str) -> None:
        if not holds:
            self.failures.append(claim)


def random_tree(rng: random.Random, nodes: int) -> str:
    """A tree over A, B and C with exactly this many nodes."""
    if nodes <= 2:
        return "C" if nodes == 1 else "B(C)"
    left = rng.randint(1, nodes - 2)
    return f"A({random_tree(rng, left)} {random_tree(rng, nodes - 1 - left)})"


def weigh(bench: Bench) -> None:
    grammar = bench.file("parity.rtg", PARITY_OF_LEAVES)
    sizes = [10_000, 100_000, 1_000_000]
    trees = [bench.file(f"{n}.forest", random_tree(random.Random(1), n)) for n in sizes]
    print(f"{'weigh, by nodes':<44}" + "".join(f"{size:>12,}" for size in sizes))
    for semiring in ["boolean", "counting", "tropical", "viterbi", "rational"]:
        runs = [bench.run("weigh", grammar, tree, "--semiring", semiring) for tree in trees]
        print(f"  {semiring:<42}" + "".join(f"{seconds:>10.3f} s" for _, seconds in runs))
        weights = [answer["weight"] for answer, _ in runs]
        bench.require(not {"0", "false", "inf"} & set(weights), f"{semiring}: a derivation exists")
        # In the other two, the weight itself has about as many digits as the tree has nodes.
        if semiring in ("boolean", "counting", "tropical"):
            bench.require(runs[2][1] < 20 * runs[1][1], f"{semiring}: linear time")


def random_rules(rng: random.Random, states: int, per_state: int) -> Rules:
    """Rules by which every state is reached from the start and derives a tree."""
    rules: Rules = {}
    for state in range(states):
        rules[state, "g", ((state + 1) % states,)] = Fraction(rng.randint(1, 99), 100)
        for _ in range(per_state - 1):
            symbol, rank = rng.choice([("a", 0), ("g", 1), ("f", 2), ("f", 2), ("h", 2), ("k", 3)])
            children = tuple(rng.randrange(states) for _ in range(rank))
            rules[state, symbol, children] = Fraction(rng.randint(1, 99), rng.randint(1, 12))
    rules[states - 1, "b", ()] = Fraction(1)
    return rules


def disguised(rng: random.Random, rules: Rules, states: int) -> Rules:
    """The same weights on twice the states: each gets a copy, and then the basis is sheared."""
    doubled: Rules = defaultdict(Fraction)
    for (state, symbol, children), weight in rules.items():
        for copy in (state, state + states):
            doubled[copy, symbol, tuple(q + states * rng.randrange(2) for q in children)] += weight
    for _ in range(states):
        # State p now stands for p + c q, so that a child p becomes p - c q.
        p, q = rng.sample(range(1, 2 * states), 2)
        c = Fraction(rng.randint(1, 9), rng.randint(1, 9))
        for (state, symbol, children), weight in list(doubled.items()):
            if state == q:
                doubled[p, symbol, children] += c * weight
        for at in range(3):
            for (state, symbol, children), weight in list(doubled.items()):
                if children[at : at + 1] == (p,):
                    doubled[state, symbol, (*children[:at], q, *children[at + 1 :])] -= c * weight
    return doubled


def layered(rng: random.Random, states: int, leaves: int) -> Rules:
    """Fewer leaves than states below one root, so that the result has huge, dense weights."""
    rules: Rules = {}
    for state in range(1, states):
        for leaf in range(leaves):
            rules[state, f"a{leaf}", ()] = Fraction(rng.randint(1, 99), rng.randint(1, 9))
        for _ in range(3):
            rules[0, "f", (state, rng.randrange(1, states))] = Fraction(rng.randint(1, 99))
    return rules


def grammar_text(rules: Rules) -> str:
    lines = ["q0"]
    for (state, symbol, children), weight in rules.items():
        below = f"({' '.join(f'q{child}' for child in children)})" if children else ""
        lines.append(f"q{state} -> {symbol}{below} # {weight}")
    return "\n".join(lines) + "\n"


def minimize(bench: Bench) -> None:
    rng = random.Random(2)
    cases = [
        ("sparse", 100, 100, random_rules(rng, 100, 10)),
        ("dense", 100, 100, random_rules(rng, 100, 1000)),
        ("redundant", 100, 50, disguised(rng, random_rules(rng, 50, 40), 50)),
        ("layered", 100, 61, layered(rng, 100, 60)),
        ("sparse", 500, 500, random_rules(rng, 500, 10)),
    ]
    print(f"{'rational grammars':<44}{'minimize':>12}{'equiv':>12}")
    for name, states, least, rules in cases:
        grammar, minimal = bench.file("in.rtg", grammar_text(rules)), bench.file("out.rtg", "")
        sizes, seconds = bench.run("minimize", grammar, "-o", minimal)
        same, comparing = bench.run("equiv", grammar, minimal)
        title = f"{name}, {states} to {sizes['states']} states, {len(rules):,} rules"
        print(f"  {title:<42}{seconds:>10.3f} s{comparing:>10.3f} s")
        bench.require(sizes["states"] == least and same["holds"], f"{title}: the right answer")
        bench.require(seconds < LIMIT, f"{title}: within {LIMIT} s")


def parity_text(rng: random.Random, states: int, most_rules: int, priorities: int) -> str:
    lines = ["weald-parity 1", "initial q0;"]
    for state in range(states):
        lines.append(f"states q{state}: {rng.randrange(priorities)};")
        for _ in range(rng.randint(1, most_rules)):
            left, right = rng.randrange(states), rng.randrange(states)
            lines.append(f"q{state} -> {rng.choice('ab')}(q{left}, q{right});")
    return "\n".join(lines) + "\n"


def parity(bench: Bench) -> None:
    print(f"{'parity check, slowest of 3':<44}{'seconds':>12}{'nonempty':>12}")
    for states, most_rules, priorities in [
        (500, 6, 500),
        (10_000, 3, 8),
        (10_000, 3, 10_000),
        (10_000, 6, 8),
        (10_000, 6, 10_000),
        (100_000, 6, 1_000),
    ]:
        title = f"{states:,} states, 1-{most_rules} rules, {priorities:,} priorities"
        slowest, nonempty = 0.0, 0
        for seed in range(3):
            text = parity_text(random.Random(seed), states, most_rules, priorities)
            automaton, witness = bench.file("in.pta", text), bench.file("out.term", "")
            answer, seconds = bench.run("parity", "check", automaton, "-o", witness)
            slowest = max(slowest, seconds)
            nonempty += answer["verdict"] == "nonempty"
            # The membership game has a vertex for each node of the witness with each state.
            if answer["verdict"] == "nonempty" and states <= 500:
                accepted = bench.run("parity", "run", automaton, witness)[0]["accepted"]
                bench.require(accepted, f"{title}: the witness is accepted")
        print(f"  {title:<42}{slowest:>10.3f} s{nonempty:>12}")
        bench.require(slowest < LIMIT, f"{title}: within {LIMIT} s")


def main() -> int:
    suites = {"weigh": weigh, "minimize": minimize, "parity": parity}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", nargs="?", type=Path, default=Path("target/release/weald"))
    parser.add_argument("--only", choices=suites)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.binary.resolve(), Path(folder))
        for name, suite in suites.items():
            if arguments.only in (None, name):
                suite(bench)
    for claim in bench.failures:
        print(f"FAILED {claim}", file=sys.stderr)
    return 1 if bench.failures else 0


if __name__ == "__main__":
    sys.exit(main())
