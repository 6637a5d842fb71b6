import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

import { reflectionOf, type TableDescription } from '@athanor/core';
import { AthanorError } from '@athanor/orm';
import { specifiersFor } from '../project/packages.js';
import { type GlobalOptions, Project } from '../project/project.js';
import { entitiesSource } from '../pull/entities-source.js';
import { readTables } from '../pull/read-tables.js';
import { refine } from '../pull/refine.js';
import { type Context, writeNewFile } from './context.js';

interface PullOptions extends GlobalOptions {
  readonly out?: string;
  readonly schema?: readonly string[];
  readonly force?: boolean;
}

export async function pull(options: PullOptions, { terminal, output }: Context): Promise<number> {
  const project = await Project.open(options, terminal, output, true);
  const path = options.out === undefined ? undefined : resolve(terminal.cwd(), options.out);
  const { source, exports, warnings } = await project.withDatabase({ mustExist: true }, async ({ engine }) => {
    output.progress('Reading the schema');
    const tables: TableDescription[] = [];
    for (const table of await readTables(engine, options.schema ?? [], project.config.historyTable))
      tables.push(await refine(engine, table));
    if (tables.length === 0)
      throw new AthanorError('EMPTY_SCHEMA', 'The database has no tables. Check its name, or pass --schema.');
    return entitiesSource(
      tables,
      reflectionOf(engine.dialect).lexicon,
      specifiersFor(path ? dirname(path) : terminal.cwd()).orm,
    );
  });
  for (const warning of warnings) output.progress(`Note: ${warning}`);
  if (path === undefined) {
    output.result({ source, exports, warnings }, [source.trimEnd()]);
    return 0;
  }
  const nothingToLose =
    statSync(path, { throwIfNoEntry: false })?.isFile() === true && [source, ''].includes(readFileSync(path, 'utf8'));
  writeNewFile(path, source, options.force === true || nothingToLose);
  const entities = exports.filter(({ kind }) => kind === 'entity').length;
  output.result({ path, exports, warnings }, [
    `Wrote ${options.out} (entities: ${entities}, other tables and views: ${exports.length - entities}).`,
  ]);
  return 0;
}
