#!/usr/bin/env python3
"""Times whole word automata side by side: `mona -q -u -n -xw` against `weald mona`.

    words.py                    # generated families
    words.py --quick            # fewer of them, in under two minutes
    words.py FOLDER_OR_FILE...  # MONA files of your own

Output is read through a pipe. Each time is the least wall-clock time of a few runs. Where NAME.ltlf
lies beside NAME.mona, `weald compile NAME.ltlf -o -` is timed too. The script fails if the numbers
of states differ.
"""

import argparse
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import word_families

QUICK = [
    "gfand:15", "gfand:20", "uright:14", "errand:7", "counter:7", "counter:13", "counters:4", "nim:1:20",
    "nim:2:10", "nim:4:3", "arbiter:9", "random:4:1", "random:5:2", "equation:3:6", "multiplier:7", "marked-nim:2:10",
]
MORE = [
    "gfand:18", "uright:15", "uright:40", "errand:20", "counter:8", "counter:14", "counters:5", "counters:7",
    "nim:4:4", "nim:5:2", "nim:5:3", "nim:3:10", "nim:2:20", "random:5:3", "random:5:4", "random:6:5",
    "equation:3:8", "multiplier:8", "marked-nim:4:3",
]
FLAGS = ["-q", "-u", "-n", "-xw"]

# MONA's time counts towards the mean from here on, and a second thread from here on.
SLOW_FOR_MONA = 0.1
SLOW_FOR_ONE_THREAD = 0.5


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    states: int


def run_once(command: list[str], timeout: float) -> Run | None:
    """`None` if it printed no automaton in time. GNU time reports the memory of the command alone."""
    with tempfile.NamedTemporaryFile("r") as memory:
        start = time.perf_counter()
        timed = ["time", "-f", "%M", "-o", memory.name, *command]
        process = subprocess.Popen(timed, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True)
        timer = threading.Timer(timeout, os.killpg, [process.pid, 9])
        timer.start()
        head, _ = subprocess.Popen(
            ["sh", "-c", "head -c 100000; cat >/dev/null"], stdin=process.stdout, stdout=subprocess.PIPE
        ).communicate()
        failed = process.wait()
        seconds = time.perf_counter() - start
        timer.cancel()
        states = re.search(rb"^states: (\d+)$", head, re.MULTILINE)
        return None if failed or not states else Run(seconds, int(memory.read()) / 1024, int(states[1]))


def best(command: list[str], timeout: float) -> Run | None:
    """The quickest of five runs, or of as many as fit in a second."""
    runs: list[Run] = []
    while len(runs) < 5 and sum(run.seconds for run in runs) < 1:
        if (run := run_once(command, timeout)) is None:
            return None
        runs.append(run)
    return min(runs, key=lambda run: run.seconds)


def seconds(run: Run | None) -> str:
    return f"{run.seconds:.3f}" if run else "-"


def megabytes(run: Run | None) -> str:
    return f"{run.megabytes:.0f}" if run else "-"


def summarize(title: str, ratios: list[tuple[float, str]]) -> None:
    if ratios:
        mean, (worst, name) = statistics.geometric_mean(ratio for ratio, _ in ratios), min(ratios)
        print(f"{title}: geometric mean {mean:.2f} on {len(ratios)} files, worst {worst:.2f} ({name})")


def compare(files: list[Path], weald: str, mona: str, timeout: float) -> bool:
    """Prints the table, and says whether weald built every automaton with MONA's number of states."""
    speed, memory, threads, agreed = [], [], [], True
    print("file\tstates\tmona s\tweald s\tone thread s\t.ltlf s\tmona MB\tweald MB")
    for file in files:
        theirs = best([mona, *FLAGS, str(file)], timeout)
        ours = best([weald, "mona", *FLAGS, str(file)], timeout)
        alone = ours and best([weald, "mona", "--threads", "1", *FLAGS, str(file)], timeout)
        twin = file.with_suffix(".ltlf")
        direct = best([weald, "compile", str(twin), "-o", "-"], timeout) if ours and twin.exists() else None
        counts = {run.states for run in (theirs, ours, alone, direct) if run}
        agreed &= len(counts) <= 1 and (ours is not None or theirs is None)
        times = map(seconds, (theirs, ours, alone, direct))
        print(file.stem, "/".join(map(str, counts)), *times, megabytes(theirs), megabytes(ours), sep="\t", flush=True)
        if theirs and theirs.seconds >= SLOW_FOR_MONA:
            speed.append((theirs.seconds / (ours.seconds if ours else timeout), file.stem))
            memory.append((theirs.megabytes / (ours.megabytes if ours else math.inf) or math.ulp(0), file.stem))
        if ours and alone and alone.seconds >= SLOW_FOR_ONE_THREAD:
            threads.append((alone.seconds / ours.seconds, file.stem))
    summarize("MONA's time over weald's", speed)
    summarize("MONA's memory over weald's", memory)
    summarize("One thread's time over that of all", threads)
    return agreed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--weald", default="target/release/weald")
    parser.add_argument("--mona", default="mona", help="`false` leaves MONA out")
    parser.add_argument("--quick", action="store_true", help="fewer families, and a shorter timeout")
    parser.add_argument("--timeout", type=float, help="seconds for each run [default: 20, or 5 if quick]")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        files = [file for path in arguments.paths for file in (sorted(path.glob("*.mona")) if path.is_dir() else [path])]
        members = QUICK if arguments.quick else sorted(QUICK + MORE)
        files = files or [word_families.write(Path(folder), member) for member in members]
        timeout = arguments.timeout or (5 if arguments.quick else 20)
        if not compare(files, arguments.weald, arguments.mona, timeout):
            sys.exit("weald missed an automaton that MONA built, or their numbers of states differ")


if __name__ == "__main__":
    main()
