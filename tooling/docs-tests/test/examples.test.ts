import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { filesIn, PACKAGES, PAGES, ROOT, read } from '../src/pages.js';
import { brokenPromises, programOf } from '../src/program.js';

/** The programs of some pages. One that an earlier page has too is left out. */
function distinctExamples(pages: string[]) {
  const examples = new Map();
  for (const page of pages) {
    const program = programOf(read(page));
    const text = program?.source.replace(/\n+/g, '\n').trim();
    if (program && !examples.has(text)) examples.set(text, { page, program });
  }
  return [...examples.values()];
}

describe('the examples of the manual and of each earlier release, on the built packages', () => {
  const examples = distinctExamples([...PAGES, ...filesIn('tooling/release-tests/releases', '.md')]);
  let folder: string;
  let compiler: ts.Program;
  const stemOf = (page: string) => join(folder, page.replaceAll('/', '-'));

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'athanor-examples-'));
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    mkdirSync(join(folder, 'node_modules/@athanor'), { recursive: true });
    const link = (path: string, name: string) =>
      symlinkSync(join(ROOT, path), join(folder, 'node_modules', name), 'junction');
    for (const path of PACKAGES) link(path, `@athanor/${basename(path)}`);
    link('packages/plugin-signals/node_modules/@preact', '@preact');

    for (const { page, program } of examples) writeFileSync(`${stemOf(page)}.ts`, program.source);
    const { compilerOptions } = JSON.parse(read('tooling/presets/tsconfig.json'));
    const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, ROOT);
    compiler = ts.createProgram(
      examples.map(({ page }) => `${stemOf(page)}.ts`),
      options,
    );
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it.each(examples.map((example) => [example.page, example] as const))(
    'of %s compile and run',
    async (_, { page, program }) => {
      const stem = stemOf(page);
      const file = compiler.getSourceFile(`${stem}.ts`)!;
      const problems = ts.getPreEmitDiagnostics(compiler, file).map(({ start = 0, messageText }) => {
        const { line } = file.getLineAndCharacterOfPosition(start);
        return `${page}:${line + 1} ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
      });
      expect(problems.join('\n')).toBe('');

      compiler.emit(file);
      mkdirSync(stem);
      const options = { cwd: stem, timeout: 30_000, env: { ...process.env, FORCE_COLOR: '0' } };
      const args = ['--disallow-code-generation-from-strings', `${stem}.js`];
      const { stdout } = await promisify(execFile)(process.execPath, args, options);
      expect(brokenPromises(program, stdout), `It printed:\n${stdout}`).toEqual([]);
    },
  );
});

describe('the program of a page', () => {
  const page = [
    'Text',
    '```ts',
    'console.log(a); // [1]',
    '// two',
    '```',
    '```ts ignore',
    'no',
    '```',
    '```ts',
    'b; // so',
    '```',
  ];
  const program = programOf(page.join('\n'))!;

  it('keeps the lines of the examples in place, and leaves fragments out', () => {
    expect(program.source.split('\n')).toEqual(['', '', page[2], page[3], '', '', '', '', '', page[9], '']);
  });

  it('must print what its comments show', () => {
    expect(brokenPromises(program, 'other\n[\n  1\n]\ntwo\n')).toEqual([]);
    expect(brokenPromises(program, '[ 12 ]\ntwo\n')).toEqual(['[1]']);
    expect(brokenPromises(program, 'two\n[ 1 ]\n')).toEqual(['two']);
  });
});
