import { AthanorError, DatabaseError, type Engine } from '@athanor/orm';
import type { Attributes } from '@opentelemetry/api';

/** Which database is spoken to: the replica at a position, or else the primary. */
export function targetAttributes(engine: Engine, replica?: number): Attributes {
  const { driver } = engine.replicas[replica ?? -1] ?? engine.dialect;
  const { system = 'other_sql', database, host, port } = driver.target?.() ?? {};
  return defined({ 'db.system.name': system, 'db.namespace': database, 'server.address': host, 'server.port': port });
}

/** Of an error only the kind is recorded, since its message may quote a value. */
export function errorAttributes(error: unknown): Attributes {
  if (error === undefined) return {};
  const status = error instanceof DatabaseError ? error.driverCode : undefined;
  const type = error instanceof AthanorError ? error.code : error instanceof Error ? error.name : '_OTHER';
  return defined({ 'error.type': type, 'db.response.status_code': status });
}

export function defined(attributes: Attributes): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined));
}
