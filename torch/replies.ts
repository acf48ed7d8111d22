import { z } from 'zod';
import { refusal } from '../modern/node.js';

const raisedSchema = z.object({ type: z.string(), message: z.string(), traceback: z.string() });
type Raised = z.infer<typeof raisedSchema>;

const replySchema = z.object({
  value: z.unknown().optional(),
  warnings: z.array(raisedSchema),
  /** An exception, its cause, the cause of that, and so on. */
  raised: z.array(raisedSchema).optional(),
});

/** Named for its Python class, with Python's traceback as its stack. */
function pythonError([{ type, message, traceback }, ...causes]: readonly Raised[]): Error {
  const error = new Error(message, causes.length > 0 ? { cause: pythonError(causes) } : undefined);
  return Object.assign(error, { name: type, stack: traceback });
}

function ours(chain: readonly Raised[]): Error {
  return refusal(`${chain[0].message} (Python's ${chain[0].type})`, { cause: pythonError(chain) });
}

/** The value of a reply. Python's warnings become process warnings, and its exception is thrown. */
export function valueOfReply(text: string): unknown {
  const { value, warnings, raised } = replySchema.parse(JSON.parse(text));
  for (const warning of warnings)
    process.emitWarning(Object.assign(ours([warning]), { name: 'TorchWarning' }));
  if (raised) throw ours(raised);
  return value;
}
