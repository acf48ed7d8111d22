// The one-token changes that a source file admits.
import { parseSync, visitorKeys } from 'oxc-parser';

/**
 * @typedef {object} Change
 * @property {number} at Where the token starts.
 * @property {string} from
 * @property {string} to
 * @property {{ start: number, end: number }} within The expression that the token belongs to.
 */

const bothWays = (...pairs) => new Map(pairs.flatMap((pair) => [pair, pair.toReversed()]));

const operators = new Map([
  ...bothWays(['+', '-'], ['*', '/'], ['+=', '-='], ['*=', '/='], ['++', '--'], ['<<', '>>'], ['&', '|']),
  ...bothWays(['<', '<='], ['>', '>='], ['===', '!=='], ['&&', '||'], ['&&=', '||=']),
  ...Object.entries({ '%': '*', '**': '*', '>>>': '<<', '^': '&' }),
]);
const methods = bothWays(['min', 'max'], ['floor', 'ceil'], ['some', 'every'], ['asIntN', 'asUintN']);

const withoutComments = (text) =>
  text.replace(/\/\/[^\n]*|\/\*.*?\*\//gs, ({ length }) => ' '.repeat(length));

function changeOf(node, source) {
  const { type, operator, start, end, value, callee } = node;
  if (type === 'Literal') {
    const from = source.slice(start, end);
    if (typeof value === 'boolean') return { at: start, from, to: String(!value) };
    if (typeof value === 'number') return { at: start, from, to: String(value === 1 ? 0 : value + 1) };
    if (typeof value === 'bigint') return { at: start, from, to: `${value === 1n ? 0n : value + 1n}n` };
  }
  if (type === 'UnaryExpression')
    return ['!', '-', '~'].includes(operator) ? { at: start, from: operator, to: '' } : undefined;
  if (operators.has(operator)) {
    const after = node.prefix ? start : (node.left ?? node.argument).end;
    const at = after + withoutComments(source.slice(after, end)).indexOf(operator);
    return { at, from: operator, to: operators.get(operator) };
  }
  const { name, start: at } = (type === 'CallExpression' && !callee.computed && callee.property) || {};
  return methods.has(name) ? { at, from: name, to: methods.get(name) } : undefined;
}

/** Types do not run, and parity leaves the wording of errors free. */
const isLeftOut = ({ type }) => type === 'ThrowStatement' || (/^TS/.test(type) && !/Expression$/.test(type));

/** @returns {Change[]} Outer expressions before inner ones. */
export function changesIn(file, source) {
  const { program, errors } = parseSync(file, source);
  if (errors.length > 0) throw new Error(`${file} does not parse: ${errors[0].message}`);
  function visit(node) {
    if (!node || isLeftOut(node)) return [];
    const change = changeOf(node, source);
    const keys = visitorKeys[node.type].filter((key) => key !== 'key' || node.computed);
    const inner = keys.flatMap((key) => node[key]).flatMap(visit);
    return change ? [{ ...change, within: { start: node.start, end: node.end } }, ...inner] : inner;
  }
  return visit(program);
}

export const changed = (source, { at, from, to }) =>
  source.slice(0, at) + to + source.slice(at + from.length);

/** The source, doing just what it did, but that each change's expression sets its `index` in the global `reached`. */
export function probed(source, changes) {
  const insertions = changes.flatMap(({ within, index }) => [
    [within.start, `(reached[${index}] = 1, `],
    [within.end, ')'],
  ]);
  return insertions
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, inserted]) => text.slice(0, at) + inserted + text.slice(at), source);
}
