"""The cases in NumPy."""

import operator

import numpy as np
from jobs import Job, add_repeatedly, fill_constant, on_operands, rebuilt, set_each, with_size

VERSION = f"NumPy {np.__version__}"


def load(array: np.ndarray) -> np.ndarray:
    return array


def save(result: np.ndarray | tuple[np.ndarray, ...], path: str) -> tuple[int, ...]:
    array = rebuilt(result[1], result[0], result[2]) if isinstance(result, tuple) else np.atleast_1d(result)
    array.tofile(path)
    return array.shape


add = on_operands(operator.add)
transpose = on_operands(lambda a: np.ascontiguousarray(a.T))
matmul = on_operands(operator.matmul)

JOBS: dict[str, Job] = {
    "fill": with_size(lambda n: set_each(np.zeros((n, n)), n)),
    "add": add,
    "add-in-place": on_operands(operator.iadd),
    "add-permuted": on_operands(lambda a, b: a + b.T),
    "transpose": transpose,
    "permute4": on_operands(lambda a: np.ascontiguousarray(a.transpose(3, 1, 0, 2))),
    "slice": on_operands(lambda a: a[::2, ::2].copy()),
    "astype": on_operands(lambda a: a.astype(np.float32)),
    "fill-constant": fill_constant,
    "sum": on_operands(np.sum),
    "matmul": matmul,
    "add-complex": add,
    "add-int64": add,
    "transpose-complex": transpose,
    "transpose-int64": transpose,
    "matmul-complex": matmul,
    "svd": on_operands(lambda a: np.linalg.svd(a, full_matrices=False)),
    "small": with_size(add_repeatedly),
}
