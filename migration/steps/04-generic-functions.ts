import type { Node } from 'oxc-parser';
import { familyOf } from '../analysis/classes.js';
import { declared, findingAt, membersOf, type Named, nameOf, placeOf } from '../analysis/declarations.js';
import { dtypesNamedIn } from '../analysis/dtypes-named.js';
import { type Callable, callableOf, calledIn, lastName, namedCallables } from '../analysis/functions.js';
import { listsOfNumbers, typeExpander } from '../analysis/types.js';
import { descendants, type Located, type Sources } from '../sources.js';
import type { Finding, MigrationStep, Probe } from '../step.js';
import { importDouble, importOf, rejected, storageClasses } from './probe-text.js';

const families = ['Movemem_cpu', 'Movemem_gpu', 'Fill_cpu', 'Fill_gpu'];

/** A call that follows the function's own parameters. Those that do not matter here get a value of every type. */
function callOf(found: Named, des: string): string {
  const given = new Map([
    ['dtype', 'Double'],
    ['src', 'new Float64Array(4)'],
    ['des', des],
    ['value', '1.5'],
  ]);
  const signature = descendants(found.node).find((node) => 'params' in node && 'body' in node);
  const parameters = signature && 'params' in signature ? signature.params : [];
  return `${found.name}(${parameters.map((parameter) => given.get(nameOf(parameter, found) ?? '') ?? 'anything').join(', ')});`;
}

function mismatchedBuffer(family: string): Probe {
  // Until there is a generic function, the one for Double stands in for it.
  const find = (sources: Sources): Named | undefined =>
    declared(sources, new RegExp(`^${family}$`))[0] ?? declared(sources, new RegExp(`^${family}_d$`))[0];
  return {
    claim: `${family} of doubles into a buffer of Int64 does not compile`,
    lastStep: 4,
    where: (sources) => placeOf(find(sources)),
    code(sources) {
      const found = find(sources);
      if (!found) return { message: `There is no function named ${family}. Keep that name, and export it.` };
      return `${importOf(found)}
${importDouble}
declare const anything: never;
${callOf(found, 'new Float64Array(4)')}
${callOf(found, 'new BigInt64Array(4)')} ${rejected('wrongType')}
`;
    },
  };
}

const parametersOf = (found: Located<Callable>): (string | undefined)[] =>
  found.node.params.map((node) => nameOf(node, found));

/** It stores one of its arguments in an array, or hands it to the GPU as a constant. */
function fills(found: Located<Callable>): boolean {
  const parameters = parametersOf(found);
  const isGiven = (value: Node): boolean =>
    (value.type === 'Identifier' && parameters.includes(value.name)) ||
    (value.type === 'MemberExpression' && lastName(value) === 're' && isGiven(value.object)) ||
    (value.type === 'ConditionalExpression' && isGiven(value.test));
  return descendants(found.node).some((node) => {
    if (node.type === 'CallExpression')
      return lastName(node.callee) === 'fill' && node.arguments.slice(0, 1).some(isGiven);
    if (node.type === 'Property') return lastName(node.key) === 'value' && isGiven(node.value);
    return (
      node.type === 'ForStatement' &&
      descendants(node.body).some(
        (inner) =>
          inner.type === 'AssignmentExpression' &&
          inner.operator === '=' &&
          'computed' in inner.left &&
          isGiven(inner.right),
      )
    );
  });
}

/** An array of its own, as for offsets, says nothing of its elements. Nor does an unsigned one, which may move any bits. */
function spellsOneDtype(found: Located<Callable>): boolean {
  const unrelated = descendants(found.node).flatMap((node): Node[] => {
    if (
      node.type === 'NewExpression' &&
      !node.arguments.some((memory) => parametersOf(found).includes(lastName(memory) ?? ''))
    )
      return [node.callee];
    return node.type === 'Identifier' && /Uint\d+Array$/.test(node.name) ? [node] : [];
  });
  return !found.node.typeParameters && dtypesNamedIn(found.node, unrelated).length === 1;
}

/** Functions that fill or permute the memory of just one dtype. The storage classes of one dtype last until step 5. */
function copies(sources: Sources): Finding[] {
  const expand = typeExpander(sources);
  const classes = familyOf(sources, storageClasses).map(([own]) => own);
  const methods = classes.flatMap(membersOf).map(({ node }) => callableOf(node));
  const callsOfEach = classes
    .filter(({ name, node }) => !node.typeParameters && !storageClasses.includes(name))
    .map(({ node }) => calledIn(node));
  const servesOneClass = (name: string): boolean =>
    callsOfEach.length > 1 && callsOfEach.filter((calls) => calls.includes(name)).length === 1;
  return namedCallables(sources)
    .filter(({ node }) => !methods.includes(node))
    .filter((found) => spellsOneDtype(found) || servesOneClass(found.name))
    .filter(
      ({ node }) => !descendants(node).some((inner) => inner.type === 'ReturnStatement' && inner.argument),
    )
    .flatMap((found) => {
      const { name, node } = found;
      const permutes = listsOfNumbers(node.params.flatMap(expand)) >= 2;
      const wrapped = calledIn(node).find((called) => families.includes(called));
      const generic = wrapped ?? (permutes ? 'Movemem' : fills(found) && 'Fill');
      return generic
        ? [findingAt(found, `${name} serves one dtype. Let a generic ${generic} serve them all.`)]
        : [];
    });
}

export const genericFunctions: MigrationStep = {
  title: 'Make Movemem and Fill generic',
  why: 'Forty-four functions do four jobs, and each takes any buffer at all.',
  patch: '04-generic-functions.patch',
  resolves: [],
  probes: [mismatchedBuffer('Movemem_cpu'), mismatchedBuffer('Fill_cpu')],
  structure: [{ claim: 'One Movemem and one Fill are left for each device', find: copies }],
};
