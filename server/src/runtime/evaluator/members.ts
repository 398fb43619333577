import type { Member } from '../../php/facts.ts';
import { firstAnswer } from '../natives.ts';
import type { Run } from '../run.ts';
import { ALWAYS_THERE } from '../state/scope.ts';
import { Cell } from '../state/store.ts';
import { join, mapOptions } from '../values/choice.ts';
import { elementOf, withElement } from '../values/elements.ts';
import { is, type Key, optionsOf, PhpArray, type PhpClass, type PhpObject, type Slot, slotOf, UNKNOWN, type Value } from '../values/value.ts';
import { inAncestry, type NamedClass, ownMethod, related, withTraits } from './classes.ts';
import { loadsUnasked } from './implicit-calls.ts';
import { evaluateIn } from './initializers.ts';
import { recall } from './variables.ts';

/** An object with its default properties, before its constructor runs. */
export function createObject(run: Run, { name = '', class: owner }: NamedClass): PhpObject {
  const defaults = new Map<Key, Value>();
  inHolders(run, owner, (holder) => {
    if (loadsUnasked(holder)) run.loseTrack();
    for (const member of holder.definition.properties) {
      if (!defaults.has(member.name)) defaults.set(member.name, initialValue(run, holder, member));
    }
  });
  const object: PhpObject = { type: 'object', className: name, class: owner, properties: new Cell(ALWAYS_THERE), isAssumed: false };
  // A parent that is not followed, or `__get`, may supply any other property.
  run.store.set(object.properties, slotOf(new PhpArray(defaults, UNKNOWN), run.store.clock));
  return object;
}

export function readProperty(run: Run, receiver: Value, name: Value): Value {
  return mapOptions(receiver, (object) => (is(object, 'object') && typeof name === 'string' ? elementOf(propertiesOf(run, object), name) : UNKNOWN));
}

/** As an assignment does it: `__set` takes a property that the object lacks. */
export function assignProperty(run: Run, receiver: Value, name: Value, value: Value): void {
  if (goesToMagic(run, receiver, name, '__set')) {
    run.machine.call(run, PhpArray.list([receiver, '__set']), [name, value], run.locate(run.frame.function ?? { start: 0, end: 0 }));
  } else {
    writeProperty(run, receiver, name, value);
  }
}

/** As an expression does it. What `__get` gives is unknown, and so is what it loads. */
export function fetchProperty(run: Run, receiver: Value, name: Value): Value {
  const value = readProperty(run, receiver, name);
  if (goesToMagic(run, receiver, name, '__get')) run.loseTrack();
  return value;
}

function goesToMagic(run: Run, receiver: Value, name: Value, method: '__get' | '__set'): boolean {
  if (!is(receiver, 'object') || !receiver.class || run.frame.function?.name === method) return false;
  const properties = propertiesOf(run, receiver);
  const isLacking = is(properties, 'array') && !(typeof name === 'string' && properties.entries.has(name));
  return isLacking && inHolders(run, receiver.class, (holder) => ownMethod(run, holder, method)) !== undefined;
}

/** `(object) $array` */
export function toObject(run: Run, value: Value): Value {
  if (!is(value, 'array')) return is(value, 'object') ? value : UNKNOWN;
  const object = createObject(run, { name: 'stdClass' });
  run.store.set(object.properties, slotOf(new PhpArray(new Map(value.entries), UNKNOWN, value.optional), run.store.clock));
  return object;
}

export function writeProperty(run: Run, receiver: Value, name: Value, value: Value): void {
  for (const object of optionsOf(receiver)) {
    if (!is(object, 'object')) continue;
    const written = object === receiver ? value : join(value, readProperty(run, object, name));
    run.store.set(object.properties, slotOf(withElement(propertiesOf(run, object), name, written), run.store.clock));
  }
}

export function staticProperty(run: Run, owner: PhpClass | undefined, name: Value): Cell<Slot> | undefined {
  return inHolders(run, owner, (holder) => {
    const member = holder.definition.staticProperties.find((candidate) => candidate.name === name);
    if (!member) return undefined;
    const loadedAt = run.store.get(run.machine.symbols.of('class', holder.name).cell)?.time ?? 0;
    return staticCell(run, keyOf(holder, member), loadedAt, () => initialValue(run, holder, member));
  });
}

/** A cell that holds its initial value on every path that has not written to it. */
export function staticCell(run: Run, key: string, since: number, initial: () => Value): Cell<Slot> {
  const cell = run.state.statics.cell(key);
  const slot = run.store.get(cell);
  if (!slot?.sure) run.store.set(cell, slotOf(slot ? join(slot.value, initial()) : initial(), since));
  return cell;
}

export function classConstant(run: Run, owner: PhpClass | undefined, name: string): Value {
  const value = inHolders(run, owner, (holder) => {
    for (const source of holder.definition.constants.some((member) => member.name === name) ? [holder] : related(run, holder, holder.definition.interfaces)) {
      const member = source.definition.constants.find((candidate) => candidate.name === name);
      if (member) return member.value ? constantValue(run, source, member) : UNKNOWN;
    }
    return undefined;
  });
  return value === undefined ? UNKNOWN : value;
}

function constantValue(run: Run, owner: PhpClass, member: Member): Value {
  const cell = run.state.classConstants.cell(keyOf(owner, member));
  const known = run.store.get(cell);
  if (known) return known.value;
  // Unknown while it is worked out, in case it refers to itself.
  run.store.set(cell, slotOf(UNKNOWN, 0));
  const value = member.value ? evaluateIn(run, owner.file, member.value, owner, 'now') : null;
  run.store.set(cell, slotOf(value, 0));
  return value;
}

/** The first answer for the class, its traits and its parents, in the order in which PHP looks for a member. */
function inHolders<T>(run: Run, owner: PhpClass | undefined, ask: (holder: PhpClass) => T | undefined): T | undefined {
  return inAncestry(run, { name: owner?.name, class: owner }, (step) => (step.class ? firstAnswer(withTraits(run, step.class), ask) : undefined));
}

/** A fresh string would be hashed anew for each use of the member. */
function keyOf(owner: PhpClass, member: Member): string {
  let key = owner.keys.get(member);
  if (key === undefined) owner.keys.set(member, (key = `${owner.file}:${owner.name}::${member.name}`));
  return key;
}

function initialValue(run: Run, owner: PhpClass, member: Member): Value {
  return member.value ? evaluateIn(run, owner.file, member.value, owner) : null;
}

function propertiesOf(run: Run, object: PhpObject): Value {
  const slot = run.store.get(object.properties);
  return slot ? recall(run, slot, run.store.get(run.state.unfollowed) ?? 0) : UNKNOWN;
}
