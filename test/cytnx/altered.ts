// Stands in for a second build of Cytnx: the installed one, altered as it is imported.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { cytnx, findPython } from '../../support/python.js';

const onImport = `
import importlib.machinery, importlib.util, pathlib, sys

class Altering:
    def find_spec(self, name, path, target=None):
        if name != "cytnx":
            return None
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        load = spec.loader.exec_module
        def load_and_alter(module):
            load(module)
            exec(pathlib.Path(__file__).with_name("alteration.py").read_text(), {})
        spec.loader.exec_module = load_and_alter
        return spec

sys.meta_path.insert(0, Altering())
`;

const prelude = `
import ctypes, os, signal, time
import cytnx, numpy
from cytnx import Storage, Tensor, Type, UniTensor, linalg

def replaces(owner, name):
    """The new function is given the old one first."""
    old = getattr(owner, name)
    return lambda new: setattr(owner, name, lambda *args, **named: new(old, *args, **named))

def is_integer(x):
    return int(Type.Int64) <= x.dtype() <= int(Type.Uint16)
`;

/** Python to pass to `alteredCytnx`. */
export const alterations = {
  wrongAbs: `
@replaces(Tensor, "Abs")
def _(old, x):
    return x.clone() if x.dtype() == int(Type.Int32) else old(x)`,
  crashingConj: `
@replaces(Tensor, "Conj")
def _(old, x):
    os.kill(os.getpid(), signal.SIGSEGV)`,
  hangingNorm: `
@replaces(Tensor, "Norm")
def _(old, x):
    time.sleep(3600)`,
  leakingClone: `
@replaces(Tensor, "clone")
def _(old, x):
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(old(x)))
    return old(x)`,
  integerDivisionGivesDouble: `
@replaces(Tensor, "__truediv__")
def _(old, x, y):
    both = isinstance(y, Tensor) and is_integer(x) and is_integer(y)
    return old(x.astype(Type.Double), y.astype(Type.Double)) if both else old(x, y)`,
  mendedExp: `
@replaces(Tensor, "Exp")
def _(old, x):
    return old(x if x.dtype() <= int(Type.ComplexFloat) else x.astype(Type.Double))`,
  svdWithoutConjugate: `
@replaces(linalg, "Svd")
def _(old, x, *options):
    results = old(x, *options)
    return [*results[:2], *(vT.Conj() for vT in results[2:])]`,
  otherHeap: 'cytnx.held = [cytnx.zeros(size) for size in range(1, 200)][::3]',
  noScalarOrCapacity: 'del cytnx.Scalar, cytnx.cytnx.Scalar, Storage.capacity',
};

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** An interpreter whose Cytnx is altered, and its name as a subject. Call it in a test, with which it ends. */
export function alteredCytnx(...sources: string[]): { python: string; name: string } {
  const folder = mkdtempSync(join(tmpdir(), 'tensorshift-altered-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'sitecustomize.py'), onImport);
  writeFileSync(join(folder, 'alteration.py'), [prelude, ...sources].join('\n'));
  const python = join(folder, 'python');
  const script = `#!/bin/sh\nPYTHONPATH=${quoted(folder)} exec ${quoted(findPython(cytnx))} "$@"\n`;
  writeFileSync(python, script, { mode: 0o755 });
  return { python, name: `cytnx:${python}` };
}
