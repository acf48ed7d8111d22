"""Writes .npy files with NumPy into a folder, and checks the ones that tensorshift wrote there."""

import io
import sys
import zipfile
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


class Pipe(io.RawIOBase):
    """A stream that cannot seek, so that each size follows its data."""

    def __init__(self) -> None:
        self.written = bytearray()

    def write(self, data: bytes) -> int:
        self.written += data
        return len(data)


def write_archives(folder: Path) -> None:
    arrays = {"arr_0": np.float64(7), "größe": np.asfortranarray(sample("c8")), "objects": np.array([None])}
    for code, wide in [("i1", "i2"), ("u1", "u2"), ("<f2", "f4"), (">f2", "f4")]:
        # Every value of the dtype, and more elements than are widened at once.
        bits = np.arange(257 * 256).astype("u2" if "f" in code else "u1")
        arrays[code] = bits.view(code).reshape(257, 256).T
        arrays[f"wide {code}"] = arrays[code].astype(wide)
    np.savez(folder / "stored.npz", **arrays)
    np.savez_compressed(folder / "deflated.npz", **arrays)
    pipe = Pipe()
    np.savez_compressed(pipe, **arrays)
    (folder / "streamed.npz").write_bytes(pipe.written)
    with zipfile.ZipFile(folder / "bzip2.npz", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("arr_0.npy", "")
    # The records of an archive of more than 2 GiB.
    zipfile.ZIP64_LIMIT = 1
    np.savez_compressed(folder / "zip64.npz", **arrays)


def main(action: str, folder: Path) -> None:
    if action == "archive":
        write_archives(folder)
        return
    if action == "check":
        assert np.array_equal(np.load(folder / "one.npz")["arr_0"], sample("i8"))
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
        np.save(folder / "strings.npy", np.array(["a"]))
        np.save(folder / "records.npy", np.zeros(2, [("x", "f8")]))
        np.save(folder / "objects.npy", np.array([None]))


main(sys.argv[1], Path(sys.argv[2]))
