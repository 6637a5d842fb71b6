import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { connect, entity, integer } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { afterAll, beforeAll, expect, it } from 'vitest';

let folder;
beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'athanor-copies-'));
  await connect({
    dialect: sqlite(':memory:'),
    entities: [class extends entity('a', { id: integer().primaryKey() }) {}],
  }).close();
});
afterAll(() => rmSync(folder, { recursive: true }));

function copyOf(name) {
  cpSync(fileURLToPath(new URL(`../../../${name}/src`, import.meta.url)), join(folder, name), { recursive: true });
  return import(join(folder, name, 'index.ts'));
}

it("names a plugin that adds to a second copy's extension point, and writes nothing past it", async () => {
  const { persisters } = await copyOf('session');
  class Note extends entity('note', { id: integer().primaryKey() }) {}
  const stray = { name: 'stray', setup: (registry) => registry.add(persisters, () => undefined) };
  await using db = connect({ dialect: sqlite(':memory:'), entities: [Note], plugins: [stray] });
  await db.createAll();
  const error = { code: 'DUPLICATE_PACKAGE', message: expect.stringContaining('"stray"') };
  await expect(db.transaction((session) => session.add(new Note({ id: 1 })))).rejects.toMatchObject(error);
  expect(await db.session().query(Note).count()).toBe(0);
});
