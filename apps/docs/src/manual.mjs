import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';

const isFile = (path) => existsSync(path) && statSync(path).isFile();

/** Where a file of the repository lies on the site. */
function placeOf(path) {
  if (path.startsWith('docs/')) return path.slice('docs/'.length);
  return path.endsWith('.md') ? `source/${path}` : `source/${path}.md`;
}

const listing = (path, text) => `# ${path}\n\n\`\`\`\`${posix.extname(path).slice(1)}\n${text.trimEnd()}\n\`\`\`\`\n`;

/**
 * Copies `docs/` to the site's folder. A file outside it that a page links to becomes a page too, so that the site needs
 * no host for the repository.
 */
export function copyManual(root, site) {
  cpSync(join(root, 'docs'), site, { recursive: true });
  const pages = new Set(
    readdirSync(join(root, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  );
  for (const page of pages) {
    const relink = (whole, link) => {
      if (link === undefined) return whole;
      const target = posix.join(posix.dirname(page), link);
      if (!isFile(join(root, target))) throw new Error(`${page} links to ${link}, which is no file.`);
      if (!target.startsWith('docs/')) pages.add(target);
      return `](/${placeOf(target)}`;
    };
    const text = readFileSync(join(root, page), 'utf8');
    const body = page.endsWith('.md')
      ? text.replace(/^```[\s\S]*?^```|\]\((?!\w+:)([^)#\s]+)/gm, relink)
      : listing(page, text);
    const file = join(site, placeOf(page));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, page.startsWith('docs/') ? body : `---\nsearch: false\n---\n\n${body}`);
  }
}

/** The groups and pages that the manual's index lists. */
export function sidebarOf(index) {
  return index
    .split(/^## /m)
    .slice(1)
    .map((section) => ({
      text: section.split('\n', 1)[0],
      items: [...section.matchAll(/^\| \[(.+?)\]\((.+?)\.md\)/gm)].map(([, text, link]) => ({ text, link })),
    }));
}
