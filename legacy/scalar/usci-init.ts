import type { Value } from '../../api/index.js';
import { Type } from '../type.js';
import { BoolScalar } from './bool-scalar.js';
import { ComplexDoubleScalar } from './complex-double-scalar.js';
import { ComplexFloatScalar } from './complex-float-scalar.js';
import { DoubleScalar } from './double-scalar.js';
import { FloatScalar } from './float-scalar.js';
import { Int16Scalar } from './int16-scalar.js';
import { Int32Scalar } from './int32-scalar.js';
import { Int64Scalar } from './int64-scalar.js';
import type { Scalar_base } from './scalar-base.js';
import { Uint16Scalar } from './uint16-scalar.js';
import { Uint32Scalar } from './uint32-scalar.js';
import { Uint64Scalar } from './uint64-scalar.js';

/** The constructor of each dtype's box, indexed by its id. */
export const UScIInit: ((value: Value) => Scalar_base)[] = [];

UScIInit[Type.ComplexDouble] = (value) => new ComplexDoubleScalar(value);
UScIInit[Type.ComplexFloat] = (value) => new ComplexFloatScalar(value);
UScIInit[Type.Double] = (value) => new DoubleScalar(value);
UScIInit[Type.Float] = (value) => new FloatScalar(value);
UScIInit[Type.Int64] = (value) => new Int64Scalar(value);
UScIInit[Type.Uint64] = (value) => new Uint64Scalar(value);
UScIInit[Type.Int32] = (value) => new Int32Scalar(value);
UScIInit[Type.Uint32] = (value) => new Uint32Scalar(value);
UScIInit[Type.Int16] = (value) => new Int16Scalar(value);
UScIInit[Type.Uint16] = (value) => new Uint16Scalar(value);
UScIInit[Type.Bool] = (value) => new BoolScalar(value);
