#!/usr/bin/env python3
"""Writes families of formulas whose whole word automaton is wanted.

    word_families.py FOLDER nim:4:3 counter:12 random:6:1

Each temporal family gives NAME.ltlf and its first-order encoding NAME.mona. The last three
families are not temporal, and give NAME.mona alone.
"""

import argparse
import itertools
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Formula:
    """An operator with its operands, or a proposition with none."""

    name: str
    parts: tuple["Formula", ...] = ()

    def __invert__(self) -> "Formula":
        return Formula("!", (self,))

    def __and__(self, other: "Formula") -> "Formula":
        return every([self, other])

    def __or__(self, other: "Formula") -> "Formula":
        return some([self, other])

    def implies(self, other: "Formula") -> "Formula":
        return Formula("->", (self, other))

    def iff(self, other: "Formula") -> "Formula":
        return Formula("<->", (self, other))

    def until(self, other: "Formula") -> "Formula":
        return Formula("U", (self, other))


def every(parts: Iterable[Formula]) -> Formula:
    return Formula("&", tuple(parts))


def some(parts: Iterable[Formula]) -> Formula:
    return Formula("|", tuple(parts))


def strong(part: Formula, steps: int = 1) -> Formula:
    return Formula("X[!]", (strong(part, steps - 1),)) if steps else part


def weak(part: Formula) -> Formula:
    return Formula("WX", (part,))


def always(part: Formula) -> Formula:
    return Formula("G", (part,))


def eventually(part: Formula) -> Formula:
    return Formula("F", (part,))


def named(stem: str, count: int) -> list[Formula]:
    return [Formula(f"{stem}{index}") for index in range(count)]


def at_most_one(options: list[Formula]) -> list[Formula]:
    return [later.implies(~earlier) for index, later in enumerate(options) for earlier in options[:index]]


def ltlf(formula: Formula) -> str:
    name, parts = formula.name, [ltlf(part) for part in formula.parts]
    if name in ("&", "|", "->", "<->", "U"):
        return f"({f' {name} '.join(parts)})" if parts else str(name == "&").lower()
    return f"{name}({parts[0]})" if parts else name


def first_order(formula: Formula, at: str = "0", depth: int = 0) -> str:
    """What `formula` says of the position `at`."""
    name, y, z = formula.name, f"y{depth}", f"z{depth}"

    def part(index: int, position: str) -> str:
        return first_order(formula.parts[index], position, depth + 1)

    if connective := {"&": "&", "|": "|", "->": "=>", "<->": "<=>"}.get(name):
        parts = [first_order(each, at, depth) for each in formula.parts]
        return f"({f' {connective} '.join(parts)})" if parts else str(name == "&").lower()
    if name == "!":
        return f"~({part(0, at)})"
    if name == "U":
        way = f"(all1 {z}: {at} <= {z} & {z} < {y} => {part(0, z)})"
        return f"(ex1 {y}: {at} <= {y} & {part(1, y)} & {way})"
    if formula.parts:
        guard = f"{at} <= {y}" if name in "FG" else f"{y} = {at} + 1"
        quantifier, link = ("ex1", "&") if name in ("F", "X[!]") else ("all1", "=>")
        return f"({quantifier} {y}: {guard} {link} {part(0, y)})"
    return f"{at} in P_{name}"


def propositions(formula: Formula) -> Iterator[str]:
    if not formula.parts and formula.name not in "&|":
        yield formula.name
    for part in formula.parts:
        yield from propositions(part)


def encoding(formula: Formula) -> str:
    names = ", ".join(f"P_{name}" for name in dict.fromkeys(propositions(formula)))
    return f"m2l-str;\nvar2 {names};\n0 in $ & {first_order(formula)};\n"


def gfand(count: int) -> Formula:
    """One invariant and many goals."""
    first, *goals = named("p", count)
    return every([always(first), *map(eventually, goals)])


def uright(count: int) -> Formula:
    """Untils nested to the right."""
    *earlier, formula = named("p", count)
    for hold in reversed(earlier):
        formula = hold.until(formula)
    return formula


def errand(count: int) -> Formula:
    """Places to visit in order, picking up and dropping in turn."""
    formula = Formula("done")
    for index, place in enumerate(named("at", count)):
        formula = eventually(place & strong(Formula(("drop", "pick")[index % 2]) & strong(formula)))
    return formula


def counting(bits: list[Formula], carries: list[Formula]) -> Iterator[Formula]:
    """The laws of a binary counter, but for its first carry."""
    for bit, carry, higher in zip(bits, carries, carries[1:]):
        yield strong(higher).implies(bit & strong(carry))
        yield (bit & weak(carry)).implies(weak(higher))
    for bit, carry in zip(bits, carries):
        yield strong(bit).implies(~bit.iff(strong(carry)))
        yield (~bit.iff(weak(carry))).implies(weak(bit))


def copied(source: Formula, target: Formula) -> Formula:
    """If there is a next position, `target` is there what `source` is here."""
    return strong(target).implies(source) & source.implies(weak(target))


def counter(width: int) -> Formula:
    """A counter with any first value must reach zero, if it is told to count often enough."""
    bits, carries, step = named("counter", width), named("carry", width), Formula("inc")
    start = every(map(copied, named("init", width), bits))
    laws = every([copied(step, carries[0]), *counting(bits, carries)])
    goal = strong(always(laws)) & strong(eventually(every(~bit for bit in bits)))
    return start & always((~step).implies(strong(step))).implies(goal)


def counters(width: int) -> Formula:
    """The system's counter must catch up with that of the environment, which is half as fast."""
    theirs, ours = named("env", width), named("sys", width)
    their_carries, our_carries = named("carry_env", width), named("carry_sys", width)
    their_step, our_step = Formula("inc_env"), Formula("inc_sys")
    start = every([*map(copied, named("init", width), theirs), *(~bit for bit in ours), ~our_step])
    pairs = zip(counting(theirs, their_carries), counting(ours, our_carries))
    laws = every([copied(their_step, their_carries[0]), our_carries[0].iff(our_step), *itertools.chain(*pairs)])
    goal = strong(always(laws)) & strong(eventually(every(map(Formula.iff, theirs, ours))))
    return start & always(their_step.implies(~strong(their_step))).implies(goal)


def nim(heaps: int, tokens: int) -> Formula:
    """The system wins a game of Nim, if the environment keeps to the rules."""
    sizes = [named(f"heap{heap}_", tokens + 1) for heap in range(heaps)]
    turn = {player: Formula(f"turn_{player}") for player in ("env", "sys")}
    select = {player: named(f"select_{player}", heaps) for player in turn}
    leave = {player: named(f"change_{player}", tokens) for player in turn}
    playing = some(~size[0] for size in sizes)

    def rules(player: str) -> Iterator[Formula]:
        yield turn[player].implies(some(select[player]))
        yield from at_most_one(select[player]) + at_most_one(leave[player])
        for heap, chosen in zip(sizes, select[player]):
            for count, size in enumerate(heap):
                yield every([playing, size, strong(chosen)]).implies(some(map(strong, leave[player][:count])))

    board = [turn["sys"].iff(~turn["env"]), strong(turn["sys"]).implies(turn["env"])]
    board += [strong(turn["env"]).implies(turn["sys"]), *itertools.chain(*map(at_most_one, sizes))]
    for player, moves in turn.items():
        for heap, chosen in zip(sizes, select[player]):
            board += [every([moves, chosen, left]).implies(size) for left, size in zip(leave[player], heap)]
            board += [every([strong(moves), strong(~chosen), size]).implies(strong(size)) for size in heap]
    start = [turn["sys"], ~turn["env"], *((~chosen).implies(heap[-1]) for chosen, heap in zip(select["sys"], sizes))]
    start += [chosen.implies(some(leave["sys"])) for chosen in select["sys"]]
    win = playing.until(turn["env"] & every(size[0] for size in sizes))
    return every(start) & always(every(rules("env"))).implies(always(every([*rules("sys"), *board])) & win)


def arbiter(requests: list[Formula], grants: list[Formula]) -> Formula:
    """Only a request is granted, one at a time, and each in the end."""
    later = [strong(grant) for grant in grants]
    fair = [always(eventually(asks)).implies(always(eventually(gets))) for asks, gets in zip(requests, later)]
    return every([*map(always, map(Formula.implies, later, requests)), always(every(at_most_one(later))), *fair])


def pattern(dice: random.Random, pool: list[Formula]) -> Formula:
    """One of the patterns that small specifications of controllers are made of."""
    a, b, c, d, e, f = dice.sample(pool, 6)
    answered = always(a.implies(strong(b) | strong(b, 2)))
    served = always(c.implies(some(strong(d | a, steps) for steps in range(4))))
    return dice.choice([
        always(a.implies(every(strong(b, steps) for steps in (1, 2, 3)))),
        some([always(~a), always(b.implies(eventually(c))), always(d.implies(eventually(a)))]),
        answered.implies(every([always(a.implies(strong((~d).until(b)))), always(d.implies(strong(~d))), served])),
        always(eventually(a)).implies(always(eventually(b))),
        arbiter([a, b, c], [d, e, f]),
    ])


def conjunction(count: int, seed: int) -> Formula:
    """Random patterns, which share a proposition now and then."""
    dice = random.Random(seed)
    return every(pattern(dice, named("p", 6 * count)) for _ in range(count))


def equation(count: int, digits: int) -> str:
    """A linear equation with random coefficients, on numbers written in binary."""
    dice = random.Random(count * 100 + digits)
    lines = [
        "pred xor(var0 a, b) = ~(a <=> b);",
        "pred plus(var2 A, B, S) = ex2 C: 0 notin C & all1 t:",
        "  (t + 1 in C <=> t in A & t in B | t in C & (t in A | t in B))",
        "  & (t in S <=> xor(xor(t in A, t in B), t in C));",
        f"var2 {', '.join(f'X{index}' for index in range(count))}, Y;",
    ]
    # Horner's rule: double the sum, then add each unknown whose coefficient has this bit.
    coefficients = [dice.getrandbits(digits) | 1 for _ in range(count)]
    formula, step = "empty(S0)", 0
    for bit in reversed(range(digits)):
        addends = [f"X{index}" for index, each in enumerate(coefficients) if each >> bit & 1]
        for addend in [f"S{step}", *addends]:
            formula = f"(ex2 S{step}: {formula} & plus(S{step}, {addend}, S{step + 1}))"
            step += 1
    return "\n".join([*lines, f"ex2 S{step}: {formula} & Y = S{step};\n"])


def multiplier(width: int) -> str:
    """The circuit that multiplies two numbers, row by row, with a bound variable for each wire."""
    formula = " & ".join(f"~s0_{column}" for column in range(width))
    for row in range(width):
        gates = [f"~k{row}", *(f"(s{row + 1}_{column} <=> s{row}_{column})" for column in range(row))]
        for column in range(row, width):
            old, new, carry = f"s{row}_{column}", f"(a{row} & b{column - row})", f"k{column}"
            gates.append(f"(s{row + 1}_{column} <=> (({old} <=> {new}) <=> {carry}))")
            gates.append(f"(k{column + 1} <=> ({old} & {new} | {carry} & ({old} | {new})))")
        sums = ", ".join(f"s{row}_{column}" for column in range(width))
        carries = ", ".join(f"k{column}" for column in range(row, width + 1))
        formula = f"(ex0 {sums}: {formula} & (ex0 {carries}: {' & '.join(gates)}))"
    free = ", ".join(f"a{index}, b{index}, s{width}_{index}" for index in range(width))
    return f"var0 {free};\n{formula};\n"


def marked_nim(heaps: int, tokens: int) -> str:
    """Nim with a free position, which keeps the file from being temporal."""
    return f"{encoding(nim(heaps, tokens))}var1 p;\np = 0;\n"


TEMPORAL: dict[str, Callable[..., Formula]] = {
    "gfand": gfand,
    "uright": uright,
    "errand": errand,
    "counter": counter,
    "counters": counters,
    "nim": nim,
    "arbiter": lambda count: arbiter(named("request", count), named("grant", count)),
    "random": conjunction,
}
OTHERS: dict[str, Callable[..., str]] = {"equation": equation, "multiplier": multiplier, "marked-nim": marked_nim}


def write(folder: Path, member: str) -> Path:
    """Writes the files of a member such as `nim:4:3`, and gives the path of the MONA file."""
    family, *sizes = member.split(":")
    path = folder / f"{'_'.join([family, *sizes])}.mona"
    if family in OTHERS:
        path.write_text(OTHERS[family](*map(int, sizes)))
    else:
        formula = TEMPORAL[family](*map(int, sizes))
        path.write_text(encoding(formula))
        path.with_suffix(".ltlf").write_text(ltlf(formula) + "\n")
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("members", nargs="+", help=f"FAMILY:SIZE..., of {', '.join([*TEMPORAL, *OTHERS])}")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for member in arguments.members:
        write(arguments.folder, member)


if __name__ == "__main__":
    main()
