import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createMigrator } from '@athanor/migrate';
import { mysql } from '@athanor/mysql';
import { select } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { createScratchDatabase, describeDatabases } from '@athanor/test-databases';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { literalRows } from '../dump.mjs';
import { readFolder, writeFolder } from '../folders.mjs';

const RELEASES = new URL('../releases/', import.meta.url);

/** The audit's rows, without what differs on every run, and without the `to` that a soft delete has had since 0.2. */
async function auditRows(database) {
  const rows = await database.sql(
    'select action, changes, id, actor, tenant, table_name, row_key from audit_log order by id',
  );
  return rows.map(([action, changes, ...rest]) => {
    const text = typeof changes === 'string' ? changes : JSON.stringify(changes);
    return [
      action,
      JSON.parse(text, (key, value) => (action === 'delete' && key === 'to' ? undefined : value)),
      ...rest,
    ];
  });
}

// A URL has no fields of its own to compare.
const comparable = (row) => ({ ...row, address: row.address?.href });
const byId = (a, b) => a.id - b.id;

for (const version of readdirSync(RELEASES)) {
  const { open, write, pagedQueries, NOTE_KEYS } = await import(new URL(`${version}/program.mjs`, RELEASES).href);

  describeDatabases(`what ${version} stored`, (scratch) => {
    const stored = JSON.parse(readFileSync(new URL(`${version}/${scratch.database}.json`, RELEASES), 'utf8'));
    const names = Object.keys(stored.migrations).map((file) => file.replace(/\.\w+$/, ''));
    const dialectOf = { sqlite, postgres, mysql }[scratch.kind];
    let folder;
    let app;
    const migratorOf = ({ db }) =>
      createMigrator(db, { migrations: join(folder, 'migrations'), load: (url) => import(url) });

    beforeAll(async () => {
      folder = mkdtempSync(join(tmpdir(), 'athanor-release-'));
      writeFolder(join(folder, 'migrations'), stored.migrations);
      writeFolder(join(folder, 'files'), stored.files);
      for (const statement of stored.statements) await scratch.sql(statement);
      app = open(dialectOf(scratch.url), join(folder, 'files'));
    });
    afterAll(async () => {
      await app?.db.close();
      rmSync(folder, { recursive: true });
    });

    it('has its migrations applied, and needs no new one', async () => {
      const migrator = migratorOf(app);
      expect(names).toHaveLength(2);
      expect(await migrator.status()).toMatchObject(names.map((name) => ({ name, state: 'applied' })));
      expect(await migrator.up()).toEqual([]);
      expect(await migrator.check()).toMatchObject({ ok: true, changes: [] });
    });

    it('gives back the value of every type, and finds it by equality', async () => {
      const { db, Sample, samples } = app;
      await using session = db.session();
      const rows = await session.query(Sample).orderBy(Sample.c.id).all();
      expect(rows.map(comparable)).toEqual(samples.map(comparable));

      for (const [key, value] of Object.entries(samples[1])) {
        const found = await session.query(Sample).where(Sample.c[key].eq(value)).all();
        expect(
          found.map(({ id }) => id),
          key,
        ).toEqual([2]);
      }
    });

    it('goes on from each page cursor', async () => {
      await using session = app.db.session();
      for (const [name, query] of pagedQueries(app, session)) {
        const steps = stored.pages[name].split(', ').map((step) => step.split(' '));
        expect(steps).toHaveLength(app.samples.length);
        for (const [index, [, after]] of steps.slice(0, -1).entries()) {
          const { items } = await query.page({ size: 10, after });
          const rest = steps.slice(index + 1).map(([id]) => Number(id));
          expect(
            items.map(({ id }) => id),
            `${name}, after row ${index + 1}`,
          ).toEqual(rest);
        }
      }
    });

    it('is what the same migrations and program store today', async () => {
      const empty = await createScratchDatabase(scratch.database);
      const again = open(dialectOf(empty.url), join(folder, 'files-again'));
      onTestFinished(async () => {
        await again.db.close();
        await empty.drop();
      });
      expect(await migratorOf(again).up()).toEqual(names);
      await write(again);

      for (const what of [['sample'], ['athanor_migrations', ['name', 'format', 'position', 'state', 'checksum']]])
        expect(await literalRows(empty.url, ...what)).toEqual(await literalRows(scratch.url, ...what));
      expect(await auditRows(empty)).toEqual(await auditRows(scratch));
      expect(readFolder(join(folder, 'files-again'))).toEqual(stored.files);
    });

    it('hides the marked rows, restores those of one delete, and adds that to the audit table', async () => {
      const { db, Artist, Album, trail, trash } = app;
      const history = () => db.execute(select().from(trail.table).orderBy(trail.table.c.id));
      const before = await history();
      expect(before).toContainEqual(
        expect.objectContaining({
          recordedAt: expect.any(Date),
          rowKey: '[2]',
          changes: expect.objectContaining({ name: { from: 'Draft', to: 'Kept' } }),
        }),
      );

      await db.transaction(async (session) => {
        const ids = async (Class) => (await session.query(Class).all()).sort(byId).map(({ id }) => id);
        expect([await ids(Artist), await ids(Album)]).toEqual([[2], [3]]);
        await trash.restore(session, Artist, 1);
        expect([await ids(Artist), await ids(Album)]).toEqual([
          [1, 2],
          [1, 3],
        ]);
      });
      const after = await history();
      expect(after.slice(0, before.length)).toEqual(before);
      expect(
        after
          .slice(before.length)
          .map(({ tableName }) => tableName)
          .sort(),
      ).toEqual(['album', 'artist']);
    });

    it('has its files read, its interrupted commit completed, and its keys continued', async () => {
      const { db, store, Sheet, Note, samples } = app;
      expect((await store.read(Sheet)).sort(byId).map(comparable)).toEqual(samples.map(comparable));

      writeFolder(join(folder, 'files'), stored.journal);
      await expect(store.recover()).rejects.toMatchObject({ code: 'FILES_IN_DOUBT' });
      expect(await store.recover({ inDoubt: 'complete' })).toBe('completed');
      expect((await store.read(Note)).map(({ id }) => id).sort()).toEqual([...NOTE_KEYS, 'late'].sort());

      expect(await db.transaction((session) => session.add(new Sheet()))).toMatchObject({ id: samples.length + 1 });
    });

    it('has its migrations reverted', async () => {
      expect(await migratorOf(app).down({ steps: 'all' })).toEqual([...names].reverse());
      const { tables } = await app.db.engine.reflectSchema();
      expect(tables.map(({ name }) => name)).toEqual(['athanor_migrations']);
    });
  });
}
