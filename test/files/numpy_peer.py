"""Writes .npy files with NumPy into a folder, and checks the ones that tensorshift wrote there."""

import sys
from pathlib import Path

import numpy as np

CODES = ["c16", "c8", "f8", "f4", "i8", "u8", "i4", "u4", "i2", "u2", "b1"]


def sample(code: str) -> np.ndarray:
    """The same 24 values as `sample` in npy.test.ts."""
    index = np.arange(24)
    if code == "b1":
        values = index % 3 == 0
    elif code[0] == "c":
        values = index / 10 - 1j * index
    elif code[0] == "f":
        values = np.concatenate([[-0.0, np.inf, np.nan], index[3:] / 10])
    else:
        limits = np.iinfo(code)
        values = np.array([limits.min, limits.max, *range(2, 24)], dtype=code)
    return values.astype(code).reshape(2, 3, 4)


def main(action: str, folder: Path) -> None:
    for code in CODES:
        for byte_order, mark in [("little", "<"), ("big", ">")]:
            for order in "CF":
                array = sample(code).astype(mark + code, order=order)
                path = folder / f"{code}-{byte_order}-{order}.npy"
                if action == "write":
                    np.save(path, array)
                    continue
                loaded = np.load(path)
                assert loaded.dtype == array.dtype and loaded.shape == array.shape, path
                assert loaded.flags[order] and loaded.tobytes() == array.tobytes(), path
    if action == "write":
        for major in (2, 3):
            with open(folder / f"version-{major}.npy", "wb") as file:
                np.lib.format.write_array(file, np.array([1.5, 2.5]), version=(major, 0))
        np.save(folder / "scalar.npy", np.float64(7))
        np.save(folder / "empty.npy", np.zeros((2, 0)))
        np.save(folder / "bytes.npy", np.zeros(2, "u1"))
        np.save(folder / "records.npy", np.zeros(2, [("x", "f8")]))
        np.save(folder / "objects.npy", np.array([None]))


main(sys.argv[1], Path(sys.argv[2]))
