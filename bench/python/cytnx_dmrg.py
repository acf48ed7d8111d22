"""examples/heisenberg/dmrg.ts in Cytnx, call for call."""

from collections.abc import Callable

import cytnx
from cytnx import Bond, UniTensor, linalg

# The same in bench/cases/algorithms.ts.
STATES, SWEEPS = 64, 4

UP, DOWN = 0, 1
BEFORE, AFTER, WAITING = 0, 1, 2
IDENTITY = [(UP, UP, 1.0), (DOWN, DOWN, 1.0)]
SZ = [(UP, UP, 0.5), (DOWN, DOWN, -0.5)]
RAISE, LOWER = [(UP, DOWN, 1.0)], [(DOWN, UP, 1.0)]
COUPLING = [(1.0, SZ, SZ), (0.5, RAISE, LOWER), (0.5, LOWER, RAISE)]


class Operator(cytnx.LinOp):
    def __init__(self, apply: Callable[[UniTensor], UniTensor], psi: UniTensor) -> None:
        stored = psi.get_blocks_() if psi.is_blockform() else [psi.get_block_()]
        super().__init__("mv", sum(block.storage().size() for block in stored))
        self.apply = apply

    def matvec(self, psi: UniTensor) -> UniTensor:
        return self.apply(psi)


def labels_at(i: int) -> list[str]:
    return [f"a{i}", f"s{i}", f"a{i + 1}"]


def dmrg(symmetric: bool, sites: int) -> float:
    def bond_of(charges: list[int], degs: list[int]) -> Bond:
        return Bond(cytnx.BD_IN, [[charge] for charge in charges], degs) if symmetric else Bond(sum(degs))

    def a(i: int) -> Bond:
        return bond_of([i % 2], [1])

    spin, w = bond_of([1, -1], [1, 1]), bond_of([0, 2, -2], [3, 1, 1])
    mpo = UniTensor([w, spin, spin.redirect(), w.redirect()])

    def put(start: int, end: int, operator: list[tuple[int, int, float]], factor: float = 1.0) -> None:
        for row, column, value in operator:
            mpo.at([start, row, column, end]).value = factor * value

    put(BEFORE, BEFORE, IDENTITY)
    put(AFTER, AFTER, IDENTITY)
    for term, (factor, first, second) in enumerate(COUPLING):
        put(BEFORE, WAITING + term, first, factor)
        put(WAITING + term, AFTER, second)
    # Clones, since a contraction reorders its operands in the memory that their views share.
    W = [mpo.clone().relabel([f"w{i}", f"s{i}'", f"s{i}", f"w{i + 1}"]) for i in range(sites)]

    A = [UniTensor([a(i), spin, a(i + 1).redirect()], labels_at(i)) for i in range(sites)]
    for i in range(sites):
        A[i].at([0, i % 2, 0]).value = 1.0

    L = {0: UniTensor([a(0), w.redirect(), a(0).redirect()], ["a0'", "w0", "a0"])}
    L[0].at([0, BEFORE, 0]).value = 1.0
    R = {sites: UniTensor([a(sites), w, a(sites).redirect()], [f"a{sites}", f"w{sites}", f"a{sites}'"])}
    R[sites].at([0, AFTER, 0]).value = 1.0

    def absorb(environment: UniTensor, i: int) -> UniTensor:
        bra = A[i].relabel([f"{label}'" for label in A[i].labels()]).Dagger()
        return environment.contract(A[i]).contract(W[i]).contract(bra)

    for i in range(sites - 1, 1, -1):
        R[i] = absorb(R[i + 1], i)

    def optimize(i: int, rightwards: bool) -> float:
        def apply(psi: UniTensor) -> UniTensor:
            image = L[i].contract(psi).contract(W[i]).contract(W[i + 1]).contract(R[i + 2])
            return image.relabel_(psi.labels()).set_rowrank_(2)

        start = A[i].contract(A[i + 1]).set_rowrank_(2)
        energy, psi = linalg.Lanczos(Operator(apply, start), start, "Gnd", 1e-8)
        S, U, vT = linalg.Svd_truncate(psi, STATES, 1e-12)
        S.normalize_()
        A[i] = (U if rightwards else U.contract(S)).relabel_(labels_at(i))
        A[i + 1] = (S.contract(vT) if rightwards else vT).relabel_(labels_at(i + 1))
        if rightwards:
            L[i + 1] = absorb(L[i], i)
        else:
            R[i + 1] = absorb(R[i + 2], i + 1)
        return energy.item()

    for _ in range(SWEEPS):
        for i in range(sites - 1):
            optimize(i, True)
        for i in range(sites - 2, -1, -1):
            energy = optimize(i, False)
    return energy
