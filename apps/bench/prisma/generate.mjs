// A Prisma client serves one provider, so this makes three from the one schema.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const read = (relative) => readFileSync(path(relative), 'utf8');
const { version } = JSON.parse(read('../node_modules/prisma/package.json'));
// Generating does not run the schema engine, and naming any program for it spares its download.
const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };

for (const provider of ['postgresql', 'sqlite', 'mysql']) {
  const own = `// Prisma ${version}\n${read('schema.prisma').replace('"postgresql"', `"${provider}"`)}`;
  const schema = provider === 'postgresql' ? own : own.replaceAll(' @db.Timestamptz', '');
  const [input, done] = [`generated/${provider}/schema.prisma`, `generated/${provider}/done.prisma`];
  if (existsSync(path(done)) && read(done) === schema) continue;
  mkdirSync(path(`generated/${provider}`), { recursive: true });
  writeFileSync(path(input), schema);
  const args = [path('../node_modules/prisma/build/index.js'), 'generate', '--no-hints', '--schema', path(input)];
  execFileSync(process.execPath, args, { cwd: path('..'), env, stdio: ['ignore', 2, 2] });
  renameSync(path(input), path(done));
}
