// Dtypes of every kind and width that a user may define, each held to plain arithmetic on the specimen's numbers.
import type { Value } from '../../../../api/index.js';
import * as modern from '../../../../modern/node.js';
import { Double, type Dtype, type Lanes, type RealDtype, TypedTensor } from '../../../../modern/node.js';
import { realPart } from '../../../reference/numbers.js';
import { upTo } from '../../../reference/variables.js';
import { insist, insistOnRefusal, taken } from '../ways.js';
import { type Check, callLoosely, insistOnValues, plainTensor } from './specimen.js';

interface Outside {
  readonly spec: object;
  readonly dtype: Dtype;
  /** A double as the dtype holds it. */
  cast(real: number): Value;
  add(left: Value, right: Value): Value;
}

const define = (spec: object): Dtype => Object(callLoosely(modern, 'defineDtype', spec));

/** `read` and `write` over bytes, and a file form that is the same bytes. */
function overBytes(
  bytes: number,
  toBits: (value: Value) => bigint,
  fromBits: (bits: bigint) => Value,
): object {
  const decode = (view: DataView, at: number): Value =>
    fromBits(upTo(bytes).reduceRight((bits, byte) => (bits << 8n) | BigInt(view.getUint8(at + byte)), 0n));
  function encode(view: DataView, at: number, value: Value): void {
    const bits = toBits(value);
    for (let byte = 0; byte < bytes; byte++)
      view.setUint8(at + byte, Number((bits >> BigInt(8 * byte)) & 255n));
  }
  const viewOf = ({ buffer, byteOffset, byteLength }: Lanes): DataView =>
    new DataView(buffer, byteOffset, byteLength);
  return {
    bits: 8 * bytes,
    Lanes: Uint8Array,
    read: (lanes: Lanes, index: number) => decode(viewOf(lanes), index * bytes),
    write: (lanes: Lanes, index: number, value: Value) => encode(viewOf(lanes), index * bytes, value),
    file: { encode, decode },
  };
}

const big = (value: Value): bigint => (typeof value === 'bigint' ? value : BigInt(Number(value)));

function integer(kind: 'signed' | 'unsigned', bits: number): Outside {
  const wrapped = (whole: bigint): Value => {
    const held = kind === 'signed' ? BigInt.asIntN(bits, whole) : BigInt.asUintN(bits, whole);
    return bits > 32 ? held : Number(held);
  };
  const least = kind === 'signed' ? -(2n ** BigInt(bits - 1)) : 0n;
  const most = least + 2n ** BigInt(bits) - 1n;
  const native = bits === 8 && {
    Lanes: kind === 'signed' ? Int8Array : Uint8Array,
    read: undefined,
    write: undefined,
  };
  const spec = { name: `Parity_${kind}${bits}`, kind, ...overBytes(bits / 8, big, wrapped), ...native };
  return {
    spec,
    dtype: define(spec),
    cast: (real) => wrapped(real <= least ? least : real >= most ? most : BigInt(Math.trunc(real) || 0)),
    add: (left, right) => wrapped(big(left) + big(right)),
  };
}

/** The high bytes of a Float. */
function float(bits: number): Outside {
  const [single, dropped] = [new DataView(new ArrayBuffer(4)), 32 - bits];
  function toBits(value: Value): bigint {
    single.setFloat32(0, Number(value));
    return BigInt(single.getUint32(0) >>> dropped);
  }
  function fromBits(held: bigint): number {
    single.setUint32(0, Number(held) << dropped);
    return single.getFloat32(0);
  }
  const round = (real: number): number => fromBits(toBits(Number.isNaN(real) ? Number.NaN : real));
  const spec = {
    name: `Parity_float${bits}`,
    kind: 'float',
    round,
    ...overBytes(bits / 8, toBits, fromBits),
  };
  return {
    spec,
    dtype: define(spec),
    cast: round,
    add: (left, right) => round(Number(left) + Number(right)),
  };
}

let defined: readonly Outside[] | undefined;

/** At their first use, since a name can be taken only once in a process. */
function outsideDtypes(): readonly Outside[] {
  defined ??= [
    ...[8, 16, 32, 64, 128, 256].flatMap((bits) => [integer('signed', bits), integer('unsigned', bits)]),
    ...[8, 16, 32].map(float),
  ];
  return defined;
}

export const inOutsideDtype: Check = ({ values, pick }) => {
  const { dtype, cast, add } = pick(outsideDtypes());
  // The narrowest float has no NaN.
  const reals = values.slice(0, 300).map((value) => realPart(value) || 0);
  const held = reals.map(cast);
  const shape = [held.length];
  const tensor = plainTensor(Double, shape, reals).astype(dtype);
  insistOnValues(`a cast to ${dtype.name}`, tensor, shape, held);
  insistOnValues(
    `a cast from ${dtype.name}`,
    taken<RealDtype>(tensor).astype(Double),
    shape,
    held.map(Number),
  );
  const doubled = held.map((value) => add(value, value));
  insistOnValues(`a sum in ${dtype.name}`, tensor.add(tensor), shape, doubled);
  const file = tensor.save();
  insistOnValues(`a file of ${dtype.name}`, TypedTensor.load(dtype, file), shape, held);
  insist(
    tensor.saveRaw().length === (held.length * dtype.bits) / 8,
    `${dtype.name} takes the wrong room in a file`,
  );
  insistOnRefusal(`${dtype.name} as .npy`, () => tensor.toNpy());
  insist(modern.Type.getname(modern.Type.of(dtype)) === dtype.name, `${dtype.name} has another's id`);
};

export const spoiledDtypes: Check = ({ pick }) => {
  const { spec, dtype } = pick(outsideDtypes());
  const spoiled = pick([
    ...[dtype.name, 'Void', '8 bits', 7].map((name) => ({ name })),
    { kind: 'complex' },
    { bits: dtype.kind === 'float' ? 64 : 512 },
    { bits: 8, Lanes: Uint16Array },
    { read: undefined, write: () => {} },
    { read: () => 0, write: undefined },
    { read: undefined, write: undefined, Lanes: dtype.kind === 'signed' ? Uint8Array : Int8Array },
    { kind: 'float', bits: 8, round: undefined },
    { lanes: Uint8Array },
  ]);
  insistOnRefusal(`a dtype with a wrong ${Object.keys(spoiled)}`, () =>
    define({ ...spec, name: 'Parity_spoiled', ...spoiled }),
  );
};
