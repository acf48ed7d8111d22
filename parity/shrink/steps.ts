import { Machine } from '../calls/machine.js';
import { variableName } from '../generate/draft.js';
import { encode } from '../program/encoding.js';
import { longestUnpacked } from '../program/packed.js';
import { type Elements, isRef, type Step, variablesMade, variablesRead } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
import type { ModelStorage } from '../reference/variables.js';
import { plainPattern } from './sizes.js';

function renamed(steps: readonly Step[], rename: (name: string) => string): Step[] {
  return steps.map(({ as, also, on, call, args }) => ({
    as: as && rename(as),
    ...(also && { also: also.map(rename) }),
    on: on && rename(on),
    call,
    args: args?.map((argument) => (isRef(argument) ? { ref: rename(argument.ref) } : argument)),
  }));
}

/** With its variables named a, b, c in the order they are made. */
export function tidied(steps: readonly Step[]): Step[] {
  const made = steps.flatMap(variablesMade);
  return renamed(steps, (name) => variableName(made.indexOf(name)));
}

/** Without the chosen steps, and without those that need what they made. */
export function withoutSteps(steps: readonly Step[], isChosen: (index: number) => boolean): Step[] {
  const lost = new Set<string>();
  return steps.filter((step, i) => {
    const goes = isChosen(i) || variablesRead(step).some((name) => lost.has(name));
    if (goes) for (const name of variablesMade(step)) lost.add(name);
    return !goes;
  });
}

const without = (steps: readonly Step[], index: number): Step[] => withoutSteps(steps, (i) => i === index);

/** The last step, and those that made what it reads. */
function lastWithMakers(steps: readonly Step[]): Step[] {
  const needed = new Set<string>();
  const isNeeded = (step: Step, fromTheEnd: number): boolean => {
    if (fromTheEnd > 0 && !variablesMade(step).some((name) => needed.has(name))) return false;
    for (const name of variablesRead(step)) needed.add(name);
    return true;
  };
  return steps.toReversed().filter(isNeeded).reverse();
}

function literalSteps(name: string, variable: ModelVariable): Step[] {
  const { dtype } = variable;
  // A large variable is not written out, but another of its shape may do as well.
  const elements = ({ values }: ModelStorage): Elements =>
    values.length > longestUnpacked ? plainPattern(dtype, values.length) : values.map(encode);
  if (variable.kind === 'Scalar') return [{ as: name, call: 'Scalar', args: [variable.toResult()] }];
  if (variable.kind === 'Storage')
    return [{ as: name, call: 'Storage.from_vector', args: [dtype, elements(variable)] }];
  if (variable.kind !== 'Tensor') return [];
  const { shape, mapper, storage, contiguous } = variable;
  const inMemory = shape.map((_, place) => shape[mapper.indexOf(place)]);
  const making = {
    as: name,
    call: 'Tensor.from_values',
    args: [dtype, inMemory, elements(storage)],
  };
  return contiguous ? [making] : [making, { on: name, call: 'permute_', args: [mapper] }];
}

/** For each step, the program with the variable that it made or changed written out in its place. */
function* withLiterals(steps: readonly Step[]): Generator<Step[]> {
  const machine = new Machine();
  for (const [index, step] of steps.slice(0, -1).entries()) {
    const bound = machine.bind(step);
    if (bound === undefined) return;
    machine.run(bound, step);
    const name = step.as ?? step.on;
    const variable = name === undefined ? undefined : machine.variables.get(name);
    if (name === undefined || variable === undefined) continue;
    const literal = literalSteps(name, variable);
    if (literal.length === 0 || literal.some(({ call }) => call === step.call)) continue;
    const made = steps.findIndex(({ as }) => as === name);
    yield [...without(steps.slice(0, index + 1), made), ...literal, ...steps.slice(index + 1)];
  }
}

/** Programs of fewer or plainer steps. */
export function* fewerSteps(steps: readonly Step[]): Generator<Step[]> {
  yield lastWithMakers(steps);
  for (let index = steps.length - 1; index >= 0; index--) yield without(steps, index);
  for (const [index, step] of steps.entries()) {
    for (const source of step.as === undefined ? [] : variablesRead(step)) {
      yield renamed(steps.toSpliced(index, 1), (name) => (name === step.as ? source : name));
    }
  }
  yield* withLiterals(steps);
}
