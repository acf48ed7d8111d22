import { findingAt, withNames } from '../analysis/declarations.js';
import type { Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { onClass, rejected } from './probe-text.js';

function writableFromOutside(sources: Sources): Finding[] {
  const members = sources.all(
    'PropertyDefinition',
    'TSAbstractPropertyDefinition',
    'AccessorProperty',
    'TSParameterProperty',
    'MethodDefinition',
  );
  return withNames(members)
    .filter(({ node }) => (node.accessibility ?? 'public') === 'public')
    .filter(({ node }) => !('key' in node && node.key.type === 'PrivateIdentifier'))
    .filter(({ node }) => ('kind' in node ? node.kind === 'set' : !node.readonly))
    .map((member) =>
      findingAt(member, `Any code can assign to ${member.name}. Make it private, protected or readonly.`),
    );
}

export const privateMembers: MigrationStep = {
  title: 'Make the members private',
  why: 'Any code can swap the memory of a storage and leave its length behind.',
  patch: '01-private-members.patch',
  resolves: [],
  probes: [
    {
      claim: 'Swapping Mem behind len does not compile',
      lastStep: 4,
      ...onClass(
        ['Storage_base'],
        () => `
declare const storage: Storage_base;
storage.resize(10);
storage.Mem = new ArrayBuffer(8); ${rejected('outOfReach')}
storage.len = 1000; ${rejected('outOfReach')}
`,
      ),
    },
  ],
  structure: [{ claim: 'No class has a public field that can be assigned', find: writableFromOutside }],
};
