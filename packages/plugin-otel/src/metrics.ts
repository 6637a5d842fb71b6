import { AcquireTimeoutError, type Engine, listen } from '@athanor/orm';
import type { Attributes, BatchObservableCallback, Histogram, Meter } from '@opentelemetry/api';
import { errorAttributes, targetAttributes } from './attributes.js';
import { summaryOf } from './statements.js';

/** The boundaries that the conventions advise, in seconds. */
const BUCKETS = [0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10];

function poolAttributes(engine: Engine, replica: number | undefined): Attributes {
  const target = targetAttributes(engine, replica);
  const server = [target['server.address'], target['server.port']].filter(Boolean).join(':');
  const name = [server, target['db.namespace']].filter(Boolean).join('/');
  return { 'db.client.connection.pool.name': replica === undefined ? name : `${name} replica ${replica}` };
}

function observePools(meter: Meter, engine: Engine): () => void {
  const gauge = (name: string, unit: string) =>
    meter.createObservableUpDownCounter(`db.client.connection.${name}`, { unit });
  const [count, max] = [gauge('count', '{connection}'), gauge('max', '{connection}')];
  const pending = gauge('pending_requests', '{request}');
  const observe: BatchObservableCallback = (result) => {
    for (const replica of [undefined, ...engine.replicas.keys()]) {
      const attributes = poolAttributes(engine, replica);
      const { inUse, waiting } = engine.connectionsTo(replica);
      result.observe(count, inUse, { ...attributes, 'db.client.connection.state': 'used' });
      result.observe(pending, waiting, attributes);
      const pool = (engine.replicas[replica ?? -1] ?? engine.dialect).driver.pool?.();
      if (!pool) continue;
      result.observe(count, pool.idle, { ...attributes, 'db.client.connection.state': 'idle' });
      result.observe(max, pool.max, attributes);
    }
  };
  meter.addBatchObservableCallback(observe, [count, max, pending]);
  return () => meter.removeBatchObservableCallback(observe, [count, max, pending]);
}

/** Records how long statements take, and how connections are used. Returns the functions that stop it. */
export function measure(meter: Meter, engine: Engine): (() => void)[] {
  const seconds = (name: string): Histogram =>
    meter.createHistogram(`db.client.${name}`, { unit: 's', advice: { explicitBucketBoundaries: BUCKETS } });
  const operations = seconds('operation.duration');
  const [waits, uses] = [seconds('connection.wait_time'), seconds('connection.use_time')];
  const timeouts = meter.createCounter('db.client.connection.timeouts', { unit: '{timeout}' });
  return [
    observePools(meter, engine),
    listen(engine, 'statementEnd', (event) =>
      operations.record(event.duration / 1000, {
        ...targetAttributes(engine, event.replica),
        ...summaryOf(event),
        ...errorAttributes(event.error),
      }),
    ),
    listen(engine, 'loan', ({ waited, error, replica }) => {
      if (error === undefined) waits.record(waited / 1000, poolAttributes(engine, replica));
      else if (error instanceof AcquireTimeoutError) timeouts.add(1, poolAttributes(engine, replica));
    }),
    listen(engine, 'loanEnd', ({ duration, replica }) => uses.record(duration / 1000, poolAttributes(engine, replica))),
  ];
}
