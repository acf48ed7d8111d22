"""Saves what real Cytnx gives for each expression, after loading the files that it is told of.

Reads {"folder", "inputs", "cases"} from stdin. Input `x` is the file x.cytnx, and case n goes to n.cytnx.
"""

import importlib.util  # noqa: F401  (cytnx uses it without importing it)
import json
import sys
from pathlib import Path

import cytnx


def main() -> None:
    job = json.load(sys.stdin)
    folder = Path(job["folder"])
    for number, expression in enumerate(job["cases"]):
        names = {name: cytnx.UniTensor.Load(str(folder / f"{name}.cytnx")) for name in job["inputs"]}
        result = eval(expression, {**vars(cytnx), **names, "after": lambda _, changed: changed})
        result.Save(str(folder / f"{number}.cytnx"))


if __name__ == "__main__":
    main()
