import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { apiReports, outdatedReports } from '../api/reports.mjs';
import { findUndocumented } from '../api/undocumented.mjs';
import { fixtureTree, manifest } from './fixture-tree.js';

describe('an API report', () => {
  const declarations = ({ comment = '', unlisted = 'number', hidden = 'number', added = 'true' } = {}) => `
    interface Options {
      size: ${unlisted};
      /** @hidden */
      slot: ${hidden};
    }
    ${comment}
    declare function open(options: Options): void;
    declare module 'other' { interface Names { added: ${added} } }
    export { open };`;

  it('changes with a type that is not exported and with an augmentation, but not with a comment or a hidden member', () => {
    const built = 'packages/core/dist/index.d.ts';
    const root = fixtureTree({
      'packages/core/package.json': manifest('core', { version: '1.0.0' }),
      [built]: declarations(),
    });
    const outdatedBy = (change: object) => {
      writeFileSync(join(root, built), declarations(change));
      return outdatedReports(root).map(({ path }) => path);
    };
    expect(outdatedBy({})).toEqual(['packages/core/api.md']);
    for (const { path, text } of apiReports(root)) writeFileSync(join(root, path), text);

    expect(outdatedBy({ comment: '/** Opens it. */' })).toEqual([]);
    expect(outdatedBy({ hidden: 'string' })).toEqual([]);
    expect(outdatedBy({ unlisted: 'string' })).toEqual(['packages/core/api.md']);
    expect(outdatedBy({ added: 'false' })).toEqual(['packages/core/api.md']);
  });
});

describe('the check of doc comments', () => {
  it('names each bare export once, where it is declared', () => {
    const root = fixtureTree({
      'packages/core/package.json': manifest('core'),
      'packages/core/src/index.ts': "export { Base, Derived, known, noted } from './things.js';",
      'packages/core/src/things.ts': [
        '/** A base. */ export class Base {}',
        'export class Derived extends Base {}',
        '/** Known. */ export const known = 1;',
        '/* Not a doc comment. */ export const noted = 2;',
        'export const unlisted = 3;',
      ].join('\n'),
      'packages/orm/package.json': manifest('orm'),
      'packages/orm/src/index.ts': "export * from '@athanor/core';",
    });
    expect(findUndocumented(root)).toEqual([
      'packages/core/src/things.ts:2 Derived is exported without a doc comment.',
      'packages/core/src/things.ts:4 noted is exported without a doc comment.',
    ]);
  });
});
