import { expect, it } from 'vitest';
import { PAGES, read } from '../src/pages.js';

// Athanor is in no registry, so a package of its name there would be a stranger's.
const FETCHES = /\b(npx|bunx|dlx|npm (exec|x|i|install|add)|(pnpm|yarn|bun) add)( (?!--no-install)-\S+)* @?athanor\b/;

it('never leads a package manager to fetch Athanor by its name', () => {
  expect('npx athanor init').toMatch(FETCHES);
  expect(PAGES.filter((page) => FETCHES.test(read(page)))).toEqual([]);
});
