import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { runCli } from '@athanor/cli';
import ts from 'typescript';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../../../../', import.meta.url));

/** An empty folder in which the command can be run. */
export function project(files: Record<string, string | Buffer> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'athanor-project-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (name: string, text: string | Buffer) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  async function run(args: string[], { env = {}, isTTY = false, input = '' } = {}) {
    const [stdout, stderr] = [0, 1].map(() =>
      Object.assign(new PassThrough({ encoding: 'utf8', highWaterMark: 1e6 }), { isTTY }),
    );
    const stdin = Object.assign(Readable.from([input]), { isTTY });
    const code = await runCli(args, { stdin, stdout, stderr, env: { ...env }, cwd: () => folder });
    return { code, stdout: stdout.read() ?? '', stderr: stderr.read() ?? '' };
  }
  return { folder, write, run, read: (name: string) => readFileSync(join(folder, name), 'utf8') };
}

/** What the compiler says against some files, under `strict`. */
export function typeErrors(...files: string[]): string[] {
  const program = ts.createProgram(files, {
    strict: true,
    noUnusedLocals: true,
    declaration: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
    module: ts.ModuleKind.Preserve,
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
    paths: { '@athanor/*': [join(root, 'packages/*/src/index.ts')] },
  });
  return files
    .map((file) => program.getSourceFile(file))
    .flatMap((source) => [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)])
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}
