"""What a program may use. The subject runs on these, and a saved failure copies those that it needs."""

import contextlib
import ctypes
import gc
import io
import itertools
import json
import os
import tempfile
from collections.abc import Callable, Iterator
from math import copysign, inf, nan  # noqa: F401
from pathlib import Path

import cytnx
import numpy
from cytnx import Bond, Storage, Symmetry, Tensor, Type, UniTensor, linalg  # noqa: F401

NUMPY_TYPES = {
    int(Type.ComplexDouble): numpy.complex128,
    int(Type.ComplexFloat): numpy.complex64,
    int(Type.Double): numpy.float64,
    int(Type.Float): numpy.float32,
    int(Type.Int64): numpy.int64,
    int(Type.Uint64): numpy.uint64,
    int(Type.Int32): numpy.int32,
    int(Type.Uint32): numpy.uint32,
    int(Type.Int16): numpy.int16,
    int(Type.Uint16): numpy.uint16,
    int(Type.Bool): numpy.bool_,
}


def filled(memory: Storage, elements: list) -> Storage:
    if len(elements) != memory.size():
        raise ValueError("the values do not fit the shape.")
    for index, element in enumerate(elements):
        memory[index] = element
    return memory


def storage(dtype: Type, elements: list) -> Storage:
    return filled(Storage(len(elements), dtype), elements)


def tensor(dtype: Type, shape: list[int], elements: list) -> Tensor:
    made = Tensor(shape, dtype)
    filled(made.storage(), elements)
    return made


def large_tensor(elements: numpy.ndarray) -> Tensor:
    # Release 1.1.1 takes no array of 16-bit integers.
    narrow = {"int16": Type.Int16, "uint16": Type.Uint16}.get(elements.dtype.name)
    made = cytnx.from_numpy(elements if narrow is None else elements.astype("int32"))
    return made if narrow is None else made.astype(narrow)


def scattered(
    dtype: str, count: int, seed: int, span: int, first: float, step: float, but: dict | None = None
) -> numpy.ndarray:
    """Values `first + step * k`, with k scattered from 0 up to `span`, but for those at some indices."""
    k = 997 * (numpy.arange(count, dtype="int64") + seed) ** 2 % 1_000_003 % span
    ladder = numpy.array([first + step * rung for rung in range(span)] if dtype != "bool" else [], dtype)
    elements = k == 0 if dtype == "bool" else ladder[k]
    if dtype.startswith("complex"):
        elements.imag = ladder.real[(5 * k + 1) % span]
    for index, element in (but or {}).items():
        elements[index] = element
    return elements


def number(dtype: Type, value: complex) -> object:
    """A number that keeps its dtype: a Scalar where the build has one, and otherwise a NumPy scalar."""
    if hasattr(cytnx, "Scalar"):
        return cytnx.Scalar(value).astype(dtype)
    return NUMPY_TYPES[int(dtype)](value)


def loaded(load: Callable, contents: bytes, *arguments: object) -> object:
    with tempfile.NamedTemporaryFile() as file:
        file.write(contents)
        file.flush()
        return load(file.name, *arguments)


def saved(save: Callable, name: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        save(os.path.join(folder, name))
        return Path(folder, name).read_bytes()


def printed(x: object) -> str:
    """`repr` prints the text from C++, with a newline of its own, and returns nothing."""
    with tempfile.TemporaryFile(buffering=0) as file:
        original = os.dup(1)
        os.dup2(file.fileno(), 1)
        try:
            with contextlib.redirect_stdout(io.TextIOWrapper(file, write_through=True)) as wrapper:
                returned = repr(x)
                ctypes.CDLL(None).fflush(None)
        finally:
            os.dup2(original, 1)
            os.close(original)
        file.seek(0)
        return returned or wrapper.read().removesuffix("\n")


def values(x: Tensor | Storage) -> list:
    """In logical order. Neither numpy() nor contiguous() is used, since either may be the call at fault."""
    if isinstance(x, Storage):
        return x.pylist()
    if x.is_contiguous():
        return x.storage().pylist()
    if x.storage().size() <= 256:
        return [x[at].item() for at in itertools.product(*map(range, x.shape()))]
    # One by one would be slow, so a mark in a copy shows how far apart each axis lies in memory.
    copy = x.clone()
    elements, places = copy.storage().pylist(), numpy.zeros(1, "int64")
    for axis, length in enumerate(x.shape()):
        copy.storage().set_zeros()
        copy[tuple(int(other == axis and length > 1) for other in range(x.rank()))] = 1
        places = numpy.add.outer(places, copy.storage().pylist().index(1) * numpy.arange(length)).ravel()
    return [elements[place] for place in places.tolist()]


def stored(x: Tensor | UniTensor) -> list:
    """The elements block by block. Those of a diagonal come in its own order."""
    if isinstance(x, Tensor):
        return values(x)
    order = sorted(range(x.Nblocks()), key=x.get_qindices) if x.is_blockform() else [0]
    return [element for block in order for element in values(x.get_block_(block))]


def matrix(x: Tensor | UniTensor, rowrank: int) -> numpy.ndarray:
    """The first `rowrank` axes are the rows. What a symmetry forbids is zero."""
    whole = numpy.zeros(x.shape(), complex if x.dtype() <= int(Type.ComplexFloat) else float)
    if isinstance(x, UniTensor) and x.is_diag() and x.rank() == 2:
        numpy.fill_diagonal(whole, stored(x))
    elif isinstance(x, Tensor) or not x.is_blockform():
        whole.flat = stored(x)
    else:
        starts = [numpy.cumsum([0, *bond.getDegeneracies()]) for bond in x.bonds()]
        for block in range(x.Nblocks()):
            place = tuple(slice(*at[q : q + 2]) for at, q in zip(starts, x.get_qindices(block), strict=True))
            whole[place] = numpy.reshape(values(x.get_block_(block)), whole[place].shape)
    return whole.reshape(numpy.prod(x.shape()[:rowrank], dtype=int), -1)


def hermitian(square: numpy.ndarray) -> numpy.ndarray:
    """The Hermitian matrix that the lower triangle stands for."""
    below = numpy.tril(square, -1)
    return below + below.conj().T + numpy.diag(square.diagonal().real)


def acting(operator: Tensor | UniTensor, start: Tensor | UniTensor) -> cytnx.LinOp:
    """Multiplies the first axis of a state like `start` by the operator."""

    class Acting(cytnx.LinOp):
        def matvec(self, state: Tensor | UniTensor) -> Tensor | UniTensor:
            if isinstance(state, Tensor):
                return linalg.Dot(operator, state)
            return operator.contract(state).relabel(state.labels())

    return Acting("mv", len(stored(start)), start.dtype())


def value_of(scalar: object) -> complex:
    if scalar.dtype() <= int(Type.Float):
        return complex(scalar) if scalar.dtype() <= int(Type.ComplexFloat) else float(scalar)
    # int() of a Scalar goes through Int64.
    whole = int(scalar) % 2**64 if scalar.dtype() == int(Type.Uint64) else int(scalar)
    return bool(whole) if scalar.dtype() == int(Type.Bool) else whole


def bond_facts(bond: Bond) -> dict:
    types = {"IN": cytnx.BD_IN, "OUT": cytnx.BD_OUT, "REG": cytnx.BD_REG}
    facts = {"type": next(name for name in types if types[name] == bond.type()), "dim": bond.dim()}
    if bond.Nsym() == 0:
        return facts
    syms = [symmetry.stype_str() for symmetry in bond.syms()]
    return {**facts, "qnums": bond.qnums(), "degs": bond.getDegeneracies(), "syms": syms}


def bond_text(bond: Bond) -> str:
    return json.dumps(bond_facts(bond), separators=(",", ":"))


def locator(x: UniTensor, indices: list[int]) -> list[int]:
    """An element of a dense diagonal has one index, and one of a symmetric diagonal has two."""
    return indices[:1] * (2 if x.is_blockform() else 1) if x.is_diag() else indices


def arranged(x: UniTensor, labels: list[str]) -> UniTensor:
    """`permute` is not used, since its faults would be laid to the call that is tested."""
    if sorted(x.labels()) != sorted(labels):
        raise ValueError("the labels differ.")
    copy = x.clone()
    if x.labels() != labels:
        copy.permute_(labels)
    return copy


def unreversed(dagger: UniTensor) -> UniTensor:
    """Since 2024, Dagger has come to reverse the bonds as well. This puts them back, by their places."""
    axes, rows = list(range(dagger.rank())), dagger.rowrank()
    if axes and dagger.is_tag():
        dagger.permute_(axes[::-1], len(axes) - rows)
    elif axes:
        dagger.permute_(axes[:rows][::-1] + axes[rows:][::-1])
    return dagger


def dense(x: UniTensor) -> UniTensor:
    """`to_dense` only writes out a diagonal. It takes `convert_from` to drop a symmetry."""
    if x.is_diag():
        return x.to_dense()
    if not x.is_blockform():
        return x.clone()
    bonds = [Bond(bond.dim(), bond.type()) for bond in x.bonds()]
    return UniTensor(bonds, x.labels(), x.rowrank(), x.dtype()).convert_from(x)


def same(got: object, right: object, within: float) -> bool:
    """NaN is the same as NaN. The sign of a real zero counts where nothing was rounded."""
    if isinstance(got, list) and isinstance(right, list):
        return len(got) == len(right) and all(same(a, b, within) for a, b in zip(got, right, strict=True))
    if isinstance(got, complex) or isinstance(right, complex):
        return same([got.real + 0, got.imag + 0], [right.real + 0, right.imag + 0], within)
    if isinstance(got, float) and isinstance(right, float) and got == right == within == 0:
        return copysign(1, got) == copysign(1, right)
    return got == right or (got != got and right != right) or (within > 0 and abs(got - right) <= within)


def expect(got: object, right: object, within: float = 0) -> None:
    if not same(got, right, within):
        raise AssertionError(f"got {got!r}, but the right answer is {right!r}")


@contextlib.contextmanager
def refused() -> Iterator[None]:
    try:
        yield
    except Exception:
        return
    raise AssertionError("the call was accepted, but it should raise")


def allocation_meter() -> Callable[[], int] | None:
    """Gives the bytes that malloc has handed out. Only glibc tells."""
    libc = ctypes.CDLL(None)
    for name, field in ("mallinfo2", ctypes.c_size_t), ("mallinfo", ctypes.c_uint):
        if ask := getattr(libc, name, None):
            ask.restype = type("Info", (ctypes.Structure,), {"_fields_": [("counts", field * 10)]})
            # Those in blocks that are mapped singly, and those in the heap.
            return lambda ask=ask: sum(ask().counts[4:8:3])
    return None


def leaked_by(run: Callable[[], None], allocated: Callable[[], int], repeats: int) -> int:
    """Bytes lost on each run. A cache stops growing, so only growth in every one of five rounds counts."""
    least = inf
    for _ in range(5):
        before = allocated()
        for _ in range(repeats):
            run()
        gc.collect()
        least = min(least, (allocated() - before) // repeats)
        if least < 16:
            return 0
    return least
