#!/usr/bin/env python3
"""Measures how closely each command keeps to --timeout and --max-memory.

Usage: benchmarks/language/limits.py [WEALD]. It exits with 1 if a command is a second late or over its memory.
"""

import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HARD = ROOT / "tests/language/hard"
TIMEOUT = 1.0
MEGABYTES = 200


def measure(weald: Path, command: str, limits: list[str]) -> tuple[int, float, float]:
    """The exit code, the seconds and the peak resident megabytes, as GNU time reports them."""
    words = ["time", "-f", "%e %M", str(weald), *shlex.split(command), *limits]
    with subprocess.Popen(["yes", "(a b)"], stdout=subprocess.PIPE) as endless:
        run = subprocess.run(
            words,
            cwd=HARD,
            stdin=endless.stdout,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            check=False,
        )
        endless.kill()
    seconds, kilobytes = run.stderr.split()[-2:]
    return run.returncode, float(seconds), int(kilobytes) / 1024


def main() -> int:
    weald = Path(sys.argv[1] if sys.argv[1:] else ROOT / "target/release/weald").resolve()
    kept = True
    print(f"{'':45} {f'--timeout {TIMEOUT}':>16} {f'--max-memory {MEGABYTES}M':>19}")
    for command in (HARD / "commands.txt").read_text().splitlines()[1:]:
        code, seconds, _ = measure(weald, command, ["--timeout", str(TIMEOUT)])
        other, _, peak = measure(weald, command, ["--max-memory", f"{MEGABYTES}M", "--timeout", "5"])
        kept &= (code, other) == (3, 3) and seconds < TIMEOUT + 1 and peak <= MEGABYTES
        print(f"{command:45} exit {code} {seconds:7.2f} s    exit {other} {peak:6.0f} MB", flush=True)
    return 0 if kept else 1


if __name__ == "__main__":
    sys.exit(main())
