import type { ClassFacts, Declaration, Member, Use } from '../facts.ts';
import { ownString } from '../own-string.ts';
import type { ClassNode, ExpressionNode, Identifier, MemberNode, Name } from '../syntax.ts';
import type { FileBuilder } from './file-builder.ts';
import { lowerFunction, lowerHooks } from './functions.ts';
import { lowerDefault, referToAttributes, referToType } from './signatures.ts';

export function isClass(node: ExpressionNode | ClassNode): node is ClassNode {
  return node.kind === 'class';
}

/** Returns the index of the class. */
export function lowerClass(file: FileBuilder, node: ClassNode, name: string): number {
  const facts: ClassFacts = {
    name: ownString(name), parent: undefined, interfaces: [], traits: [], constants: [], properties: [], staticProperties: [], methods: [],
  };
  const index = file.facts.classes.push(facts) - 1;
  const { owner } = file;
  referToAttributes(file, node.attrGroups);
  if (Array.isArray(node.extends)) facts.interfaces = referToAll(file, node.extends, 'extends');
  else if (node.extends?.kind === 'name') facts.parent = file.refer('class', node.extends, 'extends');
  if (node.implements) facts.interfaces = referToAll(file, node.implements, 'implements');
  file.owner = { index, name, isTrait: node.kind === 'trait' };
  for (const member of node.body) lowerMember(file, member, facts);
  file.owner = owner;
  return index;
}

/**
 * PHP binds a class early only if it has no interface and no trait. An enum has `UnitEnum`, and `__toString` brings
 * `Stringable`. test/oracle/hoisting.test.js holds this to real PHP.
 */
export function hoistingOf(node: ClassNode, facts: ClassFacts): Declaration['hoisted'] {
  const isStringable = node.kind !== 'trait'
    && node.body.some((member) => member.kind === 'method' && (member.name as Identifier).name.toLowerCase() === '__tostring');
  if (node.kind === 'enum' || isStringable || facts.interfaces.length > 0 || facts.traits.length > 0) return 'never';
  return facts.parent === undefined ? 'always' : 'if-parent-exists';
}

function referToAll(file: FileBuilder, names: Name[], use: Use): number[] {
  return names.filter((name) => name.kind === 'name').map((name) => file.refer('class', name, use));
}

function lowerMember(file: FileBuilder, node: MemberNode, facts: ClassFacts): void {
  if (node.kind !== 'method') referToAttributes(file, node.attrGroups);
  switch (node.kind) {
    case 'method':
      facts.methods.push(lowerFunction(file, node, (node.name as Identifier).name));
      break;
    case 'propertystatement':
      for (const property of node.properties) {
        referToType(file, property.type);
        (node.isStatic ? facts.staticProperties : facts.properties).push(memberOf(file, property));
        lowerHooks(file, property);
      }
      break;
    case 'classconstant':
      referToType(file, node.type);
      for (const constant of node.constants) facts.constants.push(memberOf(file, constant));
      break;
    case 'enumcase': {
      // The constant is an object; the value that backs it is kept under the text that reads it.
      const { name, value } = memberOf(file, node);
      facts.constants.push({ name, value: undefined }, ...value ? [{ name: `${name}->value`, value }] : []);
      break;
    }
    case 'traituse':
      facts.traits.push(...referToAll(file, node.traits, 'trait'));
      for (const { trait, instead = [] } of node.adaptations ?? []) referToAll(file, trait ? [trait, ...instead] : instead, 'trait');
      break;
    case 'lost':
      if (node.body?.kind === 'closure') lowerFunction(file, node.body, '');
  }
}

function memberOf(file: FileBuilder, node: { name: Identifier; value: ExpressionNode | null }): Member {
  const name = ownString(node.name.name);
  return { name, value: node.value ? lowerDefault(file, node.value) : undefined };
}
