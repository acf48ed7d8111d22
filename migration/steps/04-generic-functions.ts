import { descendants, type Sources } from '../sources.js';
import type { Finding, MigrationStep, Probe } from '../step.js';
import { declared, findingAt, type Named, nameOf, placeOf } from './declarations.js';
import { importDouble, importOf, rejected } from './probe-text.js';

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

function copies(sources: Sources): Finding[] {
  return families.flatMap((family) =>
    declared(sources, new RegExp(`^${family}_(cd|cf|d|f|[iu](16|32|64)|b)$`)).map((copy) =>
      findingAt(copy, `${copy.name} serves one dtype. Let a generic ${family} serve them all.`),
    ),
  );
}

export const genericFunctions: MigrationStep = {
  title: 'Make Movemem and Fill generic',
  why: 'Forty-four functions do four jobs, and each takes any buffer at all.',
  patch: '04-generic-functions.patch',
  resolves: [],
  probes: [mismatchedBuffer('Movemem_cpu'), mismatchedBuffer('Fill_cpu')],
  structure: [{ claim: 'One Movemem and one Fill are left for each device', find: copies }],
};
