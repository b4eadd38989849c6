#!/usr/bin/env python3
"""Times the questions about forests that no whole automaton can answer.

Usage: benchmarks/language/forests.py [WEALD] [--corpus FOLDER] [--only FAMILY] [--every N]

`demands` and `sparse` are generated. `twigs` and `variables` need the reference corpus, and `twigs`
also needs Debian's docbook-xml and w3c-sgml-lib. Times are whole-process. A wrong answer, or a
witness that xmllint does not confirm, makes the exit code 1.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SCHEMAS = {
    "docbook-4.5": ("/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd", "book"),
    "xhtml-1.0-strict": (
        "/usr/share/xml/w3c-sgml-lib/schema/dtd/REC-xhtml1-20020801/xhtml1-strict.dtd",
        "html",
    ),
}


@dataclass
class Outcome:
    answer: dict[str, Any]
    seconds: float
    megabytes: float

    @property
    def decided(self) -> bool:
        return "error" not in self.answer

    def __str__(self) -> str:
        return f"{self.seconds:6.3f} s {self.megabytes:5.0f} MB"


def run(weald: Path, arguments: Sequence[str | Path], timeout: float) -> Outcome:
    command = [weald, *arguments, "--json", "--timeout", str(timeout), "--max-memory", "3G"]
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        usage = os.wait4(child.pid, 0)[2]
        seconds = time.perf_counter() - start
        output.seek(0)
        return Outcome(json.load(output), seconds, usage.ru_maxrss / 1024)


def records(path: Path, every: int) -> Iterator[tuple[int, dict[str, Any]]]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return ((number, json.loads(lines[number])) for number in range(0, len(lines), every))


def confirmed(record: dict[str, Any], document: str) -> bool:
    """Whether xmllint finds a witness valid, and finds in it what the question asks for."""
    query, within = record["query"], record.get("within")
    test = f"count({query} | {within}) > count({within})" if within else f"boolean({query})"
    command = ["xmllint", "--nonet", "--dtdvalid", SCHEMAS[record["schema"]][0], "--noout", "-"]
    valid = subprocess.run(command, input=document, text=True, capture_output=True, check=False)
    plain = document.replace(" xmlns=", " plain=")
    command = ["xmllint", "--xpath", test, "-"]
    found = subprocess.run(command, input=plain, text=True, capture_output=True, check=False)
    return valid.returncode == 0 and found.stdout.strip() == "true"


def twigs(weald: Path, corpus: Path, every: int) -> bool:
    right, outcomes, of_tableau = True, [], []
    for number, record in records(corpus / "xml" / "twigs.jsonl", every):
        arguments = ["check", "--sat", "-e", record["mso"]]
        if record["schema"]:
            path, root = SCHEMAS[record["schema"]]
            arguments += ["--schema", path, "--root", root]
        outcome = run(weald, arguments, 5)
        holds = record.get("holds")
        expected = record.get("satisfiable") if holds is None else not holds
        example = outcome.answer.get("example")
        wrong = outcome.decided and expected not in (None, example is not None)
        if example and example.get("xml"):
            wrong = wrong or not confirmed(record, example["xml"])
        if wrong or outcome.seconds > 0.5:
            note = "WRONG" if wrong else outcome.answer.get("verdict", "undecided")
            print(f"  line {number + 1:3} {record['kind']:12} {record['schema']!s:17} {outcome} {note}")
        right = right and not wrong
        outcomes.append(outcome)
        of_tableau += [outcome] if record["seconds"] is not None else []
    decided = sum(outcome.decided for outcome in outcomes)
    median = statistics.median(outcome.seconds for outcome in outcomes)
    print(f"twigs: {decided} of {len(outcomes)} decided in 5 s, median {1000 * median:.0f} ms")
    print(f"  of the {len(of_tableau)} that the tableau decides, {worst(of_tableau)}")
    return right


def worst(outcomes: Sequence[Outcome]) -> str:
    seconds = max(outcome.seconds for outcome in outcomes)
    return f"at most {seconds:.3f} s and {max(outcome.megabytes for outcome in outcomes):.0f} MB"


def variables(weald: Path, corpus: Path, every: int) -> bool:
    right, outcomes = True, []
    for number, record in records(corpus / "variables.jsonl", every):
        outcome = run(weald, ["check", "-e", record["formula"]], 5)
        for side in ("example", "counterexample"):
            nodes = (outcome.answer.get(side) or {}).get("nodes")
            if nodes != record[f"{side}_nodes"]:
                print(f"  line {number + 1}: WRONG, the {side} has {nodes} nodes")
                right = False
        outcomes.append(outcome)
    print(f"variables: {len(outcomes)} formulas, {worst(outcomes)}")
    return right


def demands(weald: Path) -> bool:
    """A node has a descendant with each of some labels."""
    right = True
    for labels in (14, 40):
        each = (f"(exists y: C+(y, x) & L_l{label}(y))" for label in range(labels))
        outcome = run(weald, ["check", "-e", "free x; " + " & ".join(each)], 20)
        nodes = (outcome.answer.get("example") or {}).get("nodes")
        print(f"demands: {labels} labels, {outcome}, a witness of {nodes} nodes")
        right = right and nodes == labels + 1
    return right


def sparse(weald: Path) -> bool:
    """A random automaton with 100,000 states of each sort and a million steps, all reachable."""
    size, draw = 100_000, random.Random(1)
    lines = ["forest-automaton 1", "alphabet a, b"]
    lines.append("horizontal " + ", ".join(f"s{state}" for state in range(size)))
    lines.append("vertical " + ", ".join(f"q{state}" for state in range(size)))
    lines.append("initial s0")
    lines.append("final " + ", ".join(f"s{state}" for state in range(0, size, 3)))
    for state in range(size):
        lines.append(f"a(s{state}) -> q{state}")
        lines.append(f"s{state} + q0 -> s{(state + 1) % size}")
        trees = draw.sample(range(1, size), 9)
        lines += (f"s{state} + q{tree} -> s{draw.randrange(size)}" for tree in trees)
    with tempfile.TemporaryDirectory() as folder:
        source, stored = Path(folder, "sparse.fa"), Path(folder, "sparse.wfa")
        source.write_text("\n".join([*lines, "end", ""]), encoding="utf-8")
        first = run(weald, ["compile", source, "-o", stored], 60)
        again = run(weald, ["compile", stored], 60)
    print(f"sparse: {first} to compile and store, {again} to read and compile again")
    return all(outcome.answer.get("horizontal_states") == size + 1 for outcome in (first, again))


def main() -> int:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("weald", nargs="?", type=Path, default=Path("target/release/weald"))
    parser.add_argument("--corpus", type=Path, default=os.environ.get("WEALD_CORPUS"))
    parser.add_argument("--only", choices=["demands", "sparse", "twigs", "variables"])
    parser.add_argument("--every", type=int, default=1, help="take every N-th line of the corpus")
    options = parser.parse_args()
    right = True
    for family in (twigs, variables):
        if options.only in (None, family.__name__):
            if options.corpus is None:
                print(f"{family.__name__}: skipped, since there is no corpus")
            else:
                right = family(options.weald, options.corpus, options.every) and right
    for generated in (demands, sparse):
        if options.only in (None, generated.__name__):
            right = generated(options.weald) and right
    return 0 if right else 1


if __name__ == "__main__":
    sys.exit(main())
