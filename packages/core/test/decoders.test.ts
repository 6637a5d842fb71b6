import { decoders, parseInstant } from '@athanor/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';

const seeded = { seed: 7, numRuns: 5000 };

it('reads a decimal as the very double that Number gives', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,16}(\.\d{0,16})?$/), (text) => {
      expect(decoders.double(text)).toBe(Number(text) + 0);
    }),
    seeded,
  );
});

it.each(['', '.', '1.2.3', '1,5', '12a', '1.5'])('takes %j for no integer', (text) => {
  expect(() => decoders.integer(text)).toThrow(/not a whole number/);
});

it('reads an instant of any year as the very time that Date gives', () => {
  const [min, max] = [new Date('0001-01-01T00:00:00Z'), new Date('9999-12-31T23:59:59.999Z')];
  fc.assert(
    fc.property(fc.date({ min, max, noInvalidDate: true }), fc.constantFrom('', '+00', 'Z'), (date, zone) => {
      expect(parseInstant(date.toISOString().replace('T', ' ').replace('Z', zone))).toEqual(date);
    }),
    seeded,
  );
});
