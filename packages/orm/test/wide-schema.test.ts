import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { wideSchemaProgram } from '../../../apps/bench/src/wide-schema/generate.js';
import { typeErrors } from '../../cli/test/support/project.js';

it('type-checks a ring of 300 entities', () => {
  const folder = mkdtempSync(join(tmpdir(), 'athanor-wide-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'schema.ts');
  writeFileSync(
    file,
    `${wideSchemaProgram()}\nexport const wrong: number = new Entity7({ name: 'a', createdAt: new Date() }).name;`,
  );
  expect(typeErrors(file)).toEqual(["Type 'string' is not assignable to type 'number'."]);
});
