import { expect, it, vi } from 'vitest';

it('runs the first program, which prints its plan', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import('../examples/first-program.js');
  expect(log.mock.calls).toEqual([['delete Album 1, orphaned from Artist.albums']]);
});
