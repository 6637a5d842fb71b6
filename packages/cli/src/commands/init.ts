import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { AthanorError } from '@athanor/orm';
import { CONFIG_FILES } from '../project/config-file.js';
import { specifiersFor } from '../project/packages.js';
import type { GlobalOptions } from '../project/project.js';
import { quoted } from '../pull/source-text.js';
import { type Context, writeNewFile } from './context.js';

const configSource = (
  cli: string,
  entities: string,
  fallback: string | undefined,
): string => `import type { Config } from '${cli}';

export default {
  // DATABASE_URL may also be set in .env.
  url: process.env.DATABASE_URL${fallback === undefined ? '' : ` ?? ${quoted(fallback)}`},
  entities: ${quoted(entities)},
  migrations: './migrations',
} satisfies Config;
`;

const entitySource = (orm: string): string => `import { entity, integer, now, timestamp, varchar } from '${orm}';

export class User extends entity('users', {
  id: integer().primaryKey().generated(),
  email: varchar(255).unique(),
  name: varchar(120).nullable(),
  createdAt: timestamp().named('created_at').default(now()),
}) {}
`;

export async function init(options: GlobalOptions, { terminal, output }: Context): Promise<number> {
  const cwd = terminal.cwd();
  const config = resolve(cwd, options.config ?? CONFIG_FILES[0]!);
  const existing = (options.config ? [config] : CONFIG_FILES.map((name) => resolve(cwd, name))).find(existsSync);
  if (existing) throw new AthanorError('FILE_EXISTS', `${existing} exists already, so nothing was written.`);
  const { cli, orm } = specifiersFor(cwd);
  const entities = resolve(
    cwd,
    options.entities ?? (existsSync(resolve(cwd, 'entities.ts')) ? 'entities.ts' : 'src/entities.ts'),
  );
  // A server's URL may hold a password, which does not belong in a file that is committed.
  const { url = 'sqlite:app.db' } = options;
  const fallback = /^(sqlite3?|file):/i.test(url) ? url : undefined;
  const files = new Map([
    [config, configSource(cli, `./${relative(dirname(config), entities).replaceAll('\\', '/')}`, fallback)],
  ]);
  if (!existsSync(entities)) files.set(entities, entitySource(orm));
  for (const [path, text] of files) writeNewFile(path, text, false);
  output.result({ files: [...files.keys()] }, [
    ...[...files.keys()].map((path) => `Wrote ${relative(cwd, path)}`),
    `Next: ${fallback ? '' : 'set DATABASE_URL in .env, then run '}athanor migrate generate, then athanor migrate up.`,
  ]);
  return 0;
}
