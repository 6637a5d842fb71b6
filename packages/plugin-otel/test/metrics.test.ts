import { mysql } from '@athanor/mysql';
import { connect, entity, integer, select, sql } from '@athanor/orm';
import { otel } from '@athanor/plugin-otel';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { expect, it, onTestFinished } from 'vitest';

class Member extends entity('member', { id: integer().primaryKey() }) {}

class Reader extends MetricReader {
  async onShutdown() {}
  async onForceFlush() {}
}

describeDatabases('metrics', (scratch) => {
  async function open(options) {
    const reader = new Reader();
    const dialect = { sqlite, postgres, mysql }[scratch.kind](scratch.url, options);
    const plugins = [otel({ meterProvider: new MeterProvider({ readers: [reader] }) })];
    const db = connect({ dialect, entities: [Member], plugins });
    onTestFinished(() => db.close());
    await db.createAll();
    const points = async (name) => {
      const { metrics } = (await reader.collect()).resourceMetrics.scopeMetrics[0];
      return metrics.find(({ descriptor }) => descriptor.name === `db.client.${name}`)?.dataPoints ?? [];
    };
    return { db, points };
  }

  it('time each operation, by its table and its error', async () => {
    const { db, points } = await open();
    await Promise.all([1, 2].map((id) => db.execute(select().from(Member).where(Member.c.id.eq(id)))));
    await expect(db.execute(sql`delete from absent`)).rejects.toThrow();
    const of = async (summary) =>
      (await points('operation.duration')).find(({ attributes }) => attributes['db.query.summary'] === summary);
    expect(await of('SELECT member')).toMatchObject({
      value: { count: 2 },
      attributes: { 'db.collection.name': 'member' },
    });
    expect((await of('DELETE')).attributes['error.type']).toBe('DATABASE_ERROR');
  });

  it('show the connections that are used, waited for and given up on', async () => {
    const { db, points } = await open({ acquireTimeout: 1500, ...(scratch.kind !== 'sqlite' && { poolSize: 1 }) });
    const values = async (name) => (await points(`connection.${name}`)).map(({ value }) => value);
    const holder = await db.engine.begin();
    const waiting = db.engine.begin().catch(({ code }) => code);
    expect(await values('pending_requests')).toEqual([1]);
    expect(await values('count')).toEqual(scratch.kind === 'sqlite' ? [1] : [1, 0]);
    expect(await values('max')).toEqual(scratch.kind === 'sqlite' ? [] : [1]);
    expect(await waiting).toBe('ACQUIRE_TIMEOUT');
    await holder.rollback();
    expect(await values('timeouts')).toEqual([1]);
    expect((await values('use_time')).at(-1).max).toBeGreaterThan(1);
    expect((await values('wait_time')).at(-1).count).toBeGreaterThan(0);
  });
});
