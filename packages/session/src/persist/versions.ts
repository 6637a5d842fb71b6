import type { ColumnAttribute } from '@athanor/mapper';

/** The version that follows another, or the first one. */
export function nextVersion({ type }: ColumnAttribute, previous: unknown): unknown {
  switch (type.family) {
    case 'bigint':
      return ((previous as bigint | undefined) ?? 0n) + 1n;
    case 'uuid':
      return crypto.randomUUID();
    case 'timestamp': {
      // Two writes within one tick of the column's clock must still differ.
      const tick = type.details.storage === 'epochSeconds' ? 1000 : 1;
      const now = Math.floor(Date.now() / tick) * tick;
      return new Date(Math.max(now, ((previous as Date | undefined)?.getTime() ?? 0) + tick));
    }
    default:
      return ((previous as number | undefined) ?? 0) + 1;
  }
}
