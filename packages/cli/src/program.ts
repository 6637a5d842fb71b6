import { ConfigurationError } from '@athanor/orm';
import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import type { Context } from './commands/context.js';
import { diagram } from './commands/diagram.js';
import { init } from './commands/init.js';
import * as migrate from './commands/migrate.js';
import { pull } from './commands/pull.js';
import { firstLine, Output } from './output.js';
import type { Terminal } from './terminal.js';

const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number.');
}

function createProgram(context: Context, finish: (code: number) => void): Command {
  const { terminal } = context;
  const program = new Command('athanor')
    .description('Start from an existing database, and change it safely.')
    .version(manifest.version)
    .option('--url <url>', "the database (default: the config's url, then DATABASE_URL)")
    .option('-c, --config <file>', 'the config (default: athanor.config.ts)')
    .option('--entities <path>', "a file or folder of entities, in place of the config's")
    .option('--json', 'print the result, or the error, as JSON')
    .addHelpText('after', '\nExit codes: 0 done; 1 failed, refused or found differences; 2 wrong arguments or config.')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      outputError: () => {},
    })
    .allowExcessArguments(false)
    .exitOverride();
  const define = (
    parent: Command,
    name: string,
    description: string,
    run: (options: never, context: Context) => Promise<number>,
  ): Command => {
    const command = parent.command(name).description(description);
    return command.action(async () => {
      const given = command.registeredArguments.map((argument, i) => [argument.name(), command.processedArgs[i]]);
      finish(
        await run(
          {
            ...command.optsWithGlobals<Record<string, unknown>>(),
            ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
          } as never,
          context,
        ),
      );
    });
  };
  const schema = (): Option =>
    new Option('--schema <name>', "a schema to read, in place of the connection's own (repeatable)").argParser(
      repeated,
    );

  define(program, 'init', 'write a config and a first entity', init);
  define(program, 'pull', 'write entity classes for an existing database', pull)
    .option('-o, --out <file>', 'the file to write (default: standard output)')
    .addOption(schema())
    .option('--force', 'replace the file if it exists');
  define(
    program,
    'diagram',
    'print a Mermaid diagram of the entities, or with --url of the database',
    diagram,
  ).addOption(schema());

  const group = program
    .command('migrate')
    .description('generate, run and check migrations')
    .option('--migrations <folder>', "the folder of migrations (default: the config's, then migrations)")
    .option('--lock-timeout <ms>', 'the longest wait for another runner (default: 600000)', wholeNumber);
  const keep = [
    '--keep <name>',
    'leave a table, table.column or table.constraint in the database (repeatable)',
    repeated,
  ] as const;
  const counted = (command: Command): Command =>
    command
      .addOption(
        new Option('--steps <n>', 'how many migrations to revert (default: 1)')
          .argParser(wholeNumber)
          .conflicts(['to', 'all']),
      )
      .addOption(new Option('--all', 'revert every migration').conflicts('to'));
  define(group, 'generate', 'write a migration from the database to the entities', migrate.generate)
    .argument('[name]', "some words for the file's name")
    .option('--name <name>', 'the same, as an option')
    .option('--rename <old=new>', 'declare a rename, as in singer=artist or artist.title=name (repeatable)', repeated)
    .option('--drop <name>', 'drop a table, table.column or table.constraint (repeatable)', repeated)
    .option(...keep)
    .option('--allow-data-loss', 'allow every drop and narrowing')
    .option('--empty', 'write a migration with no steps, to fill in by hand');
  define(group, 'up', 'apply the pending migrations', migrate.up)
    .option('--to <name>', 'stop after this migration')
    .option('--resume', 'carry on with a migration that stopped part-way')
    .option('--out-of-order', 'apply a migration though a later one is applied');
  counted(define(group, 'down', 'revert the last migration', migrate.down))
    .option('--to <name>', 'revert all that came after this migration')
    .option('--resume', 'carry on with a revert that stopped part-way');
  define(group, 'status', 'list the migrations and their states', migrate.status);
  define(
    group,
    'check',
    'fail if a migration is not applied, or the database differs from the entities',
    migrate.check,
  ).option(...keep);
  counted(define(group, 'sql', 'print the SQL of the pending migrations, and run nothing', migrate.sql))
    .option('--down', 'print what down would run')
    .option('--to <name>', 'as for up or down');
  define(group, 'mark', 'record a migration as applied or pending, and run nothing', migrate.mark)
    .argument('<name>', 'the migration')
    .addArgument(new Argument('<state>').choices(['applied', 'pending']));
  return program;
}

/** Runs the `athanor` command with some arguments, and resolves to its exit code. */
export async function runCli(args: readonly string[], terminal: Terminal = process): Promise<number> {
  const output = new Output(terminal, args.includes('--json'));
  for (const arg of args) output.passwords.noteIn(arg);
  let code = 0;
  try {
    await createProgram({ terminal, output }, (result) => {
      code = result;
    }).parseAsync(args, { from: 'user' });
    return code;
  } catch (error) {
    if (!(error instanceof CommanderError)) return output.failure(error);
    if (error.exitCode === 0) return 0;
    if (error.code === 'commander.help') return 2;
    const problem = firstLine(error)
      .replace(/^error: /, '')
      .replace(/([^.)])$/, '$1.');
    return output.failure(new ConfigurationError(`${problem} See athanor --help.`, 'INVALID_ARGUMENTS'));
  }
}
