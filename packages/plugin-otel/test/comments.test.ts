import { mysql } from '@athanor/mysql';
import { createEngine, listen, sql } from '@athanor/orm';
import { traceEngine } from '@athanor/plugin-otel';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { expect, it, onTestFinished } from 'vitest';

const OWN_TEXT = {
  postgres: sql`select current_query() as text`,
  mysql: sql`select info as text from information_schema.processlist where id = connection_id()`,
};

describeDatabases('sqlcommenter tags', (scratch) => {
  function open(sqlcommenter) {
    const engine = createEngine({ dialect: { sqlite, postgres, mysql }[scratch.kind](scratch.url) });
    onTestFinished(() => engine.close());
    const exporter = new InMemorySpanExporter();
    traceEngine(engine, {
      sqlcommenter,
      tracerProvider: new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }),
    });
    const sent = [];
    listen(engine, 'statementText', (event) => void sent.push({ ...event }));
    return { engine, sent, spans: () => exporter.getFinishedSpans() };
  }

  it('end each statement, sorted and escaped, and change no result', async () => {
    const { engine, sent } = open({ tags: { route: "/a b'*/ ? $1 \ud800", 'x*/': 7, absent: undefined } });
    expect(await engine.execute(sql`select ${'a'} as value; `)).toEqual([{ value: 'a' }]);
    expect(await engine.execute(sql`select 1 as one -- why`)).toEqual([{ one: 1 }]);
    const comment = "/*route='%2Fa%20b%27%2A%2F%20%3F%20%241%20%EF%BF%BD',x%2A%2F='7'*/";
    expect(sent.map(({ sql }) => sql.slice(-comment.length - 1))).toEqual([` ${comment}`, `\n${comment}`]);
  });

  it.skipIf(scratch.kind === 'sqlite')(
    "give the server the statement's own span, which does not hold them",
    async () => {
      const { engine, spans } = open({ traceparent: true });
      const [{ text }] = await engine.execute(OWN_TEXT[scratch.kind]);
      const { traceId, spanId } = spans()[0].spanContext();
      expect(text).toContain(`/*traceparent='00-${traceId}-${spanId}-01'*/`);
      expect(spans()[0].attributes['db.query.text']).not.toContain('traceparent');
    },
  );

  it('are kept prepared only if they come again, and only a few for each statement', async () => {
    let request = 0;
    const { engine, sent } = open({ tags: () => ({ request: request++ % 50 }) });
    for (let i = 0; i < 150; i++) await engine.execute(sql`select ${i} as n`);
    expect(new Set(sent.filter(({ recurs }) => recurs).map(({ sql }) => sql)).size).toBe(4);
    if (scratch.kind !== 'postgres') return;
    const [{ n }] = await engine.execute(
      sql`select count(*) as n from pg_prepared_statements where statement like '%request%'`,
    );
    expect(n).toBe(4);
  });
});
