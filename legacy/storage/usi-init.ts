import { Type } from '../type.js';
import { BoolStorage } from './bool-storage.js';
import { ComplexDoubleStorage } from './complex-double-storage.js';
import { ComplexFloatStorage } from './complex-float-storage.js';
import { DoubleStorage } from './double-storage.js';
import { FloatStorage } from './float-storage.js';
import { Int16Storage } from './int16-storage.js';
import { Int32Storage } from './int32-storage.js';
import { Int64Storage } from './int64-storage.js';
import type { Storage_base } from './storage-base.js';
import { Uint16Storage } from './uint16-storage.js';
import { Uint32Storage } from './uint32-storage.js';
import { Uint64Storage } from './uint64-storage.js';

/** The first phase of construction for each dtype, indexed by its id. `Init` must follow. */
export const USIInit: (() => Storage_base)[] = [];

USIInit[Type.ComplexDouble] = () => new ComplexDoubleStorage();
USIInit[Type.ComplexFloat] = () => new ComplexFloatStorage();
USIInit[Type.Double] = () => new DoubleStorage();
USIInit[Type.Float] = () => new FloatStorage();
USIInit[Type.Int64] = () => new Int64Storage();
USIInit[Type.Uint64] = () => new Uint64Storage();
USIInit[Type.Int32] = () => new Int32Storage();
USIInit[Type.Uint32] = () => new Uint32Storage();
USIInit[Type.Int16] = () => new Int16Storage();
USIInit[Type.Uint16] = () => new Uint16Storage();
USIInit[Type.Bool] = () => new BoolStorage();
