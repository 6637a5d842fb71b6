import { describe, expect, it } from 'vitest';
import { tally } from '../tally.mjs';

const file = (status: string, ...tests: string[]) => ({
  status,
  assertionResults: tests.map((status) => ({ status })),
});

describe('the closing line', () => {
  it('counts each test once', () => {
    const testResults = [file('passed', 'passed', 'skipped', 'todo'), file('failed', 'failed', 'failed', 'passed')];
    expect(tally({ testResults }, 1)).toBe('2 passed, 2 failed, 2 skipped');
    expect(tally({ testResults: [file('passed', 'passed')] }, 0)).toBe('1 passed, 0 failed, 0 skipped');
  });

  it('counts a file or a run that fails outside any test', () => {
    expect(tally({ testResults: [file('failed'), file('failed', 'skipped')] }, 1)).toBe(
      '0 passed, 2 failed, 1 skipped',
    );
    expect(tally(undefined, 1)).toBe('0 passed, 1 failed, 0 skipped');
  });
});
