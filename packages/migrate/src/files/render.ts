import type { SchemaStep } from '@athanor/core';
import type { SchemaDiff } from '../diff/diff-schema.js';
import { formatOf } from '../migration.js';

/** A string literal, in whichever quotes need the fewest escapes. */
function literal(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\(.)/g, (pair, char) => (char === '"' ? char : pair));
  const multiline = text.includes('\n') && !text.includes('`');
  if (multiline || (text.includes("'") && text.includes('"') && !text.includes('`')))
    return `\`${escaped.replace(/\\(.)/g, (pair, char) => (char === 'n' ? '\n' : pair)).replaceAll('${', '\\${')}\``;
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const lines = escaped
    .replaceAll(quote, `\\${quote}`)
    .replace(/\\(.)/g, (pair, char) => (char === 'n' ? `\\n${quote} +\n      ${quote}` : pair));
  return quote + lines + quote;
}

const fields = (object: object): string =>
  Object.entries(object)
    .map(([key, value]) => `${key}: ${Array.isArray(value) ? `[${value.map(literal).join(', ')}]` : literal(value)}`)
    .join(', ');

function renderStep(step: SchemaStep): string {
  if (typeof step === 'string') return literal(step);
  if ('refuseIf' in step)
    return `{\n      refuseIf: ${literal(step.refuseIf)},\n      because: ${literal(step.because)},\n    }`;
  const { edits, ...place } = step;
  return `{\n      ${fields(place)},\n      edits: [\n${edits.map((edit) => `        { ${fields(edit)} },\n`).join('')}      ],\n    }`;
}

const list = (items: readonly string[]): string =>
  items.length === 0 ? '[]' : `[\n${items.map((item) => `    ${item},\n`).join('')}  ]`;
const comment = (line: string): string => `// ${line.replace(/[\r\n\u2028\u2029]+/g, ' ')}\n`;

/** The source of a migration file. It imports only a type, so it runs whatever becomes of the entities. */
export function renderMigration(diff: SchemaDiff | undefined, dialect: string, importFrom: string): string {
  const notes = [
    ...(diff?.changes.map(({ summary }) => summary) ?? []),
    ...(diff?.warnings.map((text) => `Note: ${text}`) ?? []),
  ];
  return [
    `import type { Migration } from ${literal(importFrom)};\n\n`,
    ...notes.map(comment),
    `export default {\n  format: ${diff ? formatOf(diff) : 1},\n  dialect: ${literal(dialect)},\n`,
    `  up: ${list(diff?.up.map(renderStep) ?? [])},\n  down: ${list(diff?.down.map(renderStep) ?? [])},\n`,
    diff ? `  describes: ${list(diff.describes.map((table) => `{ ${fields(table)} }`))},\n` : '',
    diff?.objects.length ? `  objects: ${list(diff.objects.map((object) => `{ ${fields(object)} }`))},\n` : '',
    '} satisfies Migration;\n',
  ].join('');
}

/** A name that sorts after all the others: the time in UTC, and some words. */
export function nextName(words: string, existing: readonly string[], now: Date): string {
  const stamp = BigInt(now.toISOString().replace(/\D/g, '').slice(0, 14));
  const latest = BigInt(/^\d*/.exec(existing.at(-1) ?? '')![0]);
  const slug =
    words
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('_') ?? 'migration';
  return `${stamp > latest ? stamp : latest + 1n}_${[...slug].slice(0, 50).join('')}`;
}
