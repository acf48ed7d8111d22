import { z } from 'zod';
import { readText } from '../../parity/program/files.js';
import { messageOf } from '../../support/message-of.js';
import { UsageError } from '../../support/usage-error.js';

export function readJson<T>(path: string, schema: z.ZodType<T>): T {
  const text = readText(path);
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    throw new UsageError(
      `${path} is damaged: ${error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error)}`,
    );
  }
}
