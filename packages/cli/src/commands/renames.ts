import { createInterface } from 'node:readline/promises';
import type { RenameAnswer, RenameQuestion } from '@athanor/migrate';
import { ConfigurationError } from '@athanor/orm';
import type { Context } from './context.js';

/** Puts a possible rename to the person at the terminal. */
export async function ask({ kind, from, candidates }: RenameQuestion, { terminal }: Context): Promise<RenameAnswer> {
  const choices: [string, RenameAnswer][] = [
    ...candidates.map((name): [string, RenameAnswer] => [`It was renamed to ${name}`, { renameTo: name }]),
    ['Drop it, with its data', 'drop'],
    ['Keep it in the database', 'keep'],
  ];
  const prompt = `The entities have no ${kind} ${from}.\n${choices.map(([label], i) => `  ${i + 1}. ${label}\n`).join('')}Choose a number: `;
  const reader = createInterface({ input: terminal.stdin, terminal: false });
  try {
    terminal.stderr.write(prompt);
    for await (const line of reader) {
      const choice = choices[Number(line) - 1];
      if (choice) return choice[1];
      terminal.stderr.write(`Choose a number from 1 to ${choices.length}: `);
    }
    throw new ConfigurationError(`The question about ${from} was not answered, so nothing was written.`);
  } finally {
    reader.close();
  }
}

/** The old and the new name in a `--rename`. */
export function parseRename(text: string): [string, string] {
  const [, from, to] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (from === undefined || to === undefined)
    throw new ConfigurationError('--rename takes OLD=NEW, as in artist.title=name.');
  // People often repeat the table on the right.
  const table = from.slice(0, from.lastIndexOf('.') + 1);
  return [from, to.startsWith(table) ? to.slice(table.length) : to];
}
