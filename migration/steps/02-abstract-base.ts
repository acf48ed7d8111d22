import { classNamed, findingAt, membersOf } from '../analysis/declarations.js';
import { type Callable, callableOf, calledIn, namedCallables } from '../analysis/functions.js';
import { descendants, type Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { onClass, rejected } from './probe-text.js';

/** Its one statement throws, or calls one of these. */
function onlyThrows({ body }: Callable, throwers: readonly string[]): boolean {
  if (body?.type !== 'BlockStatement' || body.body.length !== 1 || body.body[0].type === 'IfStatement')
    return false;
  return (
    descendants(body).some(({ type }) => type === 'ThrowStatement') ||
    calledIn(body).some((name) => throwers.includes(name))
  );
}

const returnsNever = ({ returnType }: Callable): boolean =>
  returnType?.typeAnnotation.type === 'TSNeverKeyword';

function placeholders(sources: Sources): Finding[] {
  const base = classNamed(sources, 'Storage_base');
  if (!base) return [];
  const throwers = namedCallables(sources)
    .filter(({ node }) => returnsNever(node) || onlyThrows(node, []))
    .map(({ name }) => name);
  const stubs = membersOf(base)
    .filter(({ name, node }) => {
      const method = callableOf(node);
      return method && onlyThrows(method, throwers) && !returnsNever(method) && !/^(real|imag)$/.test(name);
    })
    .map((member) => findingAt(member, `${member.name} only refuses at run time. Declare it abstract.`));
  return base.node.abstract ? stubs : [findingAt(base, 'Declare Storage_base abstract.'), ...stubs];
}

export const abstractBase: MigrationStep = {
  title: 'Make Storage_base abstract',
  why: 'A subclass that forgets a method compiles, and fails only when that method is called.',
  patch: '02-abstract-base.patch',
  resolves: [],
  probes: [
    {
      claim: 'Instantiating Storage_base does not compile',
      lastStep: 4,
      ...onClass(
        ['Storage_base'],
        () => `
export const isStorage = (value: unknown): boolean => value instanceof Storage_base;
new Storage_base(); ${rejected('notInstantiable')}
`,
      ),
    },
    {
      claim: 'A subclass that leaves out a method does not compile',
      lastStep: 4,
      ...onClass(
        ['Storage_base'],
        () => `
export abstract class Unfinished extends Storage_base {}
export class Forgetful extends Storage_base {} ${rejected('unimplemented')}
`,
      ),
    },
  ],
  structure: [
    { claim: 'Storage_base is abstract, and so are its placeholders', lastStep: 4, find: placeholders },
  ],
};
