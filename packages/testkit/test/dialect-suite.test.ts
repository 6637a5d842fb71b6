import { createEngine } from '@athanor/core';
import { sqlite } from '@athanor/sqlite';
import { dialectChecks, runDialectCheck } from '@athanor/testkit';
import { expect, it } from 'vitest';

const checkNamed = (part) =>
  Object.values(dialectChecks)
    .flat()
    .find(({ name }) => name.includes(part));

it.each([
  [
    'rounds big integers',
    'bigint values',
    (real) => ({ codec: (type) => (type.family === 'bigint' ? { encode: Number, decode: BigInt } : real.codec(type)) }),
  ],
  ['ignores case in patterns', 'matches text by case', (real) => ({ rules: { ...real.rules, like: undefined } })],
  [
    'does not sort its errors',
    'broken constraints',
    () => ({ describeError: () => ({ kind: 'other', message: 'failed' }) }),
  ],
  [
    'denies a capability without refusing it',
    'swaps two columns',
    (real) => ({
      capabilities: { ...real.capabilities, simultaneousAssignment: false },
      rules: { ...real.rules, update: () => 'update tk_item set stock = spare' },
    }),
  ],
])('fails a dialect that %s', async (_, check, fault) => {
  const real = sqlite(':memory:');
  await using engine = createEngine({ dialect: { ...real, ...fault(real) } });
  await expect(runDialectCheck(engine, checkNamed(check))).rejects.toMatchObject({ code: 'ERR_ASSERTION' });
});
