import { nearestName } from '../../support/names.js';
import { Malformed, parseAs } from '../program/schema.js';
import { type Kind, type Step, variablesMade, variablesRead } from '../program/types.js';
import { callNames, findCall } from './index.js';
import { type CallRecord, countMade } from './record.js';

/** Returns the step with its arguments in their normal spelling, or throws what is wrong with them. */
export function checkArguments<S extends Step>(record: CallRecord, step: S): S {
  const given = step.args ?? [];
  if (given.length !== record.params.length) {
    throw new Malformed(`${record.id} takes ${record.params.length} argument(s), not ${given.length}`);
  }
  if (step.also !== undefined && (step.as === undefined || record.judged?.count === undefined))
    throw new Malformed(`${record.id}: "also" goes with "as", on a call that gives a list`);
  if (step.args === undefined) return step;
  const args = record.params.map(({ schema }, i) =>
    parseAs(schema, given[i], `${record.id}, argument ${i + 1}`),
  );
  const complaint = record.complaint?.(args);
  if (complaint !== undefined) throw new Malformed(`${record.id}: ${complaint}`);
  const [named, count] = [new Set(variablesMade(step)).size, countMade(record, args)];
  if (record.judged && named > 0 && named !== count)
    throw new Malformed(`${record.id} makes ${count} variable(s) here, but "as" and "also" name ${named}`);
  return { ...step, args };
}

/** Checks a step against the kinds of the variables made so far, and notes the one that it makes. */
export function checkStep<S extends Step>(step: S, kinds: Map<string, Kind>): S {
  const unmade = variablesRead(step).find((name) => !kinds.has(name));
  if (unmade !== undefined) throw new Malformed(`no earlier step makes the variable ${unmade}`);
  const kind = step.on === undefined ? undefined : kinds.get(step.on);
  const record = findCall(kind, step.call);
  if (record === undefined) {
    const { match, hint = `Did you mean ${match}?` } = nearestName(step.call, callNames(kind));
    throw new Malformed(
      `${kind ? `a ${kind} has` : 'there is'} no call ${JSON.stringify(step.call)}. ${hint}`,
    );
  }
  if (record.makes !== undefined) for (const name of variablesMade(step)) kinds.set(name, record.makes);
  return checkArguments(record, step);
}
