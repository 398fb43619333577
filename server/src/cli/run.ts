import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { check, type CheckOptions } from './commands/check.ts';
import { classmap, type ClassmapOptions } from './commands/classmap.ts';
import { fix, type FixOptions } from './commands/fix.ts';
import { graph, type GraphOptions } from './commands/graph.ts';
import { why, type WhyOptions } from './commands/why.ts';
import { EXIT, Failure, type Context, type ExitStatus } from './context.ts';
import { tell } from './terminal.ts';

const EXIT_HELP = '\nExit status: 0 nothing at or above --fail-on, 1 findings, 2 Loadstone could not do its job.';

export async function run(args: readonly string[], context: Context): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.clean;
  const program = programFor(context);

  program.command('check').description('report what will go wrong when the code loads')
    .argument('[PATH...]', 'files or folders to report on, each seen in its whole project (default: the current folder)')
    .addOption(format('json', 'github', 'sarif', 'checkstyle'))
    .addOption(new Option('--fail-on <SEVERITY>', 'the lowest severity that fails')
      .choices(['error', 'warning', 'info']).default('warning'))
    .option('--baseline <FILE>', 'leave out the findings that FILE records')
    .addOption(new Option('--write-baseline <FILE>', 'record the present findings in FILE').conflicts('baseline'))
    .addHelpText('after', EXIT_HELP)
    .action(async (paths: string[], options: CheckOptions) => {
      status = await check(paths, options, context);
    });

  program.command('fix').description('apply each finding\'s preferred fix, if it is safe')
    .argument('[PATH...]', 'files or folders whose findings to fix (default: the current folder)')
    .option('--unsafe', 'also apply fixes that may change behaviour, such as renames and moves')
    .option('--only <CODE>', 'fix only this rule\'s findings; repeat it or use commas for several', collect)
    .option('--diff', 'write nothing, and print the changes as a unified diff')
    .addHelpText('after', '\nExit status: 0 no error or warning is left, 1 some are, 2 Loadstone could not do its job.')
    .action(async (paths: string[], options: FixOptions) => {
      status = await fix(paths, options, context);
    });

  program.command('why').description('tell which file a name loads from, by which rule, and every place tried')
    .argument('<NAME>', 'a class, function or constant; quote its backslashes: \'Shop\\Cart\'')
    .option('--from <FILE>', 'the file that uses the name')
    .addOption(format('json'))
    .action((name: string, options: WhyOptions) => why(name, options, context));

  program.command('classmap').description('list every class that the project\'s loaders find, packages included')
    .argument('[PATH]', 'a file or folder of the project (default: the current folder)')
    .addOption(format('json'))
    .action((path: string | undefined, options: ClassmapOptions) => classmap(path ?? '.', options, context));

  program.command('graph').description('show what an entry point loads, in order')
    .argument('[FILE]', 'an entry point, or a folder for all of its entry points (default: the current folder)')
    .addOption(format('json', 'mermaid', 'dot'))
    .action((path: string | undefined, options: GraphOptions) => graph(path ?? '.', options, context));

  for (const command of program.commands) {
    command.option('--no-cache', 'neither read nor write the cache of parsed files')
      .option('--jobs <N>', 'threads in all (default: one fewer than the cores, at most 8)', threads);
  }

  // The LSP library reads these two flags from the process's arguments.
  program.command('lsp').description('run the language server on standard input and output')
    .option('--stdio', 'accepted because editors pass it')
    .option('--clientProcessId <ID>', 'end when this process does')
    .action(() => context.serve?.());

  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.clean : EXIT.failure;
    if (!(error instanceof Failure)) throw error;
    for (const reason of error.reasons) tell(context, reason);
    return EXIT.failure;
  }
}

function programFor(context: Context): Command {
  return new Command('loadstone')
    .description('Tells what will go wrong when PHP code loads, before it runs.')
    .version(context.version)
    .addHelpText('after', EXIT_HELP)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => context.stdout.write(text),
      writeErr: (text) => context.stderr.write(text),
      outputError: (text) => tell(context, text.trim().replace(/^error: /, '').replace('\n(', ' (')),
    });
}

function format(...others: string[]): Option {
  return new Option('--format <FORMAT>', 'the form of the result').choices(['text', ...others]).default('text');
}

function threads(text: string): number {
  if (!/^[1-9]\d*$/.test(text) || Number(text) > 256) throw new InvalidArgumentError('Give a whole number from 1 to 256.');
  return Number(text);
}

function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((code) => code.trim())];
}
