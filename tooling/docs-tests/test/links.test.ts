import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import GithubSlugger from 'github-slugger';
import { describe, expect, it } from 'vitest';
import { filesIn, PAGES, ROOT, read } from '../src/pages.js';

const proseOf = (page: string) => read(page).replace(/^```[\s\S]*?^```/gm, '');

function anchorsOf(page: string) {
  const slugger = new GithubSlugger();
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => slugger.slug(heading!));
}

function linksOf(page: string) {
  return [...proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)/g)].map(([, path, anchor]) => ({
    target: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

describe('the links', () => {
  it('lead to files and headings that exist', () => {
    const dead = PAGES.flatMap((page) =>
      linksOf(page)
        .filter(
          ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
        )
        .map(({ target, anchor }) => `${page} -> ${target}${anchor ? `#${anchor}` : ''}`),
    );
    expect(dead.join('\n')).toBe('');
  });

  it.each(['README.md', 'docs/index.md'])('of %s reach every page of the manual', (page) => {
    const reached = [page, ...linksOf(page).map(({ target }) => target)];
    expect(filesIn('docs', '.md').filter((path) => !reached.includes(path))).toEqual([]);
  });
});

it('finds each file of the architecture diagram', () => {
  const boxes = [...read('docs/architecture.md').matchAll(/\["<b>(.*?)<\/b> (.*?)<br>/g)];
  const files = boxes.map(([, name, path]) => `packages/${name}/src/${path}`);
  expect(files).toContain('packages/session/src/plan/planner.ts');
  expect(files.filter((file) => !existsSync(join(ROOT, file)))).toEqual([]);
});
