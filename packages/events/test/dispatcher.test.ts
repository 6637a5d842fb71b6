import { setTimeout } from 'node:timers/promises';
import { AthanorError, Dispatcher, dispatcher, listen, provideDispatcher } from '@athanor/events';
import { expect, it } from 'vitest';

function recorder() {
  const calls = [];
  return [calls, (name) => () => calls.push(name)];
}

it('calls listeners by priority, and then in the order added', () => {
  const [events, [calls, note]] = [new Dispatcher(), recorder()];
  for (const [name, priority] of Object.entries({ low: -1, a: 0, high: 5, b: undefined }))
    events.on('x', note(name), { priority });
  events.on('y', note('other'));
  events.emit('x', {});
  expect(calls).toEqual(['high', 'a', 'b', 'low']);
});

it('calls a once listener once, even if it emits the event itself', () => {
  const events = new Dispatcher();
  let count = 0;
  events.on('x', () => ++count < 5 && events.emit('x', {}), { once: true });
  events.emit('x', {});
  expect([count, events.has('x')]).toEqual([1, false]);
});

it('skips a listener that is removed during dispatch, and defers one that is added', () => {
  const [events, [calls, note]] = [new Dispatcher(), recorder()];
  const removeFirst = events.on('x', () => {
    removeFirst();
    removeSecond();
    events.on('x', note('added'));
  });
  const removeSecond = events.on('x', note('second'));
  events.on('x', note('third'));
  events.emit('x', {});
  events.emit('x', {});
  expect(calls).toEqual(['third', 'third', 'added']);
});

it('removes only its own subscription, however often the remover is called', () => {
  const [events, [calls, note]] = [new Dispatcher(), recorder()];
  const listener = note('same');
  const remove = events.on('x', listener);
  events.on('x', listener);
  remove();
  remove();
  events.emit('x', {});
  expect(calls).toEqual(['same']);
});

it('reaches each joined dispatcher once, in one order, and never goes down', () => {
  const [root, [calls, note]] = [new Dispatcher(), recorder()];
  const [left, right] = [new Dispatcher(root), new Dispatcher(root)];
  const joined = new Dispatcher(left, right);
  expect(joined.has('x')).toBe(false);
  joined.on('x', note('joined'));
  root.on('x', note('root'));
  right.on('x', note('right'), { priority: 1 });
  joined.emit('x', {});
  left.emit('x', {});
  expect(calls).toEqual(['right', 'joined', 'root', 'root']);
});

it('stops at a listener that throws', () => {
  const [events, [calls, note]] = [new Dispatcher(), recorder()];
  events.on('x', () => expect.fail('veto'));
  events.on('x', note('later'));
  expect(() => events.emit('x', {})).toThrow('veto');
  expect(calls).toEqual([]);
});

it('awaits each listener of an asynchronous event before the next', async () => {
  const [events, [calls, note]] = [new Dispatcher(), recorder()];
  events.on('x', () => setTimeout(1).then(note('slow')));
  events.on('x', note('fast'));
  await events.emitAsync('x', {}, note('between'));
  expect(calls).toEqual(['slow', 'between', 'fast', 'between']);
});

it('finds a dispatcher on the target, or through a provider that it inherits', () => {
  const [events, [calls, note]] = [new Dispatcher(), recorder()];
  class Base {}
  const undo = provideDispatcher(Base.prototype, () => events);
  listen({ [dispatcher]: events }, 'x', note('own'));
  listen(new (class extends Base {})(), 'x', note('provided'));
  events.emit('x', {});
  expect(calls).toEqual(['own', 'provided']);
  undo();
  expect(() => listen(new Base(), 'x', note(''))).toThrow(AthanorError);
});

it.each([
  ['UNKNOWN_EVENT', (target) => listen(target, 'typo', () => {})],
  ['INVALID_LISTENER', (target) => listen(target, 'x', undefined)],
  ['INVALID_EVENT_TARGET', () => listen(undefined, 'x', () => {})],
])('refuses a mistake with %s', (code, misuse) => {
  expect(() => misuse({ [dispatcher]: new Dispatcher().only(['x']) })).toThrow(expect.objectContaining({ code }));
});

it('is not kept alive by the dispatcher that it is joined to', async () => {
  const parent = new Dispatcher();
  const reference = (() => {
    const child = new Dispatcher(parent);
    const listener = () => child;
    child.on('x', listener);
    child.emit('x', {});
    return new WeakRef(listener);
  })();
  await setTimeout(0);
  gc();
  expect([reference.deref(), parent.has('x')]).toEqual([undefined, false]);
});
