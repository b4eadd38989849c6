#!/usr/bin/env python3
"""Checks that LTLf2DFA gets the same automata from weald as from MONA.

Needs `pip install ltlf2dfa` and `mona` on the PATH. Each random formula, of the future or of the
past, is translated twice: as usual, and with a link to weald named `mona` first on the PATH.
"""

import argparse
import contextlib
import os
import random
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from ltlf2dfa.base import Formula
from ltlf2dfa.ltlf2dfa import output2dot
from ltlf2dfa.parser.ltlf import LTLfParser
from ltlf2dfa.parser.ppltl import PPLTLParser

# The constant, the unary operators and the binary operators that each logic adds.
Operators = tuple[str, list[str], list[str]]
FUTURE: Operators = ("last", ["X", "WX", "F", "G"], ["U", "R"])
PAST: Operators = ("start", ["Y", "WY", "O", "H"], ["S", "P"])

# For each state, whether it accepts, and each guard with its target.
Automaton = list[tuple[bool, list[tuple[str, int]]]]


def formula(rng: random.Random, operators: Operators, depth: int) -> str:
    constant, unary, binary = operators
    if depth == 0:
        return rng.choice([*"abcabcabc", "true", "false", constant])
    if rng.random() < 0.45:
        return f"{rng.choice([*unary, '!'])}({formula(rng, operators, depth - 1)})"
    left, right = (formula(rng, operators, rng.randrange(depth)) for _ in range(2))
    return f"({left}) {rng.choice([*binary, *binary, '&', '|', '->', '<->'])} ({right})"


def encodable(rng: random.Random, operators: Operators, read: Callable[[str], Formula]) -> str:
    """A formula that the client can encode. Version 2.0.0 loops on negating some of the past."""
    while True:
        text = formula(rng, operators, rng.randint(2, 5))
        with contextlib.suppress(RecursionError):
            read(text).to_mona()
            return text


def canonical(dot: str) -> Automaton:
    """The client's drawing, with states numbered in the order that sorted guards reach them."""
    accepting = re.findall(r"\d+", dot.split("doublecircle]")[1].split("\n")[0])
    start = re.findall(r"init -> (\d+)", dot)
    edges = sorted(re.findall(r'(\d+) -> (\d+) \[label="(.*)"\]', dot), key=lambda edge: edge[2])
    order: list[str] = start
    automaton: Automaton = []
    for state in order:
        leaving = [(guard, target) for source, target, guard in edges if source == state]
        order.extend(dict.fromkeys(target for _, target in leaving if target not in order))
        automaton.append((state in accepting, [(g, order.index(t)) for g, t in leaving]))
    return automaton


def translate(parsed: Formula, path: str) -> tuple[str, float]:
    """What the `mona` on `path` prints for the client, and the time that the client waits."""
    os.environ["PATH"] = path
    started = time.perf_counter()
    report = parsed.to_dfa(mona_dfa_out=True)
    if not report or "Transitions:" not in report:
        sys.exit(f"no automaton for {parsed}:\n{report}")
    return report, time.perf_counter() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weald", nargs="?", type=Path, default=Path("target/release/weald"))
    parser.add_argument("--formulas", type=int, default=400)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if not arguments.weald.is_file() or shutil.which("mona") is None:
        parser.error(f"this needs {arguments.weald} and `mona`")
    rng, usual = random.Random(arguments.seed), os.environ["PATH"]
    logics = [(FUTURE, LTLfParser()), (PAST, PPLTLParser())]
    different, seconds = 0, [0.0, 0.0]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "mona").symlink_to(arguments.weald.resolve())
        for index in range(arguments.formulas):
            operators, read = logics[index % 2]
            text = encodable(rng, operators, read)
            runs = [translate(read(text), path) for path in (usual, folder + os.pathsep + usual)]
            seconds = [total + spent for total, (_, spent) in zip(seconds, runs)]
            theirs, ours = (canonical(output2dot(report)) for report, _ in runs)
            if theirs != ours:
                different += 1
                print(f"different automata for {text}\n  MONA:  {theirs}\n  weald: {ours}")
    print(f"{arguments.formulas} formulas, {different} different")
    print(f"waiting for MONA: {seconds[0]:.2f} s; for weald: {seconds[1]:.2f} s")
    return int(different > 0)


if __name__ == "__main__":
    sys.exit(main())
