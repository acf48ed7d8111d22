/** The command could not run, for a cause that the user can mend: shown without a stack, exit status 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
