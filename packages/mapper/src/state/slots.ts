/** A few values by index. Most objects have only the first, which then stands alone: an array would take 56 bytes more. */
export type Slots<Value> = Value | undefined | (Value | undefined)[];

export function slotAt<Value>(slots: Slots<Value>, index: number): Value | undefined {
  if (Array.isArray(slots)) return slots[index];
  return index === 0 ? slots : undefined;
}

/** Sets one value, in place where it can. `size` is how many there may come to be. */
export function withSlot<Value>(
  slots: Slots<Value>,
  index: number,
  value: Value | undefined,
  size: number,
): Slots<Value> {
  if (Array.isArray(slots)) {
    slots[index] = value;
    return slots;
  }
  if (index === 0 && !Array.isArray(value)) return value;
  // A sized array takes a fraction of the memory of one that has grown.
  const all = new Array<Value | undefined>(size);
  all[0] = slots;
  all[index] = value;
  return all;
}

export function copySlots<Value>(slots: Slots<Value>): Slots<Value> {
  return Array.isArray(slots) ? slots.slice() : slots;
}

const NONE: readonly never[] = [];

/** The values that are set, as an array that later changes do not reach. */
export function filledSlots<Value>(slots: Slots<Value>): readonly Value[] {
  if (Array.isArray(slots)) return slots.filter((value) => value !== undefined) as Value[];
  return slots === undefined ? NONE : [slots];
}
