import { matrixRoutines, qr } from '../lapack/index.js';
import { conjugate } from '../lapack/matrix.js';
import type { Block } from '../unitensor/block.js';
import { type Call, checkFlags } from './checks.js';
import { formOf, type Operand } from './form.js';

export function Qr<T extends Block<T>>(call: Call<T>, Tin: Operand<T>, is_tau = false): Operand<T>[] {
  checkFlags(call, { is_tau });
  const form = formOf(call, Tin);
  const factors = form.sectors.map((matrix) => qr(matrixRoutines(), matrix));
  const [lefts, rights, taus] = [
    factors.map(({ q }) => q),
    factors.map(({ r }) => r),
    factors.map(({ tau }) => tau),
  ];
  const results = [form.left(lefts, '_aux_'), form.right(rights, '_aux_')];
  if (!is_tau) return results;
  // Cytnx factorizes the transpose as L Q, whose scales are the conjugates.
  if (form.kind.complex) taus.forEach(conjugate);
  return [
    ...results,
    form.symmetric ? form.diagonal(form.kind, taus, ['_tau_L', '_tau_R']) : form.list(form.kind, taus[0]),
  ];
}
