"""Times mscp beside an implicit hitting-set loop on PySAT's Hitman, and compares their optima.

Both run on one thread. The peer is given minimal unavoidable sets, as mscp's own followers give,
and is timed without Python's start-up; mscp is timed as a whole process. A run of the peer that
reaches the cap counts as the cap, so the ratio is then a lower bound.
"""

import argparse
import itertools
import json
import multiprocessing
import random
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pysat.examples.hitman import Hitman
from pysat.solvers import Solver

SIDE = 6
SAT_VARIABLES = 60
# From many solutions to few: the threshold of satisfiability is near 4.26.
CLAUSES_PER_VARIABLE = (2.0, 3.0, 4.0, 4.26)


@dataclass
class Instance:
    """One problem, as a formula for the peer and as a command for mscp."""

    clauses: list[list[int]]
    clues: list[int]
    arguments: list[str]


def hitman_optimum(instance: Instance) -> tuple[int, float]:
    """The fewest clues, and the seconds it took to prove it."""
    start = time.perf_counter()
    clues = instance.clues
    clauses = [*instance.clauses, [-clue for clue in clues]]
    with (
        Solver(name="glucose4", bootstrap_with=clauses) as oracle,
        Hitman(htype="sorted") as hitman,
    ):
        while oracle.solve(assumptions=(chosen := hitman.get())):
            kept = set(oracle.get_model()).intersection(clues)
            for clue in clues:
                if clue not in kept and oracle.solve(assumptions=[*kept, clue]):
                    kept = set(oracle.get_model()).intersection(clues)
            hitman.hit([clue for clue in clues if clue not in kept])
    return len(chosen), time.perf_counter() - start


def grids(mscp: str, boxes: str, count: int, seed: int) -> Iterator[Instance]:
    """Random 6x6 Sudoku grids or Latin squares."""
    cells = range(SIDE * SIDE)
    units = [[c for c in cells if c // SIDE == i] for i in range(SIDE)]
    units += [[c for c in cells if c % SIDE == i] for i in range(SIDE)]
    if boxes != "none":
        units += [
            [c for c in cells if c // 12 * 2 + c % SIDE // 3 == i] for i in range(SIDE)
        ]
    digits = range(1, SIDE + 1)
    groups = [[cell * SIDE + digit for digit in digits] for cell in cells]
    groups += [
        [cell * SIDE + digit for cell in unit] for unit in units for digit in digits
    ]
    pairs = [[-a, -b] for group in groups for a, b in itertools.combinations(group, 2)]

    command = [mscp, "generate", f"--size={SIDE}", f"--boxes={boxes}"]
    listing = subprocess.check_output(
        [*command, f"--count={count}", f"--seed={seed}"], text=True
    )
    for grid in listing.split():
        clues = [cell * SIDE + int(digit) for cell, digit in enumerate(grid)]
        yield Instance(groups + pairs, clues, ["solve", grid, f"--boxes={boxes}"])


def formula(folder: Path, variables: int, ratio: float, rng: random.Random) -> Instance:
    """A satisfiable random 3-SAT formula, with the first solution that a solver finds."""
    solution = None
    while solution is None or len(solution) < variables:
        clauses = [
            [rng.choice((-v, v)) for v in rng.sample(range(1, variables + 1), 3)]
            for _ in range(round(ratio * variables))
        ]
        with Solver(name="glucose4", bootstrap_with=clauses) as solver:
            solution = solver.get_model() if solver.solve() else None
    cnf, values = folder / "3sat.cnf", folder / "3sat.sol"
    body = "".join(f"{a} {b} {c} 0\n" for a, b, c in clauses)
    cnf.write_text(f"p cnf {variables} {len(clauses)}\n{body}")
    values.write_text(f"v {' '.join(map(str, solution))} 0\n")
    return Instance(clauses, solution, ["fcp", str(cnf), f"--solution={values}"])


def formulas(folder: Path, count: int, seed: int) -> Iterator[Instance]:
    """Formulas of each density in turn. Each replaces the files of the one before."""
    rng = random.Random(seed)
    for ratio in itertools.islice(itertools.cycle(CLAUSES_PER_VARIABLE), count):
        yield formula(folder, SAT_VARIABLES, ratio, rng)


def compare(mscp: str, instance: Instance, cap: float) -> tuple[float, float]:
    """The seconds of mscp and of the peer."""
    start = time.perf_counter()
    report = json.loads(
        subprocess.check_output([mscp, *instance.arguments, "--threads=1", "--json"])
    )
    ours = time.perf_counter() - start
    with multiprocessing.Pool(1) as pool:
        try:
            optimum, theirs = pool.apply_async(hitman_optimum, [instance]).get(cap)
        except multiprocessing.TimeoutError:
            optimum, theirs = report["clues"], cap
    if (report["status"], report["clues"]) != ("optimal", optimum):
        raise SystemExit(
            f"{instance.arguments}: Hitman finds {optimum}, but mscp says {report}"
        )
    return ours, theirs


def print_row(name: str, times: list[tuple[float, float]], cap: float) -> None:
    ours, theirs = (sum(column) for column in zip(*times, strict=True))
    capped = sum(peer >= cap for _, peer in times)
    print(
        f"| {name} | {len(times)} | {ours:.3f} | {theirs:.3f} | {capped} | {theirs / ours:.1f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--mscp", default="target/release/mscp", help="the program to time"
    )
    parser.add_argument("--count", type=int, default=8, help="instances of each family")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--cap", type=float, default=20, help="seconds for each run of the peer"
    )
    args = parser.parse_args()

    print("| family | instances | mscp, s | Hitman, s | at the cap | ratio |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    total = []
    with tempfile.TemporaryDirectory() as folder:
        families = {
            "6x6 Sudoku": grids(args.mscp, "2x3", args.count, args.seed),
            "Latin squares of order 6": grids(args.mscp, "none", args.count, args.seed),
            "3-SAT, 60 variables": formulas(Path(folder), args.count, args.seed),
        }
        for name, instances in families.items():
            times = [compare(args.mscp, instance, args.cap) for instance in instances]
            print_row(name, times, args.cap)
            total += times
    print_row("all", total, args.cap)


if __name__ == "__main__":
    main()
