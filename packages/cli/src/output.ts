import { MigrationFailedError } from '@athanor/migrate';
import { AthanorError, ConfigurationError, ConnectionError } from '@athanor/orm';
import { Passwords } from './passwords.js';
import type { Terminal } from './terminal.js';

const COLOURS = { red: 31, green: 32, yellow: 33, dim: 2 };

/** Results go to standard output, and all else to standard error with passwords taken out. */
export class Output {
  readonly json: boolean;
  readonly passwords = new Passwords();
  readonly #terminal: Terminal;

  constructor(terminal: Terminal, json: boolean) {
    this.#terminal = terminal;
    this.json = json;
  }

  paint(colour: keyof typeof COLOURS, text: string, stream: 'stdout' | 'stderr' = 'stdout'): string {
    const { env } = this.#terminal;
    const on = this.#terminal[stream].isTTY && !env.NO_COLOR && env.TERM !== 'dumb';
    return on ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
  }

  /** A command's result: `data` with `--json`, and otherwise the lines. */
  result(data: unknown, lines: readonly string[]): void {
    this.#terminal.stdout.write(`${this.json ? JSON.stringify(data, null, 2) : lines.join('\n')}\n`);
  }

  progress(line: string): void {
    if (!this.json) this.#terminal.stderr.write(`${this.paint('dim', this.passwords.redact(line), 'stderr')}\n`);
  }

  /** Reports an error, and returns its exit code. */
  failure(error: unknown): number {
    const known = error instanceof AthanorError;
    const text = error instanceof Error ? error.message : String(error);
    // The statement that met a wrong URL is one of Athanor's own, and tells the user nothing.
    const message = this.passwords.redact(
      error instanceof ConnectionError ? text.replace(/\nStatement: .*/s, '') : text,
    );
    const code = known ? error.code : 'UNEXPECTED_ERROR';
    const applied =
      error instanceof MigrationFailedError ? error.applied.map((step) => this.passwords.redact(step)) : undefined;
    if (this.json) this.result({ error: { code, message, applied } }, []);
    else this.#terminal.stderr.write(`${this.paint('red', 'error:', 'stderr')} ${message}\n`);
    return error instanceof ConfigurationError ? 2 : 1;
  }
}

/** The first line of what went wrong, for a message that must fit one. */
export const firstLine = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error))
    .split('\nRequire stack')[0]!
    .replace(/\s*\n\s*/g, ' ')
    .trim();
