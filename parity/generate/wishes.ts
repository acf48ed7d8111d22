import type { Layout, OperandForm } from '../calls/supply.js';
import type { DtypeName } from '../program/dtypes.js';
import type { Size } from './large-shapes.js';

/** What the sweep wants of a call. Whatever is left out is drawn. */
export interface Wishes {
  readonly dtype?: DtypeName;
  readonly otherDtype?: DtypeName;
  readonly layout?: Layout;
  readonly otherLayout?: Layout;
  readonly form?: OperandForm;
  readonly rank?: number;
  /** Set in a large program. */
  readonly size?: Size;
  readonly invalid?: boolean;
  /** For a division: an operand of zeros, or the side that must have none. */
  readonly zeros?: 'operand' | 'not in the operand' | 'not in the target';
}
