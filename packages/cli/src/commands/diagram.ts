import { declaredBox, reflectedBox } from '../diagram/boxes.js';
import { mermaid } from '../diagram/mermaid.js';
import { type GlobalOptions, Project } from '../project/project.js';
import { readTables } from '../pull/read-tables.js';
import type { Context } from './context.js';

export async function diagram(
  options: GlobalOptions & { readonly schema?: readonly string[] },
  { terminal, output }: Context,
): Promise<number> {
  const project = await Project.open(options, terminal, output, options.entities === undefined);
  const fromEntities =
    options.entities !== undefined || (project.hasEntities && options.url === undefined && !options.schema);
  const boxes = fromEntities
    ? (await project.tables()).map(declaredBox)
    : await project.withDatabase({ mustExist: true }, async ({ engine }) => {
        const tables = await readTables(engine, options.schema ?? [], project.config.historyTable);
        return tables.filter(({ kind }) => kind === 'table').map(reflectedBox);
      });
  const source = mermaid(boxes);
  output.result({ diagram: source }, [source]);
  return 0;
}
