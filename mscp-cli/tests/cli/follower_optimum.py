"""Solves the follower's part of an exported model with HiGHS, and prints each optimum.

Usage: follower_optimum.py PREFIX CLUES...

Each CLUES is a space-separated list of the leader's variables that are 1; the others are fixed to
0. What belongs to the follower is taken from the auxiliary file alone, in either of its forms. The
first line printed holds the numbers of columns, follower columns, follower rows and other rows.
"""

import sys
from pathlib import Path

import highspy


def read_model(prefix: str) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(f"{prefix}.mps") == highspy.HighsStatus.kOk
    return highs


def read_index_form(lines: list[str]) -> tuple[dict[int, float], list[int]]:
    def values(key: str) -> list[int]:
        return [int(line.split()[1]) for line in lines if line.split()[0] == key]

    costs = dict(zip(values("LC"), map(float, values("LO")), strict=True))
    assert (values("N"), values("M"), values("OS")) == (
        [len(costs)],
        [len(values("LR"))],
        [1],
    )
    return costs, values("LR")


def read_name_form(lines: list[str], prefix: str) -> tuple[dict[int, float], list[int]]:
    def section(name: str) -> list[str]:
        return lines[lines.index(f"@{name}BEGIN") + 1 : lines.index(f"@{name}END")]

    def after(key: str) -> str:
        return lines[lines.index(key) + 1]

    model = read_model(prefix).getLp()
    columns, rows = list(model.col_names_), list(model.row_names_)
    costs = {
        columns.index(name): float(cost)
        for name, cost in map(str.split, section("VARS"))
    }
    assert (int(after("@NUMVARS")), int(after("@NUMCONSTRS"))) == (
        len(costs),
        len(section("CONSTRS")),
    )
    assert after("@MPS") == f"{Path(prefix).name}.mps"
    return costs, [rows.index(name) for name in section("CONSTRS")]


def follower_optimum(
    prefix: str, costs: dict[int, float], rows: list[int], clues: set[str]
) -> int:
    highs = read_model(prefix)
    model = highs.getLp()
    assert clues <= set(model.col_names_)
    for column, (name, cost) in enumerate(
        zip(model.col_names_, model.col_cost_, strict=True)
    ):
        assert cost == (column not in costs), (
            "the leader minimises the sum of its own variables"
        )
        highs.changeColCost(column, costs.get(column, 0.0))
        if column not in costs:
            highs.changeColBounds(column, float(name in clues), float(name in clues))
    for row in set(range(model.num_row_)).difference(rows):
        highs.changeRowBounds(row, -highspy.kHighsInf, highspy.kHighsInf)
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(highs.getObjectiveValue())


def main() -> None:
    prefix = sys.argv[1]
    lines = Path(f"{prefix}.aux").read_text().splitlines()
    by_name = lines[0].startswith("@")
    costs, rows = read_name_form(lines, prefix) if by_name else read_index_form(lines)
    model = read_model(prefix).getLp()
    assert set(model.integrality_) == {highspy.HighsVarType.kInteger}
    assert min(model.col_lower_) >= 0 and max(model.col_upper_) <= 1
    print(model.num_col_, len(costs), len(rows), model.num_row_ - len(rows))
    for clues in sys.argv[2:]:
        print(follower_optimum(prefix, costs, rows, set(clues.split())))


if __name__ == "__main__":
    main()
