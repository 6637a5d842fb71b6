import { ConfigurationError, checkOptions, type Engine, listen, type StatementEvent } from '@athanor/orm';
import { isSpanContextValid, type Span } from '@opentelemetry/api';

/** Tags by name. One whose value is undefined is left out. */
export type SqlTags = Readonly<Record<string, string | number | undefined>>;

/** What to write in the comment at the end of each statement. */
export interface SqlCommenterOptions {
  /** The tags, or a function that gives those of the statement at hand. */
  readonly tags?: SqlTags | (() => SqlTags | undefined) | undefined;
  /** Adds the `traceparent` of the statement's span, if that is sampled. Such a statement is not kept prepared. */
  readonly traceparent?: boolean | undefined;
}

/** Each comment multiplies the statements to keep prepared, so only the first few that a statement gets are, once they come again. */
const MAX_RECURRING = 4;
const MAX_TRACKED_STATEMENTS = 1000;
const MAX_TRACKED_LENGTH = 10_000;

/** Leaves no quote, and nothing that could end the comment or pass for a parameter. */
const escaped = (text: string): string =>
  encodeURIComponent(Buffer.from(text).toString()).replace(
    /['*!()]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );

function commentOf(tags: SqlTags): string {
  const pairs = Object.entries(tags).flatMap(([key, value]) =>
    value === undefined ? [] : [`${escaped(key)}='${escaped(String(value))}'`],
  );
  return pairs.length === 0 ? '' : `/*${pairs.sort().join(',')}*/`;
}

function withComment(sql: string, comment: string): string {
  const statement = sql.trimEnd().replace(/;$/, '');
  const mayEndInComment = /--|#/.test(statement.slice(statement.lastIndexOf('\n') + 1));
  return `${statement}${mayEndInComment ? '\n' : ' '}${comment}`;
}

function traceparentOf(span: Span | undefined): string | undefined {
  const context = span?.spanContext();
  const isSampled = context && isSpanContextValid(context) && (context.traceFlags & 1) === 1;
  return isSampled ? `00-${context.traceId}-${context.spanId}-01` : undefined;
}

export function checkCommenter(options: SqlCommenterOptions): void {
  if (typeof options !== 'object' || options === null)
    throw new ConfigurationError("The option sqlcommenter is an object, such as { tags: { application: 'shop' } }.");
  checkOptions('The option sqlcommenter', options, ['tags', 'traceparent']);
}

/** Ends each statement with a comment in sqlcommenter's format. Returns the function that stops it. */
export function addComments(
  engine: Engine,
  { tags, traceparent }: SqlCommenterOptions,
  spanOf: (statement: StatementEvent) => Span | undefined,
): () => void {
  const commentsBySql = new Map<string, Set<string>>();
  const recurs = (sql: string, comment: string): boolean => {
    if (typeof tags !== 'function') return true;
    if (sql.length > MAX_TRACKED_LENGTH) return false;
    if (commentsBySql.size > MAX_TRACKED_STATEMENTS) commentsBySql.clear();
    const seen = commentsBySql.get(sql) ?? new Set();
    commentsBySql.set(sql, seen);
    if (seen.has(comment)) return true;
    if (seen.size < MAX_RECURRING) seen.add(comment);
    return false;
  };
  return listen(engine, 'statementText', (event) => {
    // MySQL and SQLite would store the comment with the view or trigger that a statement makes.
    if (/^\s*(?:create|alter)\b/i.test(event.sql)) return;
    const trace = traceparent ? traceparentOf(spanOf(event.statement)) : undefined;
    const comment = commentOf({
      ...(typeof tags === 'function' ? tags() : tags),
      ...(trace && { traceparent: trace }),
    });
    if (!comment) return;
    event.recurs = !trace && recurs(event.sql, comment);
    event.sql = withComment(event.sql, comment);
  });
}
