import type * as api from '../../api/index.js';
import { checkOptions, checkSurplus } from '../../support/arguments.js';
import { assume } from '../core/assume.js';
import { call, refusal } from '../core/call.js';
import { type BuiltinDtype, builtinDtypes, isBuiltin } from '../dtype/builtin.js';
import type { Dtype } from '../dtype/dtype.js';
import { checkDtype } from '../dtype/registry.js';
import { toTensor } from '../untyped/operands.js';
import { type TypedTensor, typed } from './typed-tensor.js';

/** The same memory as a TypedTensor. Refused if the tensor has another dtype. */
export function narrow<D extends Dtype>(tensor: api.Tensor, dtype: D, ...surplus: []): TypedTensor<D> {
  checkSurplus('narrow', 2, surplus);
  return call('narrow', () => {
    const base = toTensor(tensor);
    if (base.dtype !== checkDtype(dtype)) {
      throw refusal(`the tensor is ${base.dtype.name}, not ${dtype.name}. Use astype to cast it.`);
    }
    return typed(base);
  });
}

type EachDtype<Result> = { readonly [D in BuiltinDtype as D['name']]: (tensor: TypedTensor<D>) => Result };

/** A case for every built-in dtype, or for some of them and `otherwise`, which also takes outside dtypes. */
export type DtypeCases<Result> =
  | (EachDtype<Result> & { readonly otherwise?: (tensor: TypedTensor) => Result })
  | (Partial<EachDtype<Result>> & { readonly otherwise: (tensor: TypedTensor) => Result });

const CASES = [...builtinDtypes.map(({ name }) => name), 'otherwise'];

/** Calls the case for the tensor's dtype with the same memory as a TypedTensor. */
export function matchDtype<Result>(tensor: api.Tensor, cases: DtypeCases<Result>, ...surplus: []): Result {
  checkSurplus('matchDtype', 2, surplus);
  const [run, narrowed] = call('matchDtype', () => {
    const base = toTensor(tensor);
    checkOptions(cases, CASES, refusal);
    // The case is looked up by the tensor's own dtype, so it takes this tensor.
    const byName = assume<Record<string, ((tensor: TypedTensor) => Result) | undefined> | undefined>(cases);
    const found = (isBuiltin(base.dtype) ? byName?.[base.dtype.name] : undefined) ?? byName?.otherwise;
    if (!found) throw refusal(`there is no case for ${base.dtype.name}, and none named otherwise.`);
    return [found, typed(base)] as const;
  });
  return run(narrowed);
}
