import type { DtypeName } from '../program/dtypes.js';
import type { Ref, Result, Step } from '../program/types.js';
import type { ModelKinds, ModelVariable } from '../reference/kinds.js';
import type { Flaw } from '../reference/linalg/flaws.js';
import type { Named } from '../reference/linalg/terms.js';
import type { ApiKinds, Param, Site, VariableKind } from './params.js';
import type { Layout, OperandForm, Supply } from './supply.js';

/** Which results may be off by the rounding allowance: none, complex ones, or all floating-point ones. */
export type Rounding = 'never' | 'complex' | 'always';

export type Wires<P> = { [I in keyof P]: P[I] extends Param<infer Wire, unknown, unknown> ? Wire : never };
export type Apis<P> = { [I in keyof P]: P[I] extends Param<unknown, infer Api, unknown> ? Api : never };
export type Models<P> = { [I in keyof P]: P[I] extends Param<unknown, unknown, infer Model> ? Model : never };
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
  /** It takes only vectors or matrices. */
  readonly lowRank?: boolean;
  /** It gets none, since it does not work on elements. */
  readonly never?: boolean;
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
  /** Makes a new target, where its values or bonds must suit the call too. */
  newTarget?(supply: Supply, dtype: DtypeName, layout: Layout): Ref;
  /** How many times over the sweep tries it, where its arguments have more cases than most. */
  readonly repeats?: number;
}

/** Of a call that has many right answers. Its `invoke` and `reference` give a list of variables. */
export interface Judging {
  /** How long that list is. Left out for a call that returns one variable, and not a list. */
  count?(args: readonly unknown[]): number;
  /** The first property that one subject's results lack, given that subject's own inputs. */
  flaw(target: Named, args: readonly unknown[], results: readonly Named[]): Flaw | undefined;
  /** The order of the result's bonds, and its rowrank, are free. */
  readonly inAnyOrder?: boolean;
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
  /** As in `Tensor.Add`, `ones` or `linalg.Svd`. The last has a record for each kind of target. */
  readonly id: string;
  readonly on?: VariableKind;
  readonly params: readonly Param[];
  readonly makes?: VariableKind;
  complaint?(args: readonly unknown[]): string | undefined;
  generate(supply: Supply, target: ModelVariable | undefined): readonly unknown[];
  invoke(target: unknown, args: readonly unknown[], site: Site): unknown;
  reference(
    target: ModelVariable | undefined,
    args: readonly unknown[],
  ): ModelVariable | ModelVariable[] | Result | undefined;
  readonly judged?: Judging;
  code(step: Step): string;
}

export function defineCall<
  const P extends readonly Param[],
  On extends VariableKind | undefined = undefined,
  Makes extends VariableKind | undefined = undefined,
>(spec: CallSpec<On, P, Makes>): CallRecord {
  return recordOf(spec);
}

export function recordOf<Spec extends Pick<CallRecord, 'name' | 'on' | 'params'>>(spec: Spec): CallRecord {
  // biome-ignore lint/nursery/noUnsafeTypeAssertion: each argument passes its param's schema before any of these run
  const erased = spec as Pick<CallRecord, 'name'> as Omit<CallRecord, 'id' | 'code'> &
    Pick<CallSpec<undefined, Param[], undefined>, 'code'>;
  const code = ({ on, args = [] }: Step): string => {
    const parts = spec.params.map((param, i) => param.code(args[i]));
    return (
      erased.code?.([...args], parts, on ?? '') ?? `${on ? `${on}.` : ''}${spec.name}(${parts.join(', ')})`
    );
  };
  return {
    ...erased,
    id: spec.on === undefined || spec.name.includes('.') ? spec.name : `${spec.on}.${spec.name}`,
    code,
  };
}

export const noArguments = { params: [], generate: (): [] => [] } as const;

/** How many variables a step makes. */
export const countMade = ({ makes, judged }: CallRecord, args: readonly unknown[] = []): number =>
  makes === undefined ? 0 : (judged?.count?.(args) ?? 1);

/** Every design runs the same code for it, so their agreement alone proves nothing. */
export const isShared = ({ id, on, makes }: CallRecord): boolean =>
  id.startsWith('linalg.') || on === 'UniTensor' || makes === 'UniTensor';
