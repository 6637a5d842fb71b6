import { entity, integer, serialize, text } from '@athanor/orm';
import { signalsManager } from '@athanor/plugin-signals';
import { computed } from '@preact/signals-core';
import { expect, it } from 'vitest';

class Note extends entity('note', { id: integer().primaryKey(), body: text() }, { instrumentation: signalsManager }) {}

it.each([JSON.stringify, (note) => JSON.stringify(serialize(note))])('subscribes to what it serializes: %s', (show) => {
  const note = new Note({ id: 1, body: 'old' });
  const shown = computed(() => show(note));
  expect(shown.value).toContain('old');
  note.body = 'new';
  expect(shown.value).toContain('new');
});
