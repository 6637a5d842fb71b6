import type { TablePlace } from '@athanor/core';
import type { ColumnType } from '@athanor/orm';
import type { Box } from './boxes.js';

/** Mermaid has no escapes, so what it cannot take is replaced. */
const text = (name: string): string => `"${name.replace(/["%\\\r\n]/g, '_')}"`;
const word = (name: string): string => name.replace(/[^\w\u00c0-\uffff]/g, '_').replace(/^(?=\d|[pfu]k$)/i, '_');
const title = ({ schema, name }: TablePlace): string => text(schema === undefined ? name : `${schema}.${name}`);

function typeName({ family, details }: ColumnType): string {
  if (details.element) return `${typeName(details.element)}[]`;
  return details.custom ? word(details.custom.name) : `${family}${details.length ? `(${details.length})` : ''}`;
}

/** The source of an ER diagram. */
export function mermaid(boxes: readonly Box[]): string {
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
