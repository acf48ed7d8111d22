import type { Class } from 'oxc-parser';
import { classNamed, findingAt, type Named, placeOf } from '../analysis/declarations.js';
import type { Sources } from '../sources.js';
import { type Finding, mustNotCompile, type Probe } from '../step.js';

/** The compiler's codes for each kind of mistake, so that no other error passes for it. */
const errorCodes = {
  outOfReach: 'TS2339 TS2551 TS2341 TS2445 TS2540',
  notInstantiable: 'TS2511 TS2674',
  unimplemented: 'TS2515 TS2654 TS2655',
  wrongType: 'TS2322 TS2345 TS2353 TS2739 TS2740 TS2769',
};

export const rejected = (mistake: keyof typeof errorCodes): string =>
  `${mustNotCompile} ${errorCodes[mistake]}`;

export const importOf = ({ name, file }: Named): string =>
  `import { ${name} } from '../${file.replace(/\.ts$/, '.js')}';`;

export const importDouble = "import { Double } from '../modern/index.js';";

/** A probe of the first of these classes that exists. It points there when it fails. */
export function onClass(
  names: readonly string[],
  code: (found: Named<Class>) => string | Finding,
): Pick<Probe, 'code' | 'where'> {
  const find = (sources: Sources): Named<Class> | undefined => classNamed(sources, ...names);
  return {
    code(sources) {
      const found = find(sources);
      if (!found)
        return { message: `There is no class named ${names.join(' or ')}. Keep that name, and export it.` };
      const text = code(found);
      return typeof text === 'string' ? `${importOf(found)}\n${text}` : text;
    },
    where: whereClass(...names),
  };
}

export function whereClass(...names: string[]): Probe['where'] {
  return (sources) => placeOf(classNamed(sources, ...names));
}

/** Declares `variable` as the class at Double. Further type parameters, such as an allocator, are left open. */
export function atDouble(variable: string, found: Named<Class>, uses: string): string | Finding {
  const parameters = found.node.typeParameters?.params ?? [];
  if (parameters.length === 0) {
    return findingAt(
      found,
      `${found.name} has no type parameter, so the compiler does not know what it holds.`,
    );
  }
  const type = `${found.name}<${parameters.map((_, place) => (place === 0 ? 'Double' : 'any')).join(', ')}>`;
  return `${importDouble}\ndeclare const ${variable}: ${type};\n${uses}`;
}

export const storageClasses = ['StorageImplementation', 'Storage_base'];
