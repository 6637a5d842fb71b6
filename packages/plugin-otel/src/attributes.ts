import { AthanorError, DatabaseError, type Dialect } from '@athanor/orm';
import { type Attributes, type Span, SpanStatusCode } from '@opentelemetry/api';

const MAX_TEXT = 4096;
const NAME = /(?:"(?:[^"]|"")+"|`(?:[^`]|``)+`|\w+)/.source;
const QUALIFIED = `${NAME}(?:\\.${NAME})?`;
// A select names its table only if nothing before the first `from` opens a subquery or a string.
const SUBJECT = new RegExp(
  `^\\s*(?:insert\\s+into|update|delete\\s+from|select\\s(?:(?!\\bselect\\b|\\sfrom\\s)[^'])*\\sfrom)\\s+(${QUALIFIED})(?=\\s|$)`,
  'i',
);

/** Which database a span speaks to. */
export function targetAttributes({ driver }: Dialect): Attributes {
  const { system = 'other_sql', database, host, port } = driver.target?.() ?? {};
  return defined({ 'db.system.name': system, 'db.namespace': database, 'server.address': host, 'server.port': port });
}

/** What a statement does, and a name for its span that does not vary with its conditions. */
export function describeStatement(sql: string): { name: string; attributes: Attributes } {
  const text = sql.slice(0, MAX_TEXT);
  const operation = /^\s*([a-z]+)/i.exec(text)?.[1]?.toUpperCase();
  const table = SUBJECT.exec(text)?.[1]?.replace(/["`]/g, '');
  const summary = operation && table ? `${operation} ${table}` : operation;
  return {
    name: summary ?? 'statement',
    attributes: defined({
      'db.query.text': text,
      'db.query.summary': summary,
      'db.operation.name': operation,
      'db.collection.name': table,
    }),
  };
}

/** Ends a span. Of an error only the kind is recorded, since its message may quote a value. */
export function endSpan(span: Span, error: unknown, attributes: Attributes): void {
  span.setAttributes(defined(attributes));
  if (error !== undefined) {
    const status = error instanceof DatabaseError ? error.driverCode : undefined;
    const type = error instanceof AthanorError ? error.code : error instanceof Error ? error.name : '_OTHER';
    span.setAttributes(defined({ 'error.type': type, 'db.response.status_code': status }));
    span.setStatus({ code: SpanStatusCode.ERROR });
  }
  span.end();
}

export function defined(attributes: Attributes): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined));
}
