import { inspect } from 'node:util';
import { mysql } from '@athanor/mysql';
import { connect, createEngine, cte, entity, integer, listen, select, sql, varchar } from '@athanor/orm';
import { otel, traceEngine } from '@athanor/plugin-otel';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { context, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';

class Member extends entity('member', { id: integer().primaryKey().generated(), name: varchar(40).unique() }) {}

const exporter = new InMemorySpanExporter();
const unfinished = new Set();
const watcher = { onStart: (span) => unfinished.add(span), onEnd: (span) => unfinished.delete(span) };
const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter), watcher] });
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
trace.setGlobalTracerProvider(provider);

const spans = () => exporter.getFinishedSpans();
const named = (name) => spans().find((span) => span.name === name);
const inSpan = (name, work) =>
  trace.getTracer('test').startActiveSpan(name, (span) => work().finally(() => span.end()));

/** Each span as the path of names from its root, in the order in which they ended. */
function paths() {
  const pathOf = (span) => {
    const parent = spans().find((other) => other.spanContext().spanId === span.parentSpanContext?.spanId);
    return (parent ? `${pathOf(parent)} > ` : '') + span.name.replace('START', 'BEGIN');
  };
  return spans().map(pathOf);
}

describeDatabases('tracing', (scratch) => {
  const dialect = () => ({ sqlite, postgres, mysql })[scratch.kind](scratch.url);
  let db;
  beforeAll(async () => {
    db = connect({ dialect: dialect(), entities: [Member], plugins: [otel()] });
    await db.createAll();
  });
  beforeEach(async () => {
    await scratch.sql('delete from member');
    exporter.reset();
  });
  afterEach(() => expect([...unfinished].map(({ name }) => name)).toEqual([]));
  afterAll(() => db.close());

  it("nests statements in flushes, and those and the program's own spans in transactions", async () => {
    await inSpan('request', () =>
      db.transaction(async (session) => {
        await inSpan('check', () => session.query(Member).count());
        session.addAll([new Member({ name: 'Ada' })]);
      }),
    );
    expect(paths()).toEqual([
      'request > transaction > BEGIN',
      'request > transaction > check > SELECT member',
      'request > transaction > check',
      'request > transaction > flush > INSERT member',
      'request > transaction > flush',
      'request > transaction > COMMIT',
      'request > transaction',
      'request',
    ]);
    expect(named('flush').attributes).toMatchObject({ 'athanor.flush.inserts': 1, 'athanor.flush.deletes': 0 });
    expect(named('transaction').attributes['athanor.transaction.outcome']).toBe('committed');
  });

  it('follows a session that begins its transaction by a flush', async () => {
    await inSpan('request', async () => {
      await using session = db.session();
      const ada = session.add(new Member({ name: 'Ada' }));
      await session.query(Member).all();
      ada.name = 'Bo';
      await session.flush();
    });
    expect(paths()).toEqual([
      'request > flush > BEGIN',
      'request > flush > INSERT member',
      'request > flush',
      'request > transaction > SELECT member',
      'request > transaction > flush > UPDATE member',
      'request > transaction > flush',
      'request > transaction > ROLLBACK',
      'request > transaction',
      'request',
    ]);
    expect(named('transaction')).toMatchObject({
      status: { code: SpanStatusCode.UNSET },
      attributes: { 'athanor.transaction.outcome': 'rolledBack' },
    });
  });

  it('keeps concurrent requests apart, also when they wait for a connection', async () => {
    const requests = Array.from({ length: 15 }, (_, i) => `request ${i}`);
    await Promise.all(
      requests.map((name) => inSpan(name, () => db.transaction((session) => session.add(new Member({ name }))))),
    );
    expect(
      paths()
        .filter((path) => path.includes('INSERT'))
        .sort(),
    ).toEqual(requests.map((name) => `${name} > transaction > flush > INSERT member`).sort());
  });

  it('describes a statement by the database conventions', async () => {
    await db.session().query(Member).where(Member.c.name.eq('Ada')).all();
    const { hostname, port, pathname } = new URL(scratch.url);
    expect(named('SELECT member').kind).toBe(SpanKind.CLIENT);
    expect(named('SELECT member').attributes).toEqual({
      'db.system.name': scratch.database.replace('postgres', 'postgresql'),
      'db.namespace': pathname.split('/').at(-1),
      ...(hostname && { 'server.address': hostname, 'server.port': Number(port) }),
      'db.operation.name': 'SELECT',
      'db.collection.name': 'member',
      'db.query.summary': 'SELECT member',
      'db.query.text': expect.stringMatching(/^select .* where .*(\?|\$1)/),
      'athanor.row_count': 0,
    });
  });

  it("marks errors by their kind, and records no value, not even from an error's message", async () => {
    const save = () => db.transaction((session) => session.add(new Member({ name: 'hunter2' })));
    await save();
    exporter.reset();
    await expect(save()).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
    await expect(db.transaction(() => Promise.reject(new RangeError('hunter2')))).rejects.toThrow('hunter2');
    const failed = spans().filter(({ status }) => status.code === SpanStatusCode.ERROR);
    expect(failed.map(({ name, attributes }) => [name, attributes['error.type']])).toEqual([
      ['INSERT member', 'UNIQUE_VIOLATION'],
      ['flush', 'UNIQUE_VIOLATION'],
      ['transaction', 'UNIQUE_VIOLATION'],
      ['transaction', 'RangeError'],
    ]);
    expect(failed[0].attributes['db.response.status_code']).toMatch(/^(23505|1062|SQLITE_CONSTRAINT_UNIQUE)$/);
    const exported = spans().map(({ name, attributes, events, status }) => [name, attributes, events, status]);
    expect(inspect(exported, { depth: 9 })).not.toContain('hunter2');
  });

  it('takes the table from the tree, and never a column', async () => {
    await db.execute(select({ same: Member.c.id.isDistinctFrom(Member.c.id) }).from(Member));
    await db.execute(select().from(cte('named', select().from(Member))));
    await db.execute(sql`select count(*) from ${Member}`);
    expect(paths()).toEqual(['SELECT member', 'SELECT', 'SELECT member']);
  });

  it('exports no literal of raw SQL, unless it is asked to', async () => {
    const quoted = {
      postgres: "E'hun\\'ter2', $x$hun'ter2$x$",
      mysql: `'hun\\'ter2', "hun'ter2"`,
      sqlite: "'ter2\\', x'2222'",
    };
    const statement = sql`select 'hun''ter2' as c1, ${sql.raw(quoted[scratch.kind])}, 2222.5, /* ter2 */ ${'bound'} -- ter2`;
    await db.engine.run(statement);
    await db.execute(select().from(Member).where(sql`name = 'hunter2'`));
    await using engine = createEngine({ dialect: dialect() });
    traceEngine(engine, { rawLiterals: true });
    await engine.run(statement);
    const [raw, fragment, kept] = spans().map(({ attributes }) => attributes['db.query.text']);
    expect(raw).toMatch(/^select \? as c1, \?, x?\?, \?, \? (\?|\$1) \?$/);
    expect(fragment).toMatch(/member.* where name = \?$/);
    expect(kept).toContain("'hun''ter2'");
  });

  it('makes no span for a statement that a listener stops', async () => {
    listen(db, 'statement', () => JSON.parse(''), { once: true });
    await expect(db.execute(select().from(Member))).rejects.toThrow(SyntaxError);
    expect(spans()).toEqual([]);
  });

  it('traces a bare engine and its replica, until it is stopped', async () => {
    await using engine = createEngine({ dialect: dialect(), replicas: [dialect()] });
    const stop = traceEngine(engine, { tracerProvider: provider });
    await engine.replica().execute(select().from(Member));
    await engine.transaction(() => engine.execute(sql`select (select max(id) from member) as n`));
    stop();
    await engine.execute(select().from(Member));
    expect(paths()).toEqual([
      'SELECT member',
      'transaction > BEGIN',
      'transaction > SELECT',
      'transaction > COMMIT',
      'transaction',
    ]);
    expect(spans()[0].attributes['athanor.replica']).toBe(0);
  });
});
