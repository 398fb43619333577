import type { Parameter } from '../../php/facts.ts';
import { textOf } from '../../php/folding.ts';
import type { Argument, Call } from '../../php/load-program.ts';
import { lowerCase, shortName } from '../../php/names.ts';
import type { Location } from '../../workspace/location.ts';
import { constructIterator, fileInfoMethod } from '../functions/iterators.ts';
import { LIMITS } from '../limits.ts';
import { linkClass } from '../loading/declare.ts';
import type { Run } from '../run.ts';
import { is, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { type Arguments, argumentsOf, evaluateArguments, forgetArguments, giveUpOn, type Passing } from './arguments.ts';
import { callBuiltin, signatureOf } from './builtin-calls.ts';
import { type Callee, calleeOf, functionCallee, looseMethod, methodCallee, UNKNOWN_CALLEE } from './callees.ts';
import { classNamed, classOf, defineClass, type NamedClass, ownMethod } from './classes.ts';
import { callFileInfo, noteFileTest } from './file-tests.ts';
import { invoke } from './invoke.ts';
import { createObject } from './members.ts';

/** The methods of PHP's reflection classes that run the code which they stand for. */
const REFLECTIVE_CALL = /^(invoke|newinstance)(args)?$/;
const REFLECTS_CLASS = /^reflection(class|method|property|enum)$/;

export function evaluateCall(run: Run, call: Call): Value {
  switch (call.op) {
    case 'call': {
      if (typeof call.callee !== 'number') return complete(run, call, calleeOf(run, run.evaluate(call.callee)));
      const reference = run.frame.facts.references[call.callee];
      return complete(run, call, reference ? functionCallee(run, reference.name, reference.fallback, call.callee) : UNKNOWN_CALLEE);
    }
    case 'methodCall': {
      const receiver = run.evaluate(call.receiver);
      const name = run.evaluate(call.name);
      // A call on null ends the program, so an object that may be null is that object.
      const objects = is(receiver, 'choice') ? receiver.options.filter((option) => option !== null) : undefined;
      const object = objects ? objects[0] : receiver;
      if (is(object, 'pattern') && typeof name === 'string') return fileInfoMethod(object, name);
      const isKnown = is(object, 'object') && (!objects || objects.length === 1);
      if (isKnown) return complete(run, call, methodCallee(run, { name: object.className, class: object.class }, name, object));
      return complete(run, call, call.args && typeof name === 'string' ? looseMethod(name) : UNKNOWN_CALLEE);
    }
    case 'staticCall': {
      const owner = classOf(run, call.owner);
      const isForwarding = typeof call.owner === 'string';
      const callee = methodCallee(run, owner, run.evaluate(call.name), isForwarding ? run.frame.this : undefined);
      if (isForwarding && callee.code) callee.code.static = run.frame.static;
      return complete(run, call, callee);
    }
    case 'new': return construct(run, call, classOf(run, call.owner));
    case 'newAnonymous': {
      const owner = defineClass(run.frame.file, run.frame.facts, call.definition);
      if (owner) linkClass(run, owner.definition);
      return construct(run, call, { name: '', class: owner });
    }
  }
}

export function callValue(run: Run, callee: Value, args: readonly Value[], at: Location): Value {
  // Built-in functions can call each other back with no PHP function between them.
  if (run.depth >= LIMITS.blockDepth) return giveUpOn(run, argumentsOf(args));
  run.depth++;
  const value = perform(run, calleeOf(run, callee), argumentsOf(args), at);
  run.depth--;
  return value;
}

function construct(run: Run, call: Call, owner: NamedClass): Value {
  if (owner.name === undefined) return complete(run, call, UNKNOWN_CALLEE);
  const object = createObject(run, owner);
  // PHP 4 named a constructor after its class, and PHP 7 still ran it.
  const isOldStyle = run.project.phpVersions.lowest < 800 && owner.class && !ownMethod(run, owner.class, '__construct')
    && ownMethod(run, owner.class, lowerCase(owner.name));
  const callee = methodCallee(run, owner, isOldStyle ? shortName(owner.name) : '__construct', object);
  const args = evaluateArguments(run, call.args ?? [], passing(callee));
  const iterator = constructIterator(owner.name, args.values);
  if (iterator !== undefined) return iterator;
  perform(run, callee, args, run.locate(call));
  return object;
}

function complete(run: Run, call: Call, callee: Callee): Value {
  if (!call.args) return callee.code ?? callee.functionName ?? firstClassMethod(callee);
  const args: readonly Argument[] = call.args;
  return perform(run, callee, evaluateArguments(run, args, passing(callee), callee.isBuiltin), run.locate(call), call);
}

function nameOfMethod(call: Call | undefined): string | undefined {
  return call?.op === 'methodCall' || call?.op === 'staticCall' ? textOf(call.name) : undefined;
}

function firstClassMethod({ method }: Callee): Value {
  return method ? PhpArray.list([method.receiver ?? method.classNames[0] ?? UNKNOWN, method.name]) : UNKNOWN;
}

function perform(run: Run, callee: Callee, args: Arguments, at: Location, call?: Call): Value {
  if (!run.flow.alive) return UNKNOWN;
  const { functionName, method, code, magic } = callee;
  if (functionName !== undefined && callee.isBuiltin) return callBuiltin(run, functionName, args, at, call);
  const { natives } = run.machine;
  let native = functionName === undefined ? undefined : natives.call(run, functionName, args.values, at);
  for (const className of method?.classNames ?? []) {
    if (native !== undefined || !method) break;
    native = natives.method(run, { className, method: method.name, receiver: method.receiver, args: args.values, at });
  }
  if (native !== undefined) return native;
  if (method?.name === 'fromcallable' && method.classNames[0] === 'closure') return calleeOf(run, args.values[0] ?? null).code ?? UNKNOWN;
  // A closure that is bound to no object and no class is the same code, with nothing to see of either.
  if (method?.name === 'bind' && method.classNames[0] === 'closure' && args.values[1] === null && !args.values[2]) return args.values[0] ?? UNKNOWN;
  if (method?.name === '__construct' && REFLECTS_CLASS.test(method.classNames[0] ?? '') && typeof args.values[0] === 'string') {
    classNamed(run, args.values[0].replace(/::.*/, ''));
  }
  noteFileTest(run, functionName ?? method?.name ?? nameOfMethod(call), args.values[0]);
  if (code) return invoke(run, code, args, at);
  const ofFile = method?.classNames.includes('splfileinfo') ? callFileInfo(run, method.receiver, method.name, args.values, at) : undefined;
  if (ofFile !== undefined) return ofFile;
  if (magic && !args.isOpen && !args.named) return invoke(run, magic.code, argumentsOf([magic.name, PhpArray.list(args.values)]), at);
  if (!callee.isBuiltin) return giveUpOn(run, args);
  const takesCallback = args.values.some((value) => is(value, 'callable')) || REFLECTIVE_CALL.test(method?.name ?? '');
  return takesCallback ? giveUpOn(run, args) : forgetArguments(run, args);
}

function passing({ code, functionName, isBuiltin }: Callee): Passing {
  if (code) return code.function.parameters.some(isByReference) ? passingBy(code.function.parameters) : byValue;
  return functionName !== undefined && isBuiltin ? signatureOf(functionName).passing : eitherWay;
}

const isByReference = ({ byReference }: Parameter): boolean => byReference === true;
const byValue: Passing = () => false;
const eitherWay: Passing = () => undefined;

function passingBy(parameters: readonly Parameter[]): Passing {
  return (position, name) => {
    const parameter = name === undefined
      ? (parameters[position] ?? parameters.find(({ variadic }) => variadic))
      : parameters.find((other) => other.name === name);
    return parameter?.byReference ?? false;
  };
}
