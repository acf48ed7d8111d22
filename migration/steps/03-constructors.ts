import type { Node } from 'oxc-parser';
import { familyOf, fieldsAssigned, isOwnMember, type Lineage } from '../analysis/classes.js';
import { classNamed, findingAt, membersOf } from '../analysis/declarations.js';
import { callableOf, lastName } from '../analysis/functions.js';
import type { Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { onClass, rejected, storageClasses, whereClass } from './probe-text.js';

const isPublic = (member: Node): boolean =>
  'key' in member &&
  member.key.type !== 'PrivateIdentifier' &&
  !('accessibility' in member && /^pr/.test(member.accessibility ?? ''));

function madeWithoutSize(lineage: Lineage): Finding[] {
  const [own] = lineage;
  const made = lineage.flatMap(membersOf).find(({ name }) => name === 'constructor');
  return own.node.abstract || (made && callableOf(made.node)?.params.length)
    ? []
    : [
        findingAt(
          own,
          `${own.name} is made before its size is known. Have its constructor take that, and allocate.`,
        ),
      ];
}

/** `resize` and `to_` build on what a storage holds. A second phase replaces it without a look. */
function secondPhases(lineage: Lineage, usedOnOthers: ReadonlySet<string | undefined>): Finding[] {
  return membersOf(lineage[0])
    .filter(({ name, node }) => name !== 'constructor' && (isPublic(node) || usedOnOthers.has(name)))
    .filter(({ node }) => {
      const method = callableOf(node);
      if (!method?.params.length) return false;
      const { assigned, readFirst } = fieldsAssigned(method, lineage);
      // One argument put in one field is a plain setter.
      return assigned.size > 0 && readFirst.size === 0 && assigned.size + method.params.length > 2;
    })
    .map((member) =>
      findingAt(
        member,
        `${member.name} sets up a storage that is already made. Have a constructor or a factory make it whole.`,
      ),
    );
}

function twoPhases(sources: Sources): Finding[] {
  const family = familyOf(sources, storageClasses);
  if (family.length === 0) return [];
  const usedOnOthers = new Set(
    sources
      .all('CallExpression')
      .flatMap(({ node: { callee } }) =>
        callee.type === 'MemberExpression' && !isOwnMember(callee) ? [lastName(callee)] : [],
      ),
  );
  return family.flatMap((lineage) => [...madeWithoutSize(lineage), ...secondPhases(lineage, usedOnOthers)]);
}

/** Tries each public method of the handle that is no part of the API. */
function settingUpAgain(sources: Sources): string {
  const handle = classNamed(sources, 'Storage');
  const names = (handle ? membersOf(handle) : [])
    .filter(({ node }) => isPublic(node) && callableOf(node)?.params.length)
    .map(({ name }) => name);
  return `
import assert from 'node:assert/strict';
import { Device, Storage, Type } from '../legacy/index.js';
import { Storage as Api } from '../modern/index.js';

function setsUp(name: string): boolean {
  const storage = Storage.from_vector(Type.Double, [7, 7]);
  try {
    const method = Reflect.get(storage, name);
    Reflect.apply(method, storage, [3, Type.Int32, Device.cpu]);
    return storage.size() === 3 && Number(storage.to_vector()[0]) === 0;
  } catch {
    return false;
  }
}
const names: string[] = ${JSON.stringify(names)};
for (const name of names.filter((own) => !(own in Api.prototype)))
  assert.ok(!setsUp(name), \`Storage.\${name} sets up a storage that is already made. Let callers make a new one.\`);
`;
}

export const constructors: MigrationStep = {
  title: 'Replace two-phase set-up with constructors and a factory',
  why: 'Between its constructor and Init, a storage has no memory and the wrong dtype.',
  patch: '03-constructors.patch',
  resolves: [],
  probes: [
    {
      claim: 'A second phase of construction does not compile',
      lastStep: 4,
      ...onClass(
        ['Storage_base'],
        () => `
import { Storage } from '../legacy/index.js';
declare const storage: Storage_base;
storage.resize(4);
storage.Init(4, -1); ${rejected('outOfReach')}
storage._Init_byptr(new ArrayBuffer(8), 1000, -1, 1000); ${rejected('outOfReach')}
new Storage(4).Init(8); ${rejected('outOfReach')}
`,
      ),
    },
    {
      claim: 'A Storage made without arguments is refused or whole',
      run: true,
      where: whereClass('Storage'),
      code: `
import assert from 'node:assert/strict';
import { Storage, Type } from '../legacy/index.js';

function withoutArguments(): Storage | undefined {
  try {
    return Reflect.construct(Storage, []);
  } catch {
    return undefined;
  }
}
assert.equal(new Storage(4).dtype(), Type.Double);
assert.notEqual(withoutArguments()?.dtype(), Type.Void, 'new Storage() gives a storage that has no dtype yet.');
`,
    },
    {
      claim: 'No method sets a Storage up again',
      run: true,
      where: whereClass('Storage'),
      code: settingUpAgain,
    },
  ],
  structure: [{ claim: 'A storage is whole as soon as it is made', find: twoPhases }],
};
