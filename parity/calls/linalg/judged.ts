// Records of the calls whose results are held to properties, and not compared element by element.

import type { Linalg } from '../../../linalg/index.js';
import type { Flaw } from '../../reference/linalg/flaws.js';
import type { Named } from '../../reference/linalg/terms.js';
import type { Operand } from '../../reference/linalg/views.js';
import type { Param, Site } from '../params.js';
import { type Apis, type CallRecord, type Models, recordOf, type Wires } from '../record.js';
import type { Supply } from '../supply.js';
import { matrixTensor, matrixUniTensor, type Need } from './operands.js';
import { linalgAt, spelled } from './over.js';

type OperandKind = Operand['kind'];

interface JudgedSpec<P extends readonly Param[]> {
  readonly name: keyof Linalg<never>;
  /** Both, if left out. The results are of the target's kind. */
  readonly kinds?: readonly OperandKind[];
  /** Left out where any target will do. */
  readonly need?: Need;
  readonly repeats?: Partial<Record<OperandKind, number>>;
  /** The order of the result's bonds, and its rowrank, are free. */
  readonly inAnyOrder?: boolean;
  readonly params: P;
  generate(supply: Supply, target: Operand): Wires<P>;
  /** Left out for a call that returns one tensor, and not a list. */
  count?(args: Wires<P>): number;
  /** The arguments of the call itself, where they are not the target and then the step's. */
  passed?(target: unknown, args: Apis<P>, site: Site): readonly unknown[];
  reference(target: Operand, args: Models<P>): Operand[];
  flaw(target: Named, args: Models<P>, results: readonly Named[]): Flaw | undefined;
  code?(args: Wires<P>, argumentCode: readonly string[], target: string): string;
}

/** Past the sizes at which LAPACK changes its method, 25 and 32 on a side. */
const MOST_ELEMENTS = 1500;

export function defineJudged<const P extends readonly Param[]>(spec: JudgedSpec<P>): CallRecord[] {
  const {
    kinds = ['Tensor', 'UniTensor'],
    need,
    params,
    generate,
    count,
    passed,
    reference,
    flaw,
    inAnyOrder,
  } = spec;
  const name = `linalg.${spec.name}`;
  return kinds.map((kind) => {
    const newMatrix = kind === 'Tensor' ? matrixTensor : matrixUniTensor;
    const facts = {
      name,
      on: kind,
      makes: kind,
      rounding: 'always',
      repeats: spec.repeats?.[kind],
      large: { values: 'multiplied', slow: true, lowRank: need !== undefined, mostElements: MOST_ELEMENTS },
      newTarget: need && ((supply, dtype, layout) => newMatrix(supply, dtype, layout, need)),
    } satisfies Partial<CallRecord>;
    return recordOf({
      ...facts,
      params,
      generate,
      reference,
      judged: { count, flaw, inAnyOrder },
      invoke(target: unknown, args: Apis<P>, site: Site): unknown[] {
        const given = Reflect.apply(
          linalgAt(site)[spec.name],
          undefined,
          passed?.(target, args, site) ?? [target, ...args],
        );
        return count ? given : [given];
      },
      code: spec.code ?? spelled(name),
    });
  });
}
