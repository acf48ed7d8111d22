import { DivisionByZeroError, GpuError } from '../../gpu/index.js';
import { refusal } from '../core/call.js';

/** Has the device's errors open with the name of the public call. They keep their class, for callers to test. */
export function namingCall<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof GpuError || error instanceof DivisionByZeroError) {
      error.message = refusal(error.message).message;
    }
    throw error;
  }
}
