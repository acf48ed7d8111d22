"""The protocol's calls in Cytnx's Python API, by the kind of their target. Any other is unsupported."""

import operator
from pathlib import Path
from typing import Any, Callable

import cytnx
from arguments import Unsupported, bond, compared, element_key, key, plain, strict, typed
from cytnx import Storage, Tensor, UniTensor, linalg
from printed import take_output
from values import DTYPES, Typed, decode, typed_result

Call = Callable[..., Any]
Calls = dict[str, Call]


def methods(names: str) -> Calls:
    """The calls that Python has under the same name, with the same arguments."""
    return {name: lambda x, *args, name=name: getattr(x, name)(*args) for name in names.split()}


def filled(storage: Storage, dtype: str, values: list[Any]) -> Storage:
    if len(values) != storage.size():
        raise ValueError("the values do not fit the shape.")
    for index, value in enumerate(values):
        storage[index] = decode(dtype, value)
    return storage


def from_values(dtype: str, shape: list[int], values: list[Any]) -> Tensor:
    tensor = Tensor(shape, DTYPES[dtype])
    filled(tensor.storage(), dtype, values)
    return tensor


def file_of(contents: bytes) -> str:
    Path("in").write_bytes(contents)
    return "in"


def written(write: Callable[[str], None], name: str) -> dict[str, str]:
    Path(name).unlink(missing_ok=True)
    write(name)
    return {"hex": Path(name).read_bytes().hex()}


def printed(variable: Storage | Tensor) -> str:
    """`repr` prints the text and a newline of its own, and returns nothing."""
    returned = repr(variable)
    return returned or take_output().removesuffix("\n")


def set_in_storage(storage: Storage, index: int, number: Typed) -> None:
    try:
        storage[index] = number.value
    except RuntimeError as error:
        if "Unable to cast" in str(error):
            raise Unsupported("A Storage's brackets take only values of its own dtype.") from error
        raise


def element(tensor: Tensor, locator: list[int]) -> dict[str, Any]:
    return typed_result(tensor.dtype(), tensor[element_key(tensor, locator)].item())


def set_element(tensor: Tensor, locator: list[int], number: Typed) -> None:
    tensor[element_key(tensor, locator)] = number.value


def update_slice(update: Call) -> Call:
    def call(tensor: Tensor, accessors: list[Any], operand: object) -> None:
        tensor[key(accessors)] = update(tensor[key(accessors)], typed(operand))

    return call


def arithmetic(apply: Call) -> Call:
    return lambda x, operand: apply(x, typed(operand))


MAKERS: Calls = {
    "Storage": lambda size, dtype: Storage(size, DTYPES[dtype]),
    "Storage.from_vector": lambda dtype, values: filled(Storage(len(values), DTYPES[dtype]), dtype, values),
    "Storage.Load": lambda contents: Storage.Load(file_of(contents)),
    "Storage.Fromfile": lambda contents, dtype, count: Storage.Fromfile(
        file_of(contents), DTYPES[dtype], count
    ),
    "Tensor": lambda shape, dtype: Tensor(shape, DTYPES[dtype]),
    "Tensor.from_values": from_values,
    "Tensor.from_storage": lambda storage: Tensor.from_storage(storage),
    "Tensor.Load": lambda contents: Tensor.Load(file_of(contents)),
    "Tensor.Fromfile": lambda contents, dtype, count: Tensor.Fromfile(
        file_of(contents), DTYPES[dtype], count
    ),
    "zeros": lambda shape, dtype: cytnx.zeros(shape, DTYPES[dtype]),
    "ones": lambda shape, dtype: cytnx.ones(shape, DTYPES[dtype]),
    "eye": lambda size, dtype: cytnx.eye(size, DTYPES[dtype]),
    "arange": lambda start, end, step, dtype: cytnx.arange(start, end, step, DTYPES[dtype]),
    "Scalar": Typed.scalar,
    "UniTensor": lambda bonds, labels, rowrank, dtype: UniTensor(
        list(map(bond, bonds)), labels, rowrank, DTYPES[dtype]
    ),
    "UniTensor.from_tensor": lambda tensor, labels, rowrank: UniTensor(
        tensor, rowrank=rowrank, labels=labels
    ),
}

ANY: Calls = {"astype": lambda x, dtype: x.astype(DTYPES[dtype])}

CONTAINER: Calls = {
    **ANY,
    **methods("clone to to_ real imag"),
    "fill": lambda x, number: x.fill(number.value),
    "append": lambda x, operand: x.append(plain(operand)),
    "print": printed,
    "Tofile": lambda x: written(x.Tofile, "out"),
}

STORAGE: Calls = {
    **CONTAINER,
    **methods("set_zeros resize"),
    "at": lambda x, index: typed_result(x.dtype(), x[index]),
    "set_at": set_in_storage,
    "equals": operator.eq,
    "Save": lambda x: written(x.Save, "out.cyst"),
}

OPERATORS = {"Add": "add", "Sub": "sub", "Mul": "mul", "Div": "truediv"}

TENSOR: Calls = {
    **CONTAINER,
    **methods(
        "contiguous contiguous_ flatten flatten_ storage same_data Conj Conj_ Abs Exp Pow Norm Max Min Trace"
    ),
    **{name: arithmetic(getattr(operator, python)) for name, python in OPERATORS.items()},
    **{f"{name}_": arithmetic(getattr(operator, f"i{python}")) for name, python in OPERATORS.items()},
    "permute": lambda x, axes: x.permute(*axes),
    "permute_": lambda x, axes: x.permute_(*axes),
    "reshape": lambda x, shape: x.reshape(*shape),
    "reshape_": lambda x, shape: x.reshape_(*shape),
    "at": lambda x, locator: element(x, strict(locator)),
    "index": element,
    "set_at": lambda x, locator, number: set_element(x, strict(locator), number),
    "set_index": set_element,
    "item": lambda x: typed_result(x.dtype(), x.item()),
    "get": lambda x, accessors: x[key(accessors)],
    "set": lambda x, accessors, operand: operator.setitem(x, key(accessors), plain(operand)),
    "slice_Add_": update_slice(operator.iadd),
    "slice_Mul_": update_slice(operator.imul),
    "Mod": arithmetic(operator.mod),
    "Cpr": lambda x, operand: x == compared(operand),
    # Written as `number - x`, a Scalar on the left would be asked first.
    "rSub": arithmetic(lambda x, left: x.__rsub__(left)),
    "rDiv": arithmetic(lambda x, left: x.__rtruediv__(left)),
    "neg": operator.neg,
    "Sum": lambda x: linalg.Sum(x),
    "Matmul": lambda x, y: linalg.Matmul(x, y),
    "Tensordot": lambda x, y, axes, other_axes: linalg.Tensordot(x, y, axes, other_axes),
    "Save": lambda x: written(x.Save, "out.cytn"),
}

SCALAR: Calls = {
    **ANY,
    **methods("conj real imag abs"),
    **{name: getattr(operator, python) for name, python in OPERATORS.items()},
    "less": operator.lt,
    "equals": operator.eq,
}

UNITENSOR: Calls = {
    **ANY,
    **methods(
        "permute permute_ relabel contiguous clone to get_block get_block_ put_block Conj Norm Trace contract"
    ),
    "exists": lambda x, locator: x.at(locator).exists(),
    "at": lambda x, locator: typed_result(x.dtype(), x.at(locator).value),
    "set_at": lambda x, locator, number: setattr(x.at(locator), "value", number.value),
    "Add": operator.add,
    "Mul": arithmetic(operator.mul),
}

CALLS = {None: MAKERS, "Storage": STORAGE, "Tensor": TENSOR, "Scalar": SCALAR, "UniTensor": UNITENSOR}
