import { matrixRoutines, singularValues, svd } from '../lapack/index.js';
import { corner } from '../lapack/matrix.js';
import { checkCount } from '../support/arguments.js';
import type { Block } from '../unitensor/block.js';
import { show } from '../unitensor/lists.js';
import { type Call, checkBound, checkFlags, checkWhole, refusal } from './checks.js';
import { type Form, formOf, type Operand } from './form.js';
import { realKind } from './host.js';
import { truncate } from './truncation.js';

interface Factorized<Result> {
  readonly values: readonly Float64Array[];
  /** S, and U and vT if they were asked for, with so many values in each sector. */
  keep(counts: readonly number[]): Result[];
}

function factorize<Result>(form: Form<Result>, withFactors: boolean): Factorized<Result> {
  const routines = matrixRoutines();
  const factors = withFactors ? form.sectors.map((matrix) => svd(routines, matrix)) : [];
  const values = form.sectors
    .map((matrix, at) => factors[at]?.values ?? singularValues(routines, matrix))
    // Rounded first, so that ties and bounds go by the numbers that the user sees.
    .map((each) => (form.kind.single ? each.map(Math.fround) : each));
  return {
    values,
    keep(counts) {
      const kept = values.map((each, at) => each.subarray(0, counts[at]));
      const S = form.diagonal(realKind(form.kind), kept, ['_aux_L', '_aux_R']);
      if (!withFactors) return [S];
      const lefts = factors.map(({ u }, at) => corner(u, u.rows, counts[at]));
      const rights = factors.map(({ vT }, at) => corner(vT, counts[at], vT.columns));
      return [S, form.left(lefts, '_aux_L'), form.right(rights, '_aux_R')];
    },
  };
}

export function Svd<T extends Block<T>>(call: Call<T>, Tin: Operand<T>, is_UvT = true): Operand<T>[] {
  checkFlags(call, { is_UvT });
  const { values, keep } = factorize(formOf(call, Tin), is_UvT);
  return keep(values.map(({ length }) => length));
}

type TruncateOptions = [err?: number, is_UvT?: boolean, return_err?: number | boolean, mindim?: number];
type WithBlockMinimums = [min_blockdim: readonly number[], ...TruncateOptions];
export type TruncateArguments = TruncateOptions | WithBlockMinimums;

const hasBlockMinimums = (rest: TruncateArguments): rest is WithBlockMinimums => Array.isArray(rest[0]);

export function Svd_truncate<T extends Block<T>>(
  call: Call<T>,
  Tin: Operand<T>,
  keepdim: number,
  ...rest: TruncateArguments
): Operand<T>[] {
  if (!hasBlockMinimums(rest)) checkCount(call.name, 6, [Tin, keepdim, ...rest]);
  const options: WithBlockMinimums = hasBlockMinimums(rest) ? rest : [[0], ...rest];
  const [min_blockdim, err = 0, is_UvT = true, return_err = 0, mindim = 1] = options;
  const errors = typeof return_err === 'boolean' ? Number(return_err) : return_err;
  checkWhole(call, 'keepdim', keepdim, 1);
  checkBound(call, 'err', err);
  checkFlags(call, { is_UvT });
  checkWhole(call, 'return_err', errors, 0);
  checkWhole(call, 'mindim', mindim, 0);
  for (const least of min_blockdim) checkWhole(call, 'each min_blockdim', least, 0);
  const form = formOf(call, Tin);
  const { sectors, symmetric, kind } = form;
  if (min_blockdim.length !== 1 && min_blockdim.length !== sectors.length)
    throw refusal(
      call,
      `min_blockdim needs one number, or one for each of the ${sectors.length} sectors, but is ${show(min_blockdim)}.`,
    );
  // As in Cytnx, keepdim wins where there is no sector to save.
  const most = symmetric ? Infinity : keepdim;
  const reserved = sectors.map((_, at) => Math.min(most, min_blockdim[at] ?? min_blockdim[0]));

  const { values, keep } = factorize(form, is_UvT);
  const { counts, dropped } = truncate(values, { keepdim, err, mindim, reserved, keepTies: symmetric });
  if (errors === 0) return keep(counts);
  const reported = errors > 1 && dropped.length > 0 ? dropped : Float64Array.of(dropped[0] ?? 0);
  return [...keep(counts), form.list(realKind(kind), reported)];
}
