"""The ``sbls`` command."""

import argparse

from ._periodogram import SparseBoxLeastSquares
from ._simulate import hd209458b


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="sbls")
    parser.add_argument("command", choices=["demo"])
    parser.parse_args(arguments)
    t, y, dy, box = hd209458b()
    results = SparseBoxLeastSquares(t, y, dy, magnitudes=True).autopower(objective="sr")
    print(f"True period:  {box.period:.5f} d")
    print(f"Found period: {results.period[results.power.argmax()]:.5f} d")
    return 0
