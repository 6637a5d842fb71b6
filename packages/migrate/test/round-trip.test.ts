import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  bigint,
  boolean,
  decimal,
  enumOf,
  insert,
  integer,
  select,
  table,
  text,
  timestamp,
  update,
  varchar,
} from '@athanor/core';
import { diffSchema } from '@athanor/migrate';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bench, onEach } from './support/bench.js';

/** Each family has a narrow and a wide type, and a value for each row that fits both. */
const FAMILIES = [
  { types: [() => varchar(8), () => varchar(40)], value: (n) => `it's ${n}` },
  { types: [() => varchar(12), text], value: (n) => `é\\${n}`, keyless: true },
  { types: [integer, bigint], value: (n, wide) => (wide ? BigInt(n) : n) },
  { types: [() => decimal(6, 2), () => decimal(20, 2)], value: (n) => `${n}.50` },
  { types: [() => enumOf(['v1', 'v2', 'v3']), () => enumOf(['v1', 'v2', 'v3', 'v4'])], value: (n) => `v${n}` },
  { types: [boolean, boolean], value: (n) => n === 1, keyless: true },
  { types: [timestamp, timestamp], value: (n) => new Date(Date.UTC(2020, 0, n, 1, 2, 3, 400)) },
];
const ROWS = [1, 2, 3];

const flags = (...names) => Object.fromEntries(names.map((name) => [name, fc.boolean()]));
const mostly = (arbitrary) => fc.option(arbitrary, { freq: 4 });
const columnForm = fc.record({
  ...flags('renamed', 'wide', 'nullable', 'defaulted'),
  key: fc.constantFrom('', '', 'unique', 'index'),
});
const tableForm = fc.record({
  ...flags('renamed', 'checked', 'paired'),
  columns: fc.tuple(...FAMILIES.map(() => mostly(columnForm))),
  link: mostly(
    fc.record({ to: fc.nat(2), onDelete: fc.constantFrom('cascade', 'set null', 'no action'), ...flags('indexed') }),
  ),
});
const schemaForm = fc.tuple(mostly(tableForm), mostly(tableForm), mostly(tableForm));

const tableName = (form, t) => (form.renamed ? `Other "${t}` : `t${t}`);
const columnName = (form, c) => (form.renamed ? `other ${c}` : `c${c}`);

/** A column that only one of the two schemas has needs a value for the rows that are there. */
function build(forms, others) {
  const tables = forms.map((form, t) => {
    if (!form) return null;
    const columns = { id: integer().primaryKey().generated() };
    for (const [c, spec] of form.columns.entries()) {
      if (!spec) continue;
      const { types, value, keyless } = FAMILIES[c];
      const alone = !others[t]?.columns[c];
      let column = types[Number(spec.wide)]().named(columnName(spec, c));
      if (spec.nullable || (alone && !spec.defaulted)) column = column.nullable();
      if (spec.defaulted) column = column.default(value(1, spec.wide));
      columns[`c${c}`] = spec.key && !keyless && !(alone && spec.key === 'unique') ? column[spec.key]() : column;
    }
    columns.link = integer().nullable();
    const { link } = form;
    if (link && forms[link.to])
      columns.link = columns.link.references(() => tables[link.to].c.id, { onDelete: link.onDelete });
    if (link?.indexed) columns.link = columns.link.index();
    return table(tableName(form, t), columns, {
      checks: (c) => (form.checked && c.c0 ? { [`filled${t}`]: c.c0.ne('') } : {}),
      indexes: form.paired && columns.c2 ? [{ name: `pair${t}`, on: ['c2', 'link'] }] : [],
    });
  });
  return tables;
}

function decisions(from, to) {
  const [renames, drop] = [{}, []];
  for (const [t, form] of from.entries()) {
    if (!form) continue;
    const name = tableName(form, t);
    if (!to[t]) drop.push(name);
    else if (to[t].renamed !== form.renamed) renames[name] = tableName(to[t], t);
    for (const [c, spec] of to[t] ? form.columns.entries() : []) {
      const next = to[t].columns[c];
      if (spec && !next) drop.push(`${name}.${columnName(spec, c)}`);
      else if (spec && next.renamed !== spec.renamed) renames[`${name}.${columnName(spec, c)}`] = columnName(next, c);
    }
  }
  return { rename: renames, drop, allowDataLoss: true };
}

onEach('random schemas', (database) => {
  it('migrate from one to another and back, with the rows intact', async () => {
    const { engine, migrator, migrateTo, folder, tableNames } = await bench(database);
    const property = fc.asyncProperty(schemaForm, schemaForm, async (a, b) => {
      const [before, after] = [build(a, b), build(b, a)];
      // A row can refer only to a table that has rows throughout.
      const linked = (t) => [a, b].every((forms) => !forms[t]?.link || (a[forms[t].link.to] && b[forms[t].link.to]));
      const rowsOf = (forms, t, shared) =>
        ROWS.map((n) => {
          const values = forms[t].columns.flatMap((spec, c) =>
            spec && shared[t].columns[c] ? [[`c${c}`, FAMILIES[c].value(n, spec.wide)]] : [],
          );
          return { id: n, ...Object.fromEntries(values) };
        });
      const expectRows = async (tables, forms, others) => {
        for (const [t, each] of tables.entries()) {
          if (!each || !others[t]) continue;
          const expected = rowsOf(forms, t, others).map((row) => ({ ...row, link: linked(t) ? 1 : null }));
          expect(await engine.execute(select(each.c).from(each).orderBy(each.c.id))).toMatchObject(expected);
        }
      };

      await migrateTo(before.filter(Boolean));
      for (const [t, each] of before.entries()) if (each) await engine.execute(insert(each).values(rowsOf(a, t, a)));
      for (const [t, each] of before.entries())
        if (each && linked(t)) await engine.execute(update(each).set({ link: 1 }).allRows());

      const written = await migrateTo(after.filter(Boolean), decisions(a, b));
      await expectRows(after, b, a);
      if (written) await migrator().down();
      expect((await diffSchema({ engine, tables: before.filter(Boolean) })).changes).toEqual([]);
      await expectRows(before, a, b);

      await migrator().down();
      expect((await tableNames()).filter((name) => name !== 'athanor_migrations')).toEqual([]);
      for (const file of readdirSync(folder)) rmSync(join(folder, file));
    });
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 3),
      numRuns: Number(process.env.RUNS ?? (database === 'sqlite' ? 25 : 12)),
      endOnFailure: true,
    });
  }, 300_000);
});
