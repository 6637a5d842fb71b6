const kept = new WeakMap<object, Record<string, unknown>>();
const storage = {
  read: (object, key) => kept.get(object)?.[key],
  write: (object, key, value) => void kept.set(object, { ...kept.get(object), [key]: value }),
};

/** Keeps values outside the objects' states. */
export const storingManager = { name: 'kept', storage };
