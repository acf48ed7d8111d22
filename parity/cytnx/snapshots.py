"""The state of a variable, read without changing it."""

import itertools
import math
from typing import Any

import cytnx
from values import NAME_OF, encode, typed_result, value_of

Snapshot = dict[str, Any]

BOND_TYPES = {"IN": cytnx.BD_IN, "OUT": cytnx.BD_OUT, "REG": cytnx.BD_REG}


def elements(storage: cytnx.Storage) -> list[Any]:
    dtype = NAME_OF[storage.dtype()]
    return [encode(dtype, value) for value in storage.pylist()]


def of_storage(storage: cytnx.Storage) -> Snapshot:
    dtype = NAME_OF[storage.dtype()]
    capacity = {"capacity": storage.capacity()} if hasattr(storage, "capacity") else {}
    return {"kind": "Storage", "dtype": dtype, **capacity, "values": elements(storage)}


def of_tensor(tensor: cytnx.Tensor) -> Snapshot:
    facts = {"kind": "Tensor", "dtype": NAME_OF[tensor.dtype()], "contiguous": tensor.is_contiguous()}
    shape = tensor.shape()
    if math.prod(shape) != tensor.storage().size():
        return {**facts, "broken": True}
    if tensor.is_contiguous():
        return {**facts, "shape": shape, "values": elements(tensor.storage())}
    # One by one, or a fault of `contiguous` would be laid to the call that permuted the tensor.
    values = [encode(facts["dtype"], tensor[at].item()) for at in itertools.product(*map(range, shape))]
    return {**facts, "shape": shape, "values": values}


def of_scalar(scalar: "cytnx.Scalar") -> Snapshot:
    return {"kind": "Scalar", **typed_result(scalar.dtype(), value_of(scalar))}


def of_bond(bond: cytnx.Bond) -> Snapshot:
    facts = {
        "type": next(name for name, kind in BOND_TYPES.items() if kind == bond.type()),
        "dim": bond.dim(),
    }
    if bond.Nsym() == 0:
        return facts
    syms = [symmetry.stype_str() for symmetry in bond.syms()]
    return {**facts, "qnums": bond.qnums(), "degs": bond.getDegeneracies(), "syms": syms}


def of_block(unitensor: cytnx.UniTensor, index: int) -> Snapshot:
    block = {"tensor": of_tensor(unitensor.get_block_(index))}
    return {"qindices": unitensor.get_qindices(index), **block} if unitensor.is_blockform() else block


def of_unitensor(unitensor: cytnx.UniTensor) -> Snapshot:
    return {
        "kind": "UniTensor",
        "labels": unitensor.labels(),
        "rowrank": unitensor.rowrank(),
        "bonds": [of_bond(bond) for bond in unitensor.bonds()],
        "blocks": [of_block(unitensor, index) for index in range(unitensor.Nblocks())],
    }


SNAPSHOTTERS = {"Storage": of_storage, "Tensor": of_tensor, "Scalar": of_scalar, "UniTensor": of_unitensor}


def snapshot_of(variable: object) -> Snapshot:
    return SNAPSHOTTERS[type(variable).__name__](variable)
