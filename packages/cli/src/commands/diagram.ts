import { declaredBox, reflectedBox } from '../diagram/boxes.js';
import { mermaid } from '../diagram/mermaid.js';
import { type GlobalOptions, Project } from '../project/project.js';
import { readSchemas } from '../pull/read-schema.js';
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
    : await project.withDatabase({ ifAbsent: 'refuse' }, async ({ engine }) => {
        const { tables } = await readSchemas(engine, options.schema ?? [], {
          historyTable: project.config.historyTable,
        });
        return tables.filter(({ kind }) => kind === 'table').map(reflectedBox);
      });
  const source = mermaid(boxes);
  output.result({ diagram: source }, [source]);
  return 0;
}
