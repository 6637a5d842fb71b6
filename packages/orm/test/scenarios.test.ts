import { describe, it } from 'vitest';
import { entities, play, scenarios } from './support/scenarios.js';
import { suite } from './support/suite.js';

describe.skipIf(scenarios.length === 0)('scenarios confirmed by SQLAlchemy', () => {
  suite('the unit of work', entities, (t) => {
    it.each(scenarios)('reaches the stored rows of scenario $id', ({ steps }) => play(t, steps));
  });
});
