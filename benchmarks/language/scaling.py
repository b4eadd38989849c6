#!/usr/bin/env python3
"""Times `weald check` on long and deep inputs, and on ones a tenth of their size.

Usage: benchmarks/language/scaling.py [WEALD]. It prints a Markdown table, and needs GNU time.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

Maker = Callable[[int], str]


def join(count: int, separator: str, item: Maker) -> str:
    return separator.join(map(item, range(count)))


def sets(count: int) -> str:
    return join(count, ", ", lambda i: f"X{i}")


# What it is, the larger size, the extension, and the text of a given size.
FAMILIES: list[tuple[str, int, str, Maker]] = [
    ("`&` and `\\|` nested in turn", 10**4, "mso",
     lambda n: "exists x: " + join(n, "", lambda i: f"(L_a{i % 7}(x) {'&|'[i % 2]} ") + "leaf(x)" + ")" * n),
    ("Alternating quantifiers, each about the last", 10**4, "mona",
     lambda n: "ex1 x0: " + join(n, "", lambda i: f"{['ex1', 'all1'][i % 2]} x{i + 1}: x{i} < x{i + 1} {['&', '=>'][i % 2]} ") + "true;"),
    ("Quantifiers in front of a chain", 10**4, "mso",
     lambda n: join(n + 1, "", lambda i: f"exists x{i}: ") + join(n, " & ", lambda i: f"C*(x{i + 1}, x{i})")),
    ("A ring of bound sets", 10**4, "mso",
     lambda n: f"exists {sets(n)}: " + join(n, " & ", lambda i: f"X{i} != X{(i + 1) % n}")),
    ("`<=>` over as many Booleans", 10**4, "mona",
     lambda n: f"var0 {sets(n)}; " + join(n, " <=> ", lambda i: f"X{i}") + ";"),
    ("Statements over a few labels", 10**5, "mso",
     lambda n: join(n, "\n", lambda i: f"forall x{i}: L_a{i % 3}(x{i}) -> leaf(x{i});")),
    ("Conjuncts, each with its own label", 10**5, "mso",
     lambda n: "exists x: " + join(n, " & ", lambda i: f"~L_a{i}(x)")),
    ("Conjuncts, each with its own free set", 10**5, "mso",
     lambda n: f"free {sets(n + 1)}; " + join(n, " & ", lambda i: f"X{i} sub X{i + 1}")),
    ("Implications between bound Booleans", 10**5, "mona",
     lambda n: f"ex0 {sets(n + 1)}: X0 & ~X{n} & " + join(n, " & ", lambda i: f"(X{i} => X{i + 1})") + ";"),
    ("Predicates, each calling the last", 10**5, "mso",
     lambda n: "pred p0(x) = leaf(x);" + join(n, "\n", lambda i: f"pred p{i + 1}(x) = p{i}(x) {'&|'[i % 2]} L_a{i % 5}(x);") + f"exists x: p{n}(x)"),
]  # fmt: skip


def measure(weald: str, path: Path) -> tuple[float, float]:
    """The least seconds of three runs, with that run's peak resident megabytes."""

    def once() -> tuple[float, float]:
        start = time.perf_counter()
        command = ["time", "-f", "%M", weald, "check", str(path), "--max-memory", "2G"]
        run = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
        return time.perf_counter() - start, int(run.stderr) / 1024

    return min(once() for _ in range(3))


def main() -> None:
    weald = sys.argv[1] if sys.argv[1:] else str(Path(__file__).resolve().parents[2] / "target/release/weald")
    print("| Input | Size | Time | Memory | Over a tenth of the size |\n| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        for name, size, extension, make in FAMILIES:
            path, results = Path(folder, f"input.{extension}"), []
            for count in (size // 10, size):
                path.write_text(make(count))
                results.append(measure(weald, path))
            (small, _), (seconds, peak) = results
            print(f"| {name} | {size:,} | {seconds:.2f} s | {peak:.0f} MB | {seconds / small:.0f}x |", flush=True)


if __name__ == "__main__":
    main()
