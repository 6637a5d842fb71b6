import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

import { reflectionOf, type TableDescription } from '@athanor/core';
import { AthanorError } from '@athanor/orm';
import { specifiersFor } from '../project/packages.js';
import { type GlobalOptions, Project } from '../project/project.js';
import { entitiesSource } from '../pull/entities-source.js';
import { readSchemas } from '../pull/read-schema.js';
import { type Context, writeNewFile } from './context.js';

interface PullOptions extends GlobalOptions {
  readonly out?: string;
  readonly schema?: readonly string[];
  readonly force?: boolean;
}

export async function pull(options: PullOptions, { terminal, output }: Context): Promise<number> {
  const project = await Project.open(options, terminal, output, true);
  const path = options.out === undefined ? undefined : resolve(terminal.cwd(), options.out);
  const { source, exports, objects, warnings } = await project.withDatabase(
    { ifAbsent: 'refuse' },
    async ({ engine }) => {
      output.progress('Reading the schema');
      const { historyTable } = project.config;
      const contents = await readSchemas(engine, options.schema ?? [], { historyTable, objects: true });
      if (contents.tables.length === 0)
        throw new AthanorError('EMPTY_SCHEMA', 'The database has no tables. Check its name, or pass --schema.');
      const { refine } = reflectionOf(engine.dialect);
      const tables: TableDescription[] = [];
      for (const table of contents.tables) tables.push((await refine?.(engine, table, contents.tables)) ?? table);
      return entitiesSource(
        { ...contents, tables },
        engine.ddl(),
        specifiersFor(path ? dirname(path) : terminal.cwd()).orm,
      );
    },
  );
  for (const warning of warnings) output.progress(`Note: ${warning}`);
  if (path === undefined) {
    output.result({ source, exports, objects, warnings }, [source.trimEnd()]);
    return 0;
  }
  const nothingToLose =
    statSync(path, { throwIfNoEntry: false })?.isFile() === true && [source, ''].includes(readFileSync(path, 'utf8'));
  writeNewFile(path, source, options.force === true || nothingToLose);
  const entities = exports.filter(({ kind }) => kind === 'entity').length;
  output.result({ path, exports, objects, warnings }, [
    `Wrote ${options.out} (entities: ${entities}, other tables and views: ${exports.length - entities}${objects.length > 0 ? `, SQL objects: ${objects.length}` : ''}).`,
  ]);
  return 0;
}
