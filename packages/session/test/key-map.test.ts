import { expect, it } from 'vitest';
import { KeyMap } from '../src/base/key-map.js';

it.each([10, 400])('agrees with a Map on %i keys of every kind', (range) => {
  const [map, model] = [new KeyMap<object>(), new Map()];
  for (let step = 0; step < 5000; step++) {
    const number = ((step * 7919) % range) - 5;
    const key = [number, `${number}`, number + 0.5, number * 2 ** 40][step % 7] ?? number;
    const value = { step };
    if (step % 3 === 0) for (const each of [map, model]) each.delete(key);
    else for (const each of [map, model]) each.set(key, value);
    expect([map.get(number), map.size]).toEqual([model.get(number), model.size]);
  }
  const values = new Set();
  map.forEach((value) => void values.add(value));
  expect(values).toEqual(new Set(model.values()));
});
