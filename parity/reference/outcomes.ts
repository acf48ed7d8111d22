// Neither is an Error: the generator meets them often, and a stack trace is slow to take.

/** The call has no right answer but to be refused. */
export class Refusal {
  constructor(readonly reason: string) {}
}

/** The reasons that the ledger and the generator tell apart. */
export const refusals = {
  complexToReal: 'a complex value cannot be cast to a real dtype',
  divisionByZero: 'integer division by zero',
  misfit: 'the elements do not fit the shape',
  twoUnknowns: 'more than one -1',
  tooLong: 'the file goes on after its elements',
  cutShort: 'the file is cut short',
} as const;

/** Correct implementations may disagree here, so the step is never generated. */
export class LeftOpen {
  constructor(readonly reason: string) {}
}

export function refuseIf(condition: boolean, reason: string): void {
  if (condition) throw new Refusal(reason);
}

export function leaveOpenIf(condition: boolean, reason: string): void {
  if (condition) throw new LeftOpen(reason);
}
