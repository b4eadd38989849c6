#!/usr/bin/env python3
"""Times whole runs of `weald mona` and of `mona` on trivial files, taking turns."""

import argparse
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

CASES: list[tuple[str, str]] = [
    ("-q", "var1 p; var2 P; p in P;"),
    ("-q -u -w", "m2l-str; var2 A, B; all1 p: p in A => ex1 q: p <= q & q in B;"),
]


def milliseconds(command: list[str]) -> float:
    started = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return 1000 * (time.perf_counter() - started)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weald", nargs="?", default="target/release/weald")
    parser.add_argument("--runs", type=int, default=500)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "trivial.mona")
        for flags, text in CASES:
            file.write_text(text)
            line = [*flags.split(), str(file)]
            commands = [[arguments.weald, "mona", *line], ["mona", *line]]
            rounds = [[milliseconds(each) for each in commands] for _ in range(arguments.runs)]
            ours, theirs = (statistics.median(times) for times in zip(*rounds))
            print(f"{flags:9} median: weald {ours:.2f} ms, MONA {theirs:.2f} ms")


if __name__ == "__main__":
    main()
