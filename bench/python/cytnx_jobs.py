"""The cases in Cytnx, through its Python package."""

import operator
from collections.abc import Callable
from functools import partial

import cytnx
import numpy as np
from cytnx import Tensor, UniTensor, linalg
from cytnx_dmrg import dmrg
from jobs import Job, add_repeatedly, fill_constant, on_operands, rebuilt, set_each, with_size

VERSION = f"Cytnx {cytnx.__version__}"

load = cytnx.from_numpy


def save(result: Tensor | UniTensor | list[Tensor] | float, path: str) -> list[int]:
    """A UniTensor is saved as its blocks, which are of one shape, in the order of their sectors."""
    if isinstance(result, list):
        result = load(rebuilt(*(factor.numpy() for factor in result)))
    if isinstance(result, float):
        result = load(np.array([result]))
    if isinstance(result, UniTensor):
        order = sorted(range(result.Nblocks()), key=result.get_qindices)
        blocks = np.stack([result.get_block(index).numpy() for index in order])
        blocks.tofile(path)
        return list(blocks.shape)
    # Not through numpy(), which leaks its copy in 1.1.1, and so would change the heap between rounds.
    result.contiguous().Tofile(path)
    return result.shape() or [1]


def append(count: int) -> Tensor:
    storage = cytnx.Storage(0)
    for i in range(count):
        storage.append(i + 0.5)
    return Tensor.from_storage(storage)


def block_contraction(operands: list[Tensor], n: int) -> Callable[[], UniTensor]:
    sectors = len(operands) // 2
    charges = [[charge] for charge in range(sectors)]
    bonds = [
        cytnx.Bond(way, charges, [n] * sectors, [cytnx.Symmetry.U1()]) for way in (cytnx.BD_IN, cytnx.BD_OUT)
    ]
    a, b = UniTensor(bonds, ["i", "k"]), UniTensor(bonds, ["k", "j"])
    for q in range(sectors):
        a.put_block(operands[q], [q, q])
        b.put_block(operands[sectors + q], [q, q])
    return partial(a.contract, b)


add = on_operands(operator.add)
transpose = on_operands(lambda a: a.permute(1, 0).contiguous())
matmul = on_operands(linalg.Matmul)

JOBS: dict[str, Job] = {
    "fill": with_size(lambda n: set_each(cytnx.zeros([n, n]), n)),
    "add": add,
    "add-in-place": on_operands(operator.iadd),
    "add-permuted": on_operands(lambda a, b: a + b.permute(1, 0)),
    "transpose": transpose,
    "permute4": on_operands(lambda a: a.permute(3, 1, 0, 2).contiguous()),
    "slice": on_operands(lambda a: a[::2, ::2]),
    "astype": on_operands(lambda a: a.astype(cytnx.Type.Float)),
    "fill-constant": fill_constant,
    "sum": on_operands(linalg.Sum),
    "append": with_size(append),
    "matmul": matmul,
    "add-complex": add,
    "add-int64": add,
    "transpose-complex": transpose,
    "transpose-int64": transpose,
    "matmul-complex": matmul,
    "small": with_size(add_repeatedly),
    "block-contract": block_contraction,
    "svd": on_operands(linalg.Svd),
    "dmrg-dense": with_size(partial(dmrg, False)),
    "dmrg-u1": with_size(partial(dmrg, True)),
}
