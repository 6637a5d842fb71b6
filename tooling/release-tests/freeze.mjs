// Records what a release documents and stores, by running it in a checkout of that release. See README.md.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createMigrator } from '@athanor/migrate';
import { mysql } from '@athanor/mysql';
import { listen } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { plainSql } from '@athanor/test-databases';
import { PACKAGES, PAGES, read } from '../docs-tests/src/pages.js';
import { programOf } from '../docs-tests/src/program.js';
import { dump } from './dump.mjs';
import { readFolder, writeFolder } from './folders.mjs';

const release = new URL(`releases/${JSON.parse(read('package.json')).version}/`, import.meta.url);
const { open, pagedQueries, write, TABLES } = await import(new URL('program.mjs', release).href);

const save = (path, text) => writeFolder(fileURLToPath(release), { [path]: text });
const fenced = (source) => `\`\`\`ts\n${source.trim().replace(/\n{3,}/g, '\n\n')}\n\`\`\`\n`;

function freezeManual() {
  for (const page of PAGES) {
    const program = programOf(read(page));
    if (program) save(`manual/${page.replaceAll('/', '-')}`, fenced(program.source));
  }
}

/** One more example, which imports every value and every type of every package. */
async function freezeNames() {
  const imports = [];
  for (const folder of PACKAGES) {
    const name = `@athanor/${basename(folder)}`;
    const values = Object.keys(await import(name));
    const reported = read(`${folder}/api.md`).matchAll(/^export (?:(?:abstract )?class|interface|type|\{) (\w+)/gm);
    const types = [...new Set([...reported].map((match) => match[1]))].filter((type) => !values.includes(type));
    const suffix = basename(folder).replaceAll('-', '_');
    const items = (list) => list.map((item) => `${item} as ${item}$${suffix}`).join(', ');
    imports.push(`export { ${items(values)} } from '${name}';`, `export type { ${items(types)} } from '${name}';`);
  }
  save('manual/names.md', fenced(imports.join('\n')));
}

async function freezeData(database, dialectOf, url, scratch) {
  const migrations = join(scratch, `${database}-migrations`);
  const directory = join(scratch, `${database}-files`);
  const migrate = async ({ db }, options) => {
    const migrator = createMigrator(db, { migrations, load: (file) => import(file) });
    await migrator.generate(options);
    await migrator.up();
  };

  const draft = open(dialectOf(url), directory, { draft: true });
  await migrate(draft, { name: 'create' });
  await draft.db.close();

  const app = open(dialectOf(url), directory);
  await migrate(app, { name: 'alter', rename: { 'artist.title': 'name' }, allowDataLoss: true });
  await write(app);

  const pages = {};
  await app.db.transaction(async (session) => {
    for (const [name, query] of pagedQueries(app, session)) {
      // The key of each row, and then the cursor that follows it.
      const steps = [];
      let after;
      do {
        const { items, next } = await query.page({ size: 1, after });
        steps.push(`${items[0].id} ${next ?? ''}`.trim());
        after = next;
      } while (after);
      pages[name] = steps.join(', ');
    }
  });

  const files = readFolder(directory);
  // What a process leaves behind that dies as the database commits.
  let interrupted;
  listen(app.db, 'statement', ({ sql }) => {
    if (/^commit/i.test(sql)) interrupted = readFolder(directory);
  });
  const statements = await dump(url, TABLES);
  await app.db.transaction(async (session) => {
    await session.query(app.Tag).forUpdate().all();
    session.add(new app.Note({ id: 'late', body: 'In doubt' }));
  });
  const journal = Object.fromEntries(Object.entries(interrupted).filter(([path]) => !(path in files)));
  await app.db.close();

  const stored = { migrations: readFolder(migrations), statements, pages, files, journal };
  save(`${database}.json`, `${JSON.stringify(stored, null, 1)}\n`);
}

freezeManual();
await freezeNames();
const scratch = mkdtempSync(join(tmpdir(), 'athanor-freeze-'));
await freezeData('sqlite', sqlite, `sqlite:${join(scratch, 'data.db')}`, scratch);
for (const [database, dialectOf] of Object.entries({ postgres, mariadb: mysql, mysql })) {
  const server = process.env[`ATHANOR_TEST_${database.toUpperCase()}_URL`];
  const name = `athanor_freeze_${process.pid}`;
  await plainSql(server, `create database ${name}`);
  try {
    await freezeData(database, dialectOf, Object.assign(new URL(server), { pathname: `/${name}` }).href, scratch);
  } finally {
    await plainSql(server, `drop database ${name}${database === 'postgres' ? ' with (force)' : ''}`);
  }
}
rmSync(scratch, { recursive: true });
