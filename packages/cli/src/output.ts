import { AthanorError, ConfigurationError } from '@athanor/orm';

/** What a command runs in. `process` is one. */
export interface Terminal {
  readonly stdin: NodeJS.ReadableStream & { readonly isTTY?: boolean };
  readonly stdout: NodeJS.WritableStream & { readonly isTTY?: boolean };
  readonly stderr: NodeJS.WritableStream & { readonly isTTY?: boolean };
  readonly env: Record<string, string | undefined>;
  cwd(): string;
}

const COLOURS = { red: 31, green: 32, yellow: 33, dim: 2 };

/** Results go to standard output, and all else to standard error with passwords taken out. */
export class Output {
  readonly json: boolean;
  readonly #terminal: Terminal;
  readonly #secrets = new Set<string>();

  constructor(terminal: Terminal, json: boolean) {
    this.#terminal = terminal;
    this.json = json;
  }

  /** Notes the passwords in a URL, which may be malformed. */
  hidePasswordOf(url: string): void {
    const found = [/:\/\/[^:/]*:(.*)@/s, /^[^:/]*:(?!\/)(.*)@/s, /password=([^&;\s]*)/i].map(
      (pattern) => pattern.exec(url)?.[1],
    );
    for (const secret of found) {
      // One this short would be given away by what was missing from the words around it.
      if (secret === undefined || secret.length < 4) continue;
      this.#secrets.add(secret).add(new URLSearchParams(`p=${secret.replace(/[+&]/g, encodeURIComponent)}`).get('p')!);
    }
  }

  redact(text: string): string {
    const hidden = text
      .replace(/(:\/\/[^:/\s]*:)(?!password@host)\S*@/g, '$1***@')
      .replace(/(password=)[^&;\s']+/gi, '$1***');
    return [...this.#secrets].reduce((result, secret) => result.replaceAll(secret, '***'), hidden);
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
    if (!this.json) this.#terminal.stderr.write(`${this.paint('dim', this.redact(line), 'stderr')}\n`);
  }

  /** Reports an error, and returns its exit code. */
  failure(error: unknown): number {
    const known = error instanceof AthanorError;
    const message = this.redact(error instanceof Error ? error.message : String(error));
    const code = known ? error.code : 'UNEXPECTED_ERROR';
    const applied = (error as { applied?: readonly string[] } | undefined)?.applied?.map((text) => this.redact(text));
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
