import type { InstrumentationManager } from '../contracts/manager.js';
import type { InstanceState } from '../state/instance-state.js';

/** An array whose items live in a manager's storage, so that nothing else needs to know where values are kept. */
export function valuesInStorage(
  state: InstanceState,
  storage: NonNullable<InstrumentationManager['storage']>,
  initial: readonly unknown[],
): unknown[] {
  const { entity } = state;
  const { columns } = state.mapper;
  const keyAt = (index: string | symbol): string | undefined =>
    typeof index === 'string' ? columns[Number(index)]?.key : undefined;
  for (const { key, slot } of columns) storage.write(entity, key, initial[slot]);
  return new Proxy(Array.from<unknown>({ length: columns.length }), {
    get(shell, index) {
      const key = keyAt(index);
      return key === undefined ? Reflect.get(shell, index) : storage.read(entity, key);
    },
    set(_, index, value) {
      storage.write(entity, keyAt(index)!, value);
      return true;
    },
  });
}
