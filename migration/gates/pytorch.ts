import { findPython } from '../../support/python.js';
import { UsageError } from '../../support/usage-error.js';

/** That PyTorch was not found and how to install it, or nothing if it is there. */
export async function missingPyTorch(): Promise<string | undefined> {
  const { pytorch } = await import('../../torch/session.js');
  try {
    findPython(pytorch);
    return undefined;
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}
