import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitepress';
import { sidebarOf } from '../src/manual.mjs';

const read = (path) => readFileSync(new URL(`../pages/${path}`, import.meta.url), 'utf8');

function drawDiagrams(markdown) {
  const { fence } = markdown.renderer.rules;
  markdown.renderer.rules.fence = (tokens, index, ...rest) =>
    tokens[index].info === 'mermaid'
      ? `<MermaidDiagram source="${markdown.utils.escapeHtml(tokens[index].content)}" />`
      : fence(tokens, index, ...rest);
}

export default defineConfig({
  title: 'Athanor',
  description: 'A TypeScript ORM with a unit of work',
  srcDir: 'pages',
  outDir: 'dist',
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  markdown: { config: drawDiagrams, attrs: { disable: true } },
  // The search index and Mermaid are large, and are loaded only when they are needed.
  vite: { build: { chunkSizeWarningLimit: 4000 } },
  themeConfig: {
    search: { provider: 'local' },
    outline: [2, 3],
    nav: [
      { text: 'Manual', link: '/', activeMatch: '^/(?!api/)' },
      { text: 'API reference', link: '/api/', activeMatch: '^/api/' },
    ],
    sidebar: {
      '/api/': [{ text: 'Packages', items: JSON.parse(read('api/typedoc-sidebar.json')) }],
      '/': sidebarOf(read('index.md')),
    },
  },
});
