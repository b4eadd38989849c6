#!/usr/bin/env python3
"""Times `run` and `query` on formulas whose automata are too large to build.

Usage: benchmarks/documents/on_demand.py [WEALD]

Each formula asks for one fact about each of 14 or 40 labels. The documents are generated: `tiny` has
17 nodes, `regular` repeats a few shapes as real documents do, and in `random` almost every node
leads to a new state. Times and peaks are whole-process, and each answer is checked against a direct
evaluation. It needs Debian's `time`, and takes under a minute. The exit code is 1 if a
target is missed; a wrong answer stops it.
"""

import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

NODES = 50_000
MOST_SECONDS = 1
MOST_MEGABYTES = 200


@dataclass
class Tree:
    """Each node's parent and label, in document order. The root is its own parent."""

    parents: list[int]
    labels: list[int]

    def xml(self) -> str:
        tags: list[str] = []
        path: list[int] = []
        for node, parent in enumerate(self.parents):
            while path and path[-1] != parent:
                tags.append(f"</l{self.labels[path.pop()]}>")
            tags.append(f"\n<l{self.labels[node]}>")
            path.append(node)
        return "".join(tags + [f"</l{self.labels[node]}>" for node in reversed(path)])

    def below(self) -> list[int]:
        """By node, the labels of its descendants, as bits."""
        sets = [0] * len(self.parents)
        for node in reversed(range(1, len(sets))):
            sets[self.parents[node]] |= sets[node] | 1 << self.labels[node]
        return sets

    def above(self) -> list[int]:
        """By node, the labels of its ancestors, as bits."""
        sets = [0]
        for parent in self.parents[1:]:
            sets.append(sets[parent] | 1 << self.labels[parent])
        return sets


def generate(labels: int, depth: int, choices: int) -> Tree:
    """A tree of up to this depth, in which each label allows so many others as children."""
    draw = random.Random(1)
    allowed = [
        [(label + 1) % labels, *draw.sample(range(labels), choices - 1)] for label in range(labels)
    ]
    tree, path = Tree([0], [0]), [0]
    for node in range(1, NODES):
        while len(path) > depth or (len(path) > 1 and draw.random() < 0.5):
            path.pop()
        tree.parents.append(path[-1])
        first = len(path) == 1
        tree.labels.append(draw.choice(range(labels) if first else allowed[tree.labels[path[-1]]]))
        path.append(node)
    return tree


def each(labels: int, relation: str, connective: str = "&") -> str:
    facts = (f"(exists y: {relation} & L_l{label}(y))" for label in range(labels))
    return "(" + f" {connective} ".join(facts) + ")"


def tasks(tree: Tree, labels: int) -> Iterator[tuple[str, list[str], str, int]]:
    """A name, a command, a formula, and the number of answers or of failures."""
    full = (1 << labels) - 1
    rich = [below & full == full for below in tree.below()]
    under, over = each(labels, "C+(y, x)"), each(labels, "C+(x, y)")
    odd = sum((labels - (above & full).bit_count()) % 2 == 0 for above in tree.above())
    children = sum(rich[parent] for parent in tree.parents[1:])
    count = ["query", "--count"]
    yield "descendants", ["query"], f"free x; {under}", sum(rich)
    yield "descendants, counted", count, f"free x; {under}", sum(rich)
    yield "ancestors", ["query"], f"free x; {over}", tree.above().count(full)
    yield "parity of ancestors", count, f"free x; {each(labels, 'C+(x, y)', '<->')}", odd
    yield "parent's descendants", ["query"], f"free z; exists x: C(z, x) & {under}", children
    yield "pairs", ["query"], f"free x, z; C(z, x) & {under}", children
    yield "sets, counted", count, f"free X; forall x: X(x) -> {under}", 2 ** sum(rich)
    yield "a rule, explained", ["run"], f"forall x: ~{under}", sum(rich)


def answer(command: list[str], output: str) -> int:
    if command == ["run"]:
        more = [int(line.split()[1]) for line in output.splitlines() if line.endswith(" more")]
        return int("rejected" in output) + sum(more)
    return int(output) if "--count" in command else output.count("\n")


def main() -> int:
    sys.set_int_max_str_digits(0)
    weald, met = sys.argv[1] if len(sys.argv) > 1 else "target/release/weald", True
    documents = [
        ("tiny", 14, Tree([0, 0, *[1] * 15], [14, 14, *range(15)])),
        ("regular", 40, generate(40, 8, 3)),
        ("random", 40, generate(40, 300, 40)),
    ]
    with tempfile.TemporaryDirectory() as scratch:
        file, usage = Path(scratch) / "document.xml", Path(scratch) / "usage"
        for name, labels, tree in documents:
            file.write_text(tree.xml())
            for task, command, formula, expected in tasks(tree, labels):
                timer = ["time", "--quiet", "--format=%e %U %S %M", "--output", str(usage)]
                arguments = [*timer, weald, *command, "--timeout", "30", "-e", formula, str(file)]
                done = subprocess.run(arguments, capture_output=True, text=True, check=False)
                if done.returncode > 1 or answer(command, done.stdout) != expected:
                    sys.exit(f"{task} on {name}: expected {expected}\n{done.stderr[:2000]}")
                seconds, user, system, kibibytes = map(float, usage.read_text().split())
                megabytes = kibibytes * 1024 / 10**6
                print(
                    f"{name:8} {labels} labels  {task:21} {seconds:5.2f} s"
                    f" ({user + system:5.2f} s of processor) {megabytes:4.0f} MB",
                    flush=True,
                )
                met &= seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES
    print(f"target: {MOST_SECONDS} s and {MOST_MEGABYTES} MB each")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
