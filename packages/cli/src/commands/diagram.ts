import { HISTORY_TABLE } from '@athanor/migrate';
import type { ColumnType, Table, TableDescription, TablePlace } from '@athanor/orm';
import { type GlobalOptions, Project } from '../project/project.js';
import { readTables } from '../pull/read-tables.js';
import type { Context } from './context.js';

/** What a diagram shows of a table. */
interface Box extends TablePlace {
  readonly columns: readonly { readonly name: string; readonly type: ColumnType; readonly nullable: boolean }[];
  readonly primaryKey: readonly string[];
  readonly uniqueKeys: readonly (readonly string[])[];
  readonly foreignKeys: readonly { readonly columns: readonly string[]; readonly target: TablePlace }[];
}

const names = (columns: Table['columns']): string[] => columns.map(({ name }) => name);

function declaredBox(table: Table): Box {
  const indexed = table.indexes.flatMap(({ unique, where, columns }) => (unique && !where && columns ? [columns] : []));
  return {
    schema: table.schema,
    name: table.name,
    columns: table.columns,
    primaryKey: names(table.primaryKey),
    uniqueKeys: [...table.uniques.map(({ columns }) => columns), ...indexed].map(names),
    foreignKeys: table.foreignKeys.map(({ columns, targetTable }) => ({
      columns: names(columns),
      target: targetTable,
    })),
  };
}

function reflectedBox(table: TableDescription): Box {
  const indexed = table.indexes
    .filter(({ unique, where }) => unique && !where)
    .map(({ terms }) => terms.map((term) => ('column' in term ? term.column : term.sql)));
  return {
    ...table,
    primaryKey: table.primaryKey?.columns ?? [],
    uniqueKeys: [...table.uniques.map(({ columns }) => columns), ...indexed],
  };
}

/** Mermaid has no escapes, so what it cannot take is replaced. */
const text = (name: string): string => `"${name.replace(/["%\\\r\n]/g, '_')}"`;
const word = (name: string): string => name.replace(/[^\w\u00c0-\uffff]/g, '_').replace(/^(?=\d|[pfu]k$)/i, '_');
const title = ({ schema, name }: TablePlace): string => text(schema === undefined ? name : `${schema}.${name}`);

function typeName({ family, details }: ColumnType): string {
  if (details.element) return `${typeName(details.element)}[]`;
  return details.custom ? word(details.custom.name) : `${family}${details.length ? `(${details.length})` : ''}`;
}

function mermaid(boxes: readonly Box[]): string {
  const entities = boxes.flatMap((box) => [
    `  ${title(box)} {`,
    ...box.columns.map(({ name, type, nullable }) => {
      const marks = [
        box.primaryKey.includes(name) && 'PK',
        box.foreignKeys.some(({ columns }) => columns.includes(name)) && 'FK',
        box.uniqueKeys.some((key) => key.length === 1 && key[0] === name) && 'UK',
      ];
      const note = [word(name) !== name && name, nullable && 'nullable'].filter(Boolean).join(', ');
      return `    ${[typeName(type), word(name), marks.filter(Boolean).join(', '), note && text(note)].filter(Boolean).join(' ')}`;
    }),
    '  }',
  ]);
  const lines = boxes.flatMap((box) =>
    box.foreignKeys.map(({ columns, target }) => {
      const optional = box.columns.some(({ name, nullable }) => nullable && columns.includes(name));
      const single = [box.primaryKey, ...box.uniqueKeys].some(
        (key) => key.length > 0 && key.every((name) => columns.includes(name)),
      );
      return `  ${title(target)} ${optional ? '|o' : '||'}--${single ? 'o|' : 'o{'} ${title(box)} : ${text(columns.join(', '))}`;
    }),
  );
  return ['erDiagram', ...entities, ...lines].join('\n');
}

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
        const tables = await readTables(engine, options.schema ?? [], project.config.historyTable ?? HISTORY_TABLE);
        return tables.filter(({ kind }) => kind === 'table').map(reflectedBox);
      });
  const source = mermaid(boxes);
  output.result({ diagram: source }, [source]);
  return 0;
}
