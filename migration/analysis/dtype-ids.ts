// Follows dtypes' ids through variables, fields and calls, so that it does not matter what those are called.
import type { MemberExpression, Node } from 'oxc-parser';
import { descendants, type Located, type Sources } from '../sources.js';
import { nameOf } from './declarations.js';
import { bare, callablesIn, lastName, namedCallables } from './functions.js';

/** A variable or a parameter, with the code in which it can be seen. Or, seen everywhere, a field `.f` or a result `f()`. */
interface Holder {
  readonly name: string | undefined;
  readonly within?: Located;
}

/** The holder is given this value, or is compared with it. */
interface Flow extends Holder {
  readonly from: Located;
}

const contains = (outer: Located, { source, node }: Located): boolean =>
  outer.source === source && outer.node.start <= node.start && node.end <= outer.node.end;

const part = (whole: Located, node: Node): Located => ({ ...whole, node });

function localFlows(sources: Sources): Flow[] {
  const callables = callablesIn(sources);
  function flow(at: Located, target: Node, value?: Node | null): Flow[] {
    if (!value) return [];
    const from = part(at, value);
    if (target.type !== 'Identifier') return lastName(target) ? [{ name: `.${lastName(target)}`, from }] : [];
    const within = callables.findLast((outer) => contains(outer, at)) ?? part(at, at.source.program);
    return [{ name: target.name, within, from }];
  }
  return [
    ...sources.all('VariableDeclarator').flatMap((at) => flow(at, at.node.id, at.node.init)),
    ...sources
      .all('AssignmentPattern', 'AssignmentExpression')
      .flatMap((at) => flow(at, at.node.left, at.node.right)),
    ...sources
      .all('BinaryExpression')
      .flatMap((at) => (/^[=!]==?$/.test(at.node.operator) ? flow(at, at.node.left, at.node.right) : [])),
    ...sources
      .all('ObjectExpression')
      .flatMap((at) =>
        at.node.properties.flatMap((member) =>
          member.type === 'Property'
            ? { name: `.${lastName(member.key)}`, from: part(at, member.value) }
            : [],
        ),
      ),
    // `const { f: v } = x` gives v the field `.f`.
    ...sources
      .all('ObjectPattern')
      .flatMap((at) =>
        at.node.properties.flatMap((member) =>
          member.type === 'Property' ? flow(at, member.value, member) : [],
        ),
      ),
  ];
}

function flowsThroughCalls(sources: Sources): Flow[] {
  const named = namedCallables(sources);
  const returned = named.flatMap((at) =>
    descendants(at.node).flatMap((node) =>
      node.type === 'ReturnStatement' && node.argument
        ? { name: `${at.name}()`, from: part(at, node.argument) }
        : [],
    ),
  );
  const passed = sources.all('CallExpression').flatMap((at) => {
    const [within, other] = named.filter(({ name }) => name === lastName(at.node.callee));
    // Which of several methods of one name is meant, only the types could say.
    if (within === undefined || other !== undefined) return [];
    return at.node.arguments.slice(0, within.node.params.length).map((node, place) => ({
      name: nameOf(within.node.params[place], within),
      within,
      from: part(at, node),
    }));
  });
  return [...returned, ...passed];
}

/** Every `table[id]`. Ids start at the public API, in `Type.Double` and `x.dtype()`, and at modern's `idOf`. */
export function lookUpsById(sources: Sources): Located<MemberExpression>[] {
  const holders: Holder[] = [{ name: 'dtype' }, { name: '.dtype' }, { name: 'idOf()' }];
  function isId(at: Located): boolean {
    const node = bare(at.node);
    const holds = (name: string): boolean =>
      holders.some((holder) => holder.name === name && (!holder.within || contains(holder.within, at)));
    switch (node.type) {
      case 'Identifier':
        return holds(node.name);
      case 'Property':
        return holds(`.${lastName(node.key)}`);
      case 'MemberExpression':
        return (
          /^Type\.[A-Z]\w+$/.test(at.source.textOf(node)) ||
          (!node.computed && holds(`.${node.property.name}`))
        );
      case 'CallExpression':
        // Legacy promotes to the lower id.
        if (at.source.textOf(node.callee) === 'Math.min')
          return node.arguments.some((one) => isId(part(at, one)));
        return node.callee.type === 'Identifier'
          ? holds(`${node.callee.name}()`)
          : lastName(node.callee) === 'dtype';
      case 'ConditionalExpression':
        return isId(part(at, node.consequent)) || isId(part(at, node.alternate));
      default:
        return false;
    }
  }
  for (
    let waiting = [...localFlows(sources), ...flowsThroughCalls(sources)], known = 0;
    known < holders.length;
  ) {
    known = holders.length;
    const reached = new Set(waiting.filter(({ from }) => isId(from)));
    holders.push(...reached);
    waiting = waiting.filter((flow) => !reached.has(flow));
  }
  const indexed = sources.all('MemberExpression').filter(({ node }) => node.computed);
  const byId = indexed.filter((at) => isId(part(at, at.node.property)));
  // An id that comes from a file cannot be followed, but its table is known from other uses.
  const tables = byId.flatMap(({ node: { object } }) => (object.type === 'Identifier' ? object.name : []));
  return indexed.filter((at) => byId.includes(at) || tables.includes(at.source.textOf(at.node.object)));
}

/** Whether what is looked up is then called, at once or through a variable. */
export function isCalled({ node: lookUp, source }: Located): boolean {
  const nodes = descendants(source.program);
  const leadsTo = (node: Node, root: (inner: Node) => boolean): boolean => {
    const inner = bare(node);
    return (
      root(inner) || (inner.type === 'MemberExpression' && inner.computed && leadsTo(inner.object, root))
    );
  };
  const variables = nodes.flatMap((node) =>
    node.type === 'VariableDeclarator' && node.init && leadsTo(node.init, (inner) => inner === lookUp)
      ? (lastName(node.id) ?? [])
      : [],
  );
  const isFound = (node: Node): boolean =>
    node === lookUp || (node.type === 'Identifier' && variables.includes(node.name));
  return nodes.some(
    (node) =>
      (node.type === 'CallExpression' || node.type === 'NewExpression') && leadsTo(node.callee, isFound),
  );
}
