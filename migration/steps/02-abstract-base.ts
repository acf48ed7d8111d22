import { descendants, type Located, type Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { classNamed, findingAt, membersOf } from './declarations.js';
import { onClass, rejected } from './probe-text.js';

/** A method whose one statement throws, or calls something that does. */
function onlyRefuses({ node, source }: Located): boolean {
  if (node.type !== 'MethodDefinition' || node.value.body?.body.length !== 1) return false;
  const [statement] = node.value.body.body;
  if (statement.type === 'IfStatement') return false;
  return descendants(statement).some(
    (inner) =>
      inner.type === 'ThrowStatement' ||
      (inner.type === 'CallExpression' && /\b(unsupported|refuse)$/.test(source.textOf(inner.callee))),
  );
}

function placeholders(sources: Sources): Finding[] {
  const base = classNamed(sources, 'Storage_base');
  if (!base) return [];
  const stubs = membersOf(base)
    .filter((member) => onlyRefuses(member) && !/^(real|imag)$/.test(member.name))
    .filter(({ node, source }) => !/\): never\b/.test(source.textOf(node)))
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
