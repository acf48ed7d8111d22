import type { Routine } from './assemble.js';
import {
  advance,
  type Code,
  get,
  repeatBelow,
  set,
  sum,
  VECTOR_BYTES,
  v128,
  whileBelow,
} from './instructions.js';
import type { VectorFunction } from './vector-functions.js';

/** How an input's elements lie along a row: in one place, one after another, or any distance apart. */
export const [REPEATED, DENSE, STRIDED] = [0, 1, 2];

const UNROLLED = 4;

const perVector = ({ dtypes }: VectorFunction): number =>
  VECTOR_BYTES / Math.max(...dtypes.map(({ bytes }) => bytes));

/** How many elements the routine takes in one turn. The rest of a row it takes singly. */
export const perTurn = (vector: VectorFunction): number => UNROLLED * perVector(vector);

/**
 * `run(rows, turnsBytes, rowBytes, out, outRow, left, leftStep, leftRow, right, rightStep, rightRow)` applies the
 * function to rows of elements. The output's rows are dense and `rowBytes` long, of which `turnsBytes` are whole
 * turns. Steps and rows are distances in bytes.
 */
export function planeRoutine(vector: VectorFunction, modes: readonly number[]): Routine {
  const [rows, turnsBytes, rowBytes, out, outRow] = [0, 1, 2, 3, 4];
  const [row, at, end] = [11, 12, 13];
  const [{ bytes: outBytes }, ...dtypes] = vector.dtypes;
  const inputs = dtypes.map(({ bytes }, place) => ({
    bytes,
    mode: modes[place],
    start: 5 + 3 * place,
    step: 6 + 3 * place,
    nextRow: 7 + 3 * place,
    from: 14 + place,
    value: 16 + place,
  }));
  const add = (local: number, other: number): Code => set(local, sum(get(local), get(other)));

  const load = (
    { bytes, mode, step, from, value }: (typeof inputs)[0],
    count: number,
    done: number,
  ): Code => {
    if (mode === REPEATED) return [];
    if (mode === DENSE) return set(value, v128.loadSplat(count * bytes, get(from), done * bytes));
    return Array.from({ length: count }, (_, lane) => [
      set(
        value,
        lane === 0 ? v128.loadSplat(bytes, get(from)) : v128.loadLane(bytes, get(from), get(value), lane),
      ),
      add(from, step),
    ]);
  };

  const loop = (bytes: number, vectors: number, count: number): Code => [
    set(end, sum(get(out), get(bytes))),
    whileBelow(
      at,
      end,
      Array.from({ length: vectors }, (_, place) => [
        inputs.map((input) => load(input, count, place * count)),
        v128.storeLow(count * outBytes, get(at), place * count * outBytes, vector.compute(16, 17)),
      ]),
      advance(at, vectors * count * outBytes),
      inputs.map(({ mode, from, bytes }) => (mode === DENSE ? advance(from, vectors * count * bytes) : [])),
    ),
  ];

  const body = repeatBelow(
    row,
    rows,
    set(at, get(out)),
    inputs.map(({ mode, bytes, start, from, value }) =>
      mode === REPEATED ? set(value, v128.loadSplat(bytes, get(start))) : set(from, get(start)),
    ),
    loop(turnsBytes, UNROLLED, perVector(vector)),
    loop(rowBytes, 1, 1),
    add(out, outRow),
    inputs.map(({ start, nextRow }) => add(start, nextRow)),
    advance(row, 1),
  );
  return { parameters: 11, integers: 5, vectors: 2, body };
}
