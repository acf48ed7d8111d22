import type { Result, Step } from '../program/types.js';
import type { ModelKinds, ModelVariable } from '../reference/kinds.js';
import type { ApiKinds, Param, Site, VariableKind } from './params.js';
import type { OperandForm, Supply } from './supply.js';

/** Which results may be off by the rounding allowance: none, complex ones, or all floating-point ones. */
export type Rounding = 'never' | 'complex' | 'always';

type Wires<P> = { [I in keyof P]: P[I] extends Param<infer Wire, unknown, unknown> ? Wire : never };
type Apis<P> = { [I in keyof P]: P[I] extends Param<unknown, infer Api, unknown> ? Api : never };
type Models<P> = { [I in keyof P]: P[I] extends Param<unknown, unknown, infer Model> ? Model : never };
type ApiOf<K, Otherwise> = K extends VariableKind ? ApiKinds[K] : Otherwise;
type ModelOf<K, Otherwise> = K extends VariableKind ? ModelKinds[K] : Otherwise;
// biome-ignore lint/suspicious/noConfusingVoidType: most calls that make no variable return nothing
type Given = Result | void;

/** What a large operand's values must be like, for the call to have one right answer that hides no element. */
export type ValueUse = 'summed' | 'multiplied' | 'squared' | 'highest' | 'lowest' | 'compared' | 'small';

/** How a call is tried on large operands. */
export interface LargeHints {
  readonly values?: ValueUse;
  /** It has work to do only on a permuted tensor, which it therefore meets first. */
  readonly rearranges?: boolean;
  /** It gets the largest operands in one dtype only. */
  readonly slow?: boolean;
  /** It never gets much more. */
  readonly mostElements?: number;
}

interface CallFacts {
  readonly name: string;
  readonly rounding?: Rounding;
  /** The forms of its second dtype, each of which the sweep tries with all 121 pairs. */
  readonly forms?: readonly OperandForm[];
  /** Whether it may write to its target. */
  readonly writes?: boolean;
  readonly large?: LargeHints;
  /** Draws the shape of a new target, where not every shape suits the call. */
  targetShape?(supply: Supply): number[];
}

/** Everything that the harness knows of one call. */
export interface CallSpec<On, P extends readonly Param[], Makes> extends CallFacts {
  /** Left out for constructors. */
  readonly on?: On;
  readonly params: P;
  readonly makes?: Makes;
  /** What is wrong with arguments that are each well formed, if anything. */
  complaint?(args: Wires<P>): string | undefined;
  generate(supply: Supply, target: ModelOf<On, undefined>): Wires<P>;
  invoke(target: ApiOf<On, Site>, args: Apis<P>, site: Site): ApiOf<Makes, Given>;
  reference(target: ModelOf<On, undefined>, args: Models<P>): ModelOf<Makes, Given>;
  /** Where the source form is not `target.name(args)`. */
  code?(args: Wires<P>, argumentCode: readonly string[], target: string): string;
}

/** A CallSpec with its types erased, so that all calls fit in one list. */
export interface CallRecord extends CallFacts {
  /** As in `Tensor.Add` or `ones`. */
  readonly id: string;
  readonly on?: VariableKind;
  readonly params: readonly Param[];
  readonly makes?: VariableKind;
  complaint?(args: readonly unknown[]): string | undefined;
  generate(supply: Supply, target: ModelVariable | undefined): readonly unknown[];
  invoke(target: unknown, args: readonly unknown[], site: Site): unknown;
  reference(target: ModelVariable | undefined, args: readonly unknown[]): ModelVariable | Result | undefined;
  code(step: Step): string;
}

export function defineCall<
  const P extends readonly Param[],
  On extends VariableKind | undefined = undefined,
  Makes extends VariableKind | undefined = undefined,
>(spec: CallSpec<On, P, Makes>): CallRecord {
  // biome-ignore lint/nursery/noUnsafeTypeAssertion: each argument passes its param's schema before any of these run
  const erased = spec as Omit<CallRecord, 'id' | 'code'> &
    Pick<CallSpec<undefined, Param[], undefined>, 'code'>;
  const code = ({ on, args = [] }: Step): string => {
    const parts = spec.params.map((param, i) => param.code(args[i]));
    return (
      erased.code?.([...args], parts, on ?? '') ?? `${on ? `${on}.` : ''}${spec.name}(${parts.join(', ')})`
    );
  };
  return { ...erased, id: spec.on === undefined ? spec.name : `${spec.on}.${spec.name}`, code };
}

export const noArguments = { params: [], generate: (): [] => [] } as const;
