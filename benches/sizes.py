"""Finds which sizes of each puzzle mscp proves within a time limit, on one thread.

Sizes rise until an instance is not proved. Each is tried with the seeds from 1.
"""

import argparse
import json
import random
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hitman import formula

SIZES = {
    "sudoku": (6, 8, 9, 10, 12),
    "latin": (6, 7, 8, 9),
    "slitherlink": (7, 8, 9, 10, 11, 12, 14),
    "slitherlink-edges": (7, 9, 11, 13, 15, 18),
    "kakuro": (9, 12, 14, 16, 18, 20, 24),
    "3-sat": (60, 120, 200, 300, 400, 600),
}
CLAUSES_PER_VARIABLE = 3.0


def pose(mscp: str, family: str, size: int, seed: int, folder: Path) -> list[str]:
    """Writes an instance, and returns the arguments that solve it."""
    if family == "3-sat":
        return formula(
            folder, size, CLAUSES_PER_VARIABLE, random.Random(seed)
        ).arguments
    if family in ("sudoku", "latin"):
        shape = [f"--size={size}", *(["--boxes=none"] if family == "latin" else [])]
        generate, solve = ["generate", *shape], ["solve", *shape]
    else:
        command, _, clues = family.partition("-")
        generate = [command, f"--generate={size}x{size}"]
        solve = [command, *([f"--clues={clues}"] if clues else [])]
    path = folder / "puzzle.txt"
    path.write_bytes(subprocess.check_output([mscp, *generate, f"--seed={seed}"]))
    return [*solve, str(path)]


def describe(report: dict[str, Any]) -> str:
    if report["status"] == "stopped":
        return f"stopped at {report['lower_bound']} to {report['clues']}"
    return f"{report['clues']} in {report['seconds']:.2f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--mscp", default="target/release/mscp", help="the program to time"
    )
    parser.add_argument("--family", choices=SIZES, action="append", help="default: all")
    parser.add_argument("--seeds", type=int, default=3, help="instances of each size")
    parser.add_argument(
        "--limit", type=float, default=60, help="seconds for each instance"
    )
    args = parser.parse_args()
    flags = ["--json", "--threads=1", f"--time-limit={args.limit}"]

    with tempfile.TemporaryDirectory() as folder:
        for family in args.family or SIZES:
            cases = (
                (size, seed + 1) for size in SIZES[family] for seed in range(args.seeds)
            )
            for size, seed in cases:
                command = [
                    args.mscp,
                    *pose(args.mscp, family, size, seed, Path(folder)),
                    *flags,
                ]
                report = json.loads(
                    subprocess.run(command, capture_output=True, check=False).stdout
                )
                print(f"{family} {size}, seed {seed}: {describe(report)}", flush=True)
                if report["status"] == "stopped":
                    break


if __name__ == "__main__":
    main()
