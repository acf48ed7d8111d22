// Compiled by typed.test.ts, and never run.
import { expectTypeOf } from 'vitest';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import {
  Bool,
  ComplexDouble,
  ComplexFloat,
  Double,
  Float,
  Int64,
  type TypedTensor,
} from '../../modern/index.js';
import { Bond, typedUniTensorsOver, uniTensorsOver } from '../../unitensor/index.js';

const bonds = [new Bond(2), new Bond(2)];
const { zeros } = typedUniTensorsOver(modern);
const [complex, real, whole] = [zeros(ComplexFloat, bonds), zeros(Double, bonds), zeros(Int64, bonds)];

expectTypeOf(complex.contract(real).dtype).toEqualTypeOf(ComplexDouble);
expectTypeOf(whole.add(zeros(Float, bonds)).dtype).toEqualTypeOf(Float);
expectTypeOf(complex.mul(2).dtype).toEqualTypeOf(ComplexDouble);
expectTypeOf(complex.mul(modern.scalar(Float, 2)).dtype).toEqualTypeOf(ComplexFloat);
expectTypeOf(complex.norm().dtype).toEqualTypeOf(Float);
expectTypeOf(whole.norm().dtype).toEqualTypeOf(Double);
expectTypeOf(whole.astype(ComplexFloat).trace('0', '1').dtype).toEqualTypeOf(ComplexFloat);
expectTypeOf(whole.get(0, 0)).toEqualTypeOf<bigint | undefined>();
expectTypeOf(whole.item()).toEqualTypeOf<bigint>();
expectTypeOf(whole.normalize().dtype).toEqualTypeOf(Double);
expectTypeOf(complex.inv().dtype).toEqualTypeOf(ComplexFloat);
expectTypeOf(whole.div(2n).dtype).toEqualTypeOf(Int64);
expectTypeOf(complex.fillUniform(0, 1, 7).reshape(4).dtype).toEqualTypeOf(ComplexFloat);
whole.block() satisfies TypedTensor<typeof Int64>;

// @ts-expect-error a real UniTensor takes no complex element
real.set(0, 0, { re: 1, im: 1 });
// @ts-expect-error an Int64 element is a bigint
whole.set(0, 0, 1);
// @ts-expect-error the element may not exist
real.get(0, 1).toFixed();
// @ts-expect-error complex does not cast to real
complex.astype(Double);
// @ts-expect-error whole numbers take no random fill
whole.fillUniform();
// @ts-expect-error Bool has no trace
zeros(Bool, bonds).trace('0', '1');
// @ts-expect-error an untyped UniTensor must be narrowed first
real.contract(real.untyped());
// @ts-expect-error legacy has no typed API
typedUniTensorsOver(legacy);

// The blocks have the design's own Tensor type.
uniTensorsOver(legacy).zeros(bonds).get_block() satisfies legacy.Tensor;
uniTensorsOver(modern).zeros(bonds).Norm() satisfies modern.Tensor;
