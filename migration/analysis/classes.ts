import type { Class, Node } from 'oxc-parser';
import { childrenOf, type Sources } from '../sources.js';
import { classesIn, membersOf, type Named } from './declarations.js';
import { callableOf, lastName } from './functions.js';

/** A class, then those that it extends. */
export type Lineage = readonly Named<Class>[];

export function lineagesIn(sources: Sources): Lineage[] {
  const classes = classesIn(sources);
  return classes.map((own) => {
    const lineage = new Set([own]);
    for (const { node } of lineage) {
      const parent = classes.find(({ name }) => node.superClass && name === lastName(node.superClass));
      if (parent !== undefined) lineage.add(parent);
    }
    return [...lineage];
  });
}

/** The classes of these names, and all that descend from them. */
export const familyOf = (sources: Sources, names: readonly string[]): Lineage[] =>
  lineagesIn(sources).filter((lineage) => lineage.some(({ name }) => names.includes(name)));

export const isOwnMember = (node: Node): boolean =>
  node.type === 'MemberExpression' && (node.object.type === 'ThisExpression' || node.object.type === 'Super');

/** The fields that a method assigns, itself or through the object's other methods, and those of them that it reads first. */
export function fieldsAssigned(
  method: Node,
  lineage: Lineage,
): { assigned: Set<string>; readFirst: Set<string> } {
  const members = lineage.flatMap(membersOf);
  const [assigned, read, entered] = [new Set<string>(), new Set<string>(), new Set<Node>([method])];
  function touch(member: Node, into: Set<string>): void {
    const name = lastName(member) ?? '';
    const bodies = members
      .filter((found) => found.name === name)
      .flatMap(({ node }) => callableOf(node) ?? []);
    if (bodies.length === 0 && !assigned.has(name)) into.add(name);
    for (const body of bodies.filter((node) => !entered.has(node))) {
      entered.add(body);
      visit(body);
    }
  }
  // In the order of evaluation.
  function visit(node: Node): void {
    if (node.type === 'AssignmentExpression' && isOwnMember(node.left)) {
      if (node.operator !== '=') touch(node.left, read);
      visit(node.right);
      touch(node.left, assigned);
    } else if (node.type === 'CallExpression') [...node.arguments, node.callee].forEach(visit);
    else if (isOwnMember(node)) touch(node, read);
    else childrenOf(node).forEach(visit);
  }
  visit(method);
  return { assigned, readFirst: new Set([...read].filter((name) => assigned.has(name))) };
}
