import { describe, expect, it } from 'vitest';
import { configureCollection, keyedMap, orderedList } from '../src/index.js';
import { Sequence } from '../src/sequence.js';

function randomBelow(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
}

const relationship = { name: 'cards', label: 'Board.cards', options: {}, memberKey: String };

/** An adapter whose owner agrees to every change. What it puts off is kept in `due`. */
function adapterFor(spec) {
  const due = [];
  const adapter = configureCollection(spec, relationship).create({
    owner: {},
    relationship,
    add(member) {
      adapter.checkInsert?.(member);
      if (!adapter.has(member)) adapter.insert(member, 'change');
    },
    remove(member) {
      const held = adapter.has(member);
      if (held) adapter.delete(member, 'change');
      return held;
    },
    assign: (members) => adapter.reset([...members], 'change'),
    renumberSoon: (renumber) => due.push(renumber),
  });
  return { adapter, due };
}

const cards = (length) => Array.from({ length }, (_, id) => ({ id, position: -1 }));

it.each([8, 60])('keeps a sequence of up to %i as an array would', (size) => {
  const random = randomBelow(size);
  const [sequence, model] = [new Sequence<number>([]), []];
  for (let step = 0; step < 5000; step++) {
    const member = random(size);
    expect(sequence.includes(member)).toBe(model.includes(member));
    if (model.includes(member)) {
      sequence.delete(member);
      model.splice(model.indexOf(member), 1);
    } else for (const each of [sequence, model]) each.push(member);
    const index = random(9) === 0 ? random(size) : [0, Math.max(model.length - 1, 0)][random(2)];
    expect([sequence.length, sequence.at(index), sequence.slice()]).toEqual([model.length, model[index], model]);
  }
});

describe.each([
  ['list', 'list'],
  ['set', 'set'],
  ['map', keyedMap('id')],
  ['ordered list', orderedList('position')],
])('a %s', (name, spec) => {
  it('holds each member once, in the order added, through adds, removals and replacements', () => {
    const random = randomBelow(3);
    const { adapter, due } = adapterFor(spec);
    const pool = cards(120);
    let model = [];
    for (let step = 0; step < 3000; step++) {
      const card = pool[random(pool.length)];
      if (random(200) === 0) {
        model = pool.filter(() => random(2)).reverse();
        adapter.container.replace([...model, ...model]);
      } else if (random(2)) {
        adapter.container.add(card);
        if (!model.includes(card)) model.push(card);
      } else {
        expect(adapter.container.remove(card)).toBe(model.includes(card));
        model = model.filter((other) => other !== card);
      }
      if (random(5) > 0) continue;
      for (const renumber of due.splice(0)) renumber();
      expect(adapter.members().map(({ id }) => id)).toEqual(model.map(({ id }) => id));
      if (name === 'ordered list') expect(model.map(({ position }) => position)).toEqual([...model.keys()]);
      if (name === 'map') expect(adapter.container.get(card.id)).toBe(model.includes(card) ? card : undefined);
    }
  });

  it('refuses changes once it is invalid', () => {
    const { adapter } = adapterFor(spec);
    adapter.state = 'invalid';
    expect(() => adapter.container.add({ id: 1 })).toThrow(expect.objectContaining({ code: 'INVALID_COLLECTION' }));
  });
});

it('renumbers a long ordered list once for many removals', () => {
  const { adapter, due } = adapterFor(orderedList('position'));
  const all = cards(200);
  adapter.replace(all);
  for (const card of all.slice(0, 100)) adapter.remove(card);
  expect([due.length, all[100].position]).toEqual([1, 100]);
  due[0]();
  expect(all[100].position).toBe(0);
});

it('refuses a second member under one key of a map', () => {
  const { container } = adapterFor(keyedMap('id')).adapter;
  container.add({ id: 1 });
  expect(() => container.add({ id: 1 })).toThrow(expect.objectContaining({ code: 'DUPLICATE_KEY' }));
});
