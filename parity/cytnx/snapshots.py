"""The state of a variable, read without changing it."""

import math
from typing import Any

import cytnx
from helpers import bond_facts, value_of, values
from values import NAME_OF, listed, typed_result

Snapshot = dict[str, Any]


def of_storage(storage: cytnx.Storage) -> Snapshot:
    dtype = NAME_OF[storage.dtype()]
    capacity = {"capacity": storage.capacity()} if hasattr(storage, "capacity") else {}
    return {"kind": "Storage", "dtype": dtype, **capacity, "values": listed(dtype, values(storage))}


def of_tensor(tensor: cytnx.Tensor) -> Snapshot:
    if tensor.dtype() not in NAME_OF:
        raise ValueError("a tensor has no dtype and no elements")
    dtype, shape = NAME_OF[tensor.dtype()], tensor.shape()
    facts = {"kind": "Tensor", "dtype": dtype, "contiguous": tensor.is_contiguous()}
    if math.prod(shape) != tensor.storage().size():
        return {**facts, "broken": True}
    return {**facts, "shape": shape, "values": listed(dtype, values(tensor))}


def of_scalar(scalar: "cytnx.Scalar") -> Snapshot:
    return {"kind": "Scalar", **typed_result(scalar.dtype(), value_of(scalar))}


def of_block(unitensor: cytnx.UniTensor, index: int) -> Snapshot:
    block = {"tensor": of_tensor(unitensor.get_block_(index))}
    return {"qindices": unitensor.get_qindices(index), **block} if unitensor.is_blockform() else block


def of_unitensor(unitensor: cytnx.UniTensor) -> Snapshot:
    return {
        "kind": "UniTensor",
        "labels": unitensor.labels(),
        "rowrank": unitensor.rowrank(),
        "bonds": [bond_facts(bond) for bond in unitensor.bonds()],
        "blocks": [of_block(unitensor, index) for index in range(unitensor.Nblocks())],
        **({"diagonal": True} if unitensor.is_diag() else {}),
    }


SNAPSHOTTERS = {"Storage": of_storage, "Tensor": of_tensor, "Scalar": of_scalar, "UniTensor": of_unitensor}


def snapshot_of(variable: object) -> Snapshot:
    return SNAPSHOTTERS[type(variable).__name__](variable)
