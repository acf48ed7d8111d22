// Says what a difference between two sound answers is, in words that do not depend on the values.

import { familyOf, type Identity } from '../ledger/accepted.js';
import { type DtypeName, dtypeNames, isFloating } from '../program/dtypes.js';
import { sameList } from '../program/lists.js';
import { promote } from '../reference/numbers.js';
import type { Difference } from './difference.js';
import { type Move, outputName, outputOf } from './move.js';
import { remodel } from './remodel.js';
import { dtypeIn } from './snapshots.js';

type Change = Omit<Identity, 'class'>;

const nameOf = ({ record, step }: Move): string => familyOf(record?.id ?? step.call);

const dtypeWords = new RegExp(`\\b(${dtypeNames.join('|')})\\b`, 'g');

/** A subject's message without the call, sizes, dtypes and labels of the one case. */
function gistOf(message = 'no message'): string {
  const general = message.replace(/\[.*?\]|\(.*?\)|".*?"|'.*?'/g, ' ').replace(dtypeWords, ' ');
  return (general.match(/\p{L}[\p{L}_-]*/gu) ?? ['no message']).slice(0, 10).join(' ');
}

function ofRefusal(older: Move, newer: Move): Change {
  const why = remodel(newer).refusal ?? gistOf((newer.seen.error ? newer : older).seen.message);
  const topic = newer.seen.error
    ? 'input that was accepted is now refused'
    : 'input that was refused is now accepted';
  // Without a message, only the call can tell one refusal from another.
  return { title: `${topic}: ${why}`, topic, details: why === 'no message' ? [nameOf(newer)] : undefined };
}

const inPlace = 'in-place calls give another dtype';
const keepsDtype: Change = { title: 'an in-place call keeps its dtype', topic: inPlace };

function ofDtype(older: Move, newer: Move, [target, operand]: readonly DtypeName[]): Change {
  const [was, now] = [older, newer].map((move) => dtypeIn(outputOf(move)));
  const { call, on } = newer.step;
  const ofIntegers = on !== undefined && ![target, operand ?? target].some(isFloating);
  const isPromoted = operand !== undefined && now === promote(target, operand);
  if (/Div/.test(call) && !isFloating(target) && now !== undefined && isFloating(now) && !isPromoted)
    return { title: `integer division gives ${now}`, topic: 'integer division gives floats' };
  const topic = 'other results have another dtype';
  if (isPromoted) {
    if (newer.record?.writes && was === target)
      return { title: 'an in-place call promotes its left side', topic: inPlace };
    return { title: 'mixed dtypes are promoted to one that loses less' };
  }
  const name = nameOf(newer);
  if (newer.record?.writes && now === target) return keepsDtype;
  if (on !== undefined && now === target) return { title: `${name} keeps its dtype`, topic };
  return {
    title: `${name} gives another dtype`,
    topic,
    details: [`${ofIntegers ? 'an integer' : was} becomes ${now}`],
  };
}

function ofShape(newer: Move, { place, left, right }: Difference): Change {
  const name = nameOf(newer);
  const topic = 'results have other shapes, labels or bonds';
  if (right === '[]') return { title: 'a single number has rank 0' };
  if (left === '[]') return { title: 'a single number no longer has rank 0' };
  if (place.endsWith('.is_diag()'))
    return {
      title: `a result is ${right === 'true' ? 'now' : 'no longer'} diagonal`,
      topic,
      details: [nameOf(newer).replace(/Trace$/, 'contract')],
    };
  const part = /\.(labels|rowrank|bonds)\(\)$|^(blocks) of/.exec(place)?.slice(1).find(Boolean);
  if (part !== undefined)
    return { title: `${name} gives other ${part}`.replace('other rowrank', 'another rowrank'), topic };
  return { title: `${name} gives another shape`, topic };
}

function haveSameBlocks(older: Move, newer: Move): boolean {
  const [a, b] = [older, newer]
    .map(outputOf)
    .map((output) =>
      output?.kind === 'UniTensor' ? output.blocks.map(({ qindices }) => String(qindices)).sort() : [],
    );
  return a.length > 0 && sameList(a, b);
}

/** Whether the difference is in a variable other than the one that the step makes or writes to. */
function isAboutBystander(move: Move, { place }: Difference): boolean {
  const name = /^(?:(?:blocks of|elements in) )?(\w+)/.exec(place)?.[1] ?? '';
  return name !== outputName(move) && move.before.has(name) && !/^(the |result)/.test(place);
}

export const openTopic = 'results with more than one right answer have another';
export const sharingTitle = 'other variables share memory than before';

export function changeBetween(
  older: Move,
  newer: Move,
  found: Difference,
  dtypes: readonly DtypeName[],
): Change {
  const { call } = newer.step;
  const details = [nameOf(newer)];
  const isAboutOrder =
    /^(contiguous|storage|permute|reshape|flatten|clone)/.test(call) && !isAboutBystander(newer, found);
  const inAnotherOrder = {
    title: 'tensors lie in memory in another order',
    details: isAboutOrder ? details : ['calls that promise no order'],
  };
  if (found.aspect === 'refusal') return ofRefusal(older, newer);
  if (found.aspect === 'layout') return inAnotherOrder;
  if (call === 'same_data' || isAboutBystander(newer, found)) return { title: sharingTitle };
  if (found.aspect === 'dtype') return ofDtype(older, newer, dtypes);
  if (found.place.startsWith('blocks of') && haveSameBlocks(older, newer)) return inAnotherOrder;
  if (found.aspect === 'shape') return ofShape(newer, found);
  if (call === 'storage') return inAnotherOrder;
  if (found.place.startsWith('the text')) return { title: 'the printed text has another format', details };
  if (found.place.startsWith('the hex')) return { title: 'saved files have another format', details };
  // Two right answers: one was worked out in the slice's dtype, and one in a wider dtype.
  if (call.startsWith('slice_')) return keepsDtype;
  return { title: `${nameOf(newer)} gives another result`, topic: openTopic };
}
