import type { Dialect } from './dialect.js';

const ORIGINAL = Symbol('athanor.original');

/**
 * A dialect's `capabilities` or `limits`, of which some are learnt on connecting. A spread leaves those out, where it
 * would freeze them at their first guess, and `reconnectVariant` gives them back.
 */
export function withLearnt<Fixed extends object, Learnt extends object>(
  fixed: Fixed,
  learnt: { readonly [K in keyof Learnt]: () => Learnt[K] },
): Fixed & Learnt {
  const facts = { ...fixed };
  for (const [name, get] of Object.entries<() => unknown>(learnt)) Object.defineProperty(facts, name, { get });
  return Object.assign(facts, { [ORIGINAL]: facts }) as unknown as Fixed & Learnt;
}

/** Lets a variant that was made by a spread inherit what its original learns, except where it says otherwise. */
export function reconnectVariant(dialect: Dialect): Dialect {
  for (const facts of [dialect.capabilities, dialect.limits]) {
    const original = (facts as { [ORIGINAL]?: object } | undefined)?.[ORIGINAL];
    if (original && original !== facts) Reflect.setPrototypeOf(facts, original);
  }
  return dialect;
}
