export function* batches<T>(list: readonly T[], size: number): Generator<T[]> {
  for (let i = 0; i < list.length; i += size) yield list.slice(i, i + size);
}

export const idsOf = (list: readonly { id: number }[]): number[] => list.map((item) => item.id);
