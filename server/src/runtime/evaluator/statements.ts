import type { Statement } from '../../php/load-program.ts';
import { declareStatement } from '../loading/declare.ts';
import type { Run } from '../run.ts';
import { spanOfVariable } from '../scopes/usage-reader.ts';
import { UNKNOWN } from '../values/value.ts';
import { charge, isExhausted } from '../work.ts';
import { abandon } from './abandon.ts';
import { settle, tryBoth } from './conditions.ts';
import { runFinallies, withFinally } from './finally.ts';
import { executeForeach, executeLoop } from './loops.ts';
import { staticCell } from './members.ts';
import { assign, placeOf } from './places.ts';
import { executeProbe } from './probes.ts';
import { executeSwitch } from './switches.ts';
import { bindVariable, cloudScope, importGlobal } from './variables.ts';

const STATEMENT_WORK = 4;

export function execute(run: Run, statements: readonly Statement[]): void {
  // A `goto` may lead to code that follows an `exit`.
  const hasLabel = run.mode === 'explore' && statements.some(({ op }) => op === 'lost');
  run.depth++;
  for (let index = 0; index < statements.length && run.flow.alive; index++) {
    const statement = statements[index] as Statement;
    if (isExhausted()) {
      abandon(run);
      break;
    }
    charge(STATEMENT_WORK);
    if (hasLabel) executePerhaps(run, statement);
    else executeOne(run, statement);
  }
  run.depth--;
}

function executePerhaps(run: Run, statement: Statement): void {
  run.flow.perhaps(() => executeOne(run, statement));
}

/** As `evaluate`, it holds no closure. */
function executeOne(run: Run, statement: Statement): void {
  switch (statement.op) {
    case 'expression': return void run.evaluate(statement.value);
    case 'declare': return declareStatement(run, statement.declaration);
    case 'output':
      for (const value of statement.values) run.evaluate(value);
      return;
    case 'if': {
      const value = run.evaluate(statement.test);
      if (!run.flow.alive) return;
      const truth = settle(run, statement.test, value);
      return truth === undefined ? executeBoth(run, statement) : execute(run, truth ? statement.then : statement.otherwise);
    }
    case 'return': {
      const value = statement.value ? run.evaluate(statement.value) : null;
      runFinallies(run);
      return run.frame.exit && run.flow.jump(run.frame.exit, value);
    }
    default: return executeRare(run, statement);
  }
}

function executeBoth(run: Run, { test, then, otherwise }: Extract<Statement, { op: 'if' }>): void {
  tryBoth(run, test, () => void execute(run, then), () => void execute(run, otherwise));
}

function executeRare(run: Run, statement: Exclude<Statement, { op: 'expression' | 'declare' | 'output' | 'if' | 'return' }>): void {
  const { flow, frame } = run;
  switch (statement.op) {
    case 'switch': return executeSwitch(run, statement);
    case 'loop': return executeLoop(run, statement);
    case 'foreach': return executeForeach(run, statement);
    case 'try': return withFinally(run, statement.always, () => void (executeProbe(run, statement) || executeTry(run, statement)));
    case 'break': case 'continue': {
      const depth = frame.loops.length - Math.max(1, statement.levels);
      const loop = frame.loops[depth];
      if (loop) runFinallies(run, ({ loops }) => loops > depth);
      return loop && flow.jump(loop[statement.op]);
    }
    case 'lost':
      run.loseTrack();
      cloudScope(run);
      return flow.distrust();
    case 'global':
      for (const variable of statement.variables) {
        const name = variable.op === 'variable' ? variable.name : run.evaluate(variable.name);
        const at = variable.op === 'variable' ? spanOfVariable(variable) : undefined;
        if (typeof name !== 'string') cloudScope(run);
        else importGlobal(run, name, at);
      }
      return;
    case 'static': {
      const { variable, value } = statement;
      return bindVariable(run, variable.name, staticCell(run, `${frame.file}:${variable.start}`, 0, () => (value ? run.evaluate(value) : null)));
    }
    case 'unset': return statement.targets.forEach((target) => placeOf(run, target).unset?.());
  }
}

/** Any call in the body may throw, so a `catch` starts from any state between the body's beginning and its end. */
function executeTry(run: Run, { body, catches }: Extract<Statement, { op: 'try' }>): void {
  const { flow } = run;
  if (catches.length === 0) {
    execute(run, body);
  } else {
    const { doubtSince } = flow;
    const end = flow.target();
    const thrown = flow.target();
    flow.alsoReach(thrown);
    run.catchers.push(thrown);
    execute(run, body);
    run.catchers.pop();
    // That holds for a body that ends in `exit` or `return`, too.
    const { alive } = flow;
    flow.alive = true;
    flow.alsoReach(thrown);
    flow.alive = alive;
    flow.jump(end);
    flow.land(thrown);
    flow.fork(catches.map((handler) => () => {
      if (handler.variable) assign(run, handler.variable, UNKNOWN);
      return void execute(run, handler.body);
    }));
    flow.land(end);
    if (!run.frame.exit?.arrivals.length) flow.doubtSince = doubtSince;
  }
}
