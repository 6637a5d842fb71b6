import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const demo = (...args) =>
  promisify(execFile)(process.execPath, ['--import', 'tsx', path('../src/index.ts'), ...args], {
    cwd: path('../../..'),
  });

describeDatabases('the demo', (scratch) => {
  it('shows the plan, the SQL and the result, and leaves other tables alone', async () => {
    await scratch.sql('create table recipe (id integer)');
    const { stdout } = await demo('--url', scratch.url);
    expect(stdout).toContain('delete Recipe 2, orphaned from Kitchen.recipes');
    expect(stdout).toMatch(/delete from .athanor_demo_recipe./);
    expect(stdout).toMatch(
      /Lentil soup, 6\.90 \[vegan\]: Rinse lentils > Soften onions > Simmer lentils\n {2}Hilltop\n {4}Flatbread/,
    );
    expect(await scratch.sql('select id from recipe')).toEqual([]);
    await expect(scratch.sql('select id from athanor_demo_recipe')).rejects.toThrow(/athanor_demo_recipe/);
  });
});

it('explains a URL that it cannot open', async () => {
  await expect(demo('--url', 'oracle://nowhere')).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Usage'),
  });
});
