import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { typeErrors } from '../../cli/test/support/project.js';

const CONDITION = /^[^\n]*A condition is an expression such as[^\n]*$/;
const OBJECT = /^[^\n]*takes objects of [^\n]*: write new[^\n]*$/;

const SLIPS = [
  ["session.query(Post).where({ title: 'a' })", CONDITION],
  ["select().from(Post).where({ title: { contains: 'a' } })", CONDITION],
  ["Post.c.comments.any({ body: 'b' })", CONDITION],
  ["session.add({ title: 'a' })", OBJECT],
  ["session.addAll([{ title: 'a' }])", OBJECT],
  ["new Post({ title: 'a', comments: [{ body: 'b' }] })", OBJECT],
];

it('has the compiler answer the commonest slips in one sentence', () => {
  const folder = mkdtempSync(join(tmpdir(), 'athanor-slips-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'slips.ts');
  writeFileSync(
    file,
    `import { entity, integer, oneToMany, type Session, select, text } from '@athanor/orm';
    const id = integer().primaryKey().generated();
    class Post extends entity('post', { id, title: text(), comments: () => oneToMany(Comment) }) {}
    class Comment extends entity('comment', { id, body: text() }) {}
    declare const session: Session;
    declare const views: [Readonly<Post>, Readonly<Comment>, Omit<Post, 'id'>];
    session.add(views[0]).title + session.add(views[1]).body + session.add(views[2]).title;
    session.addAll([views[0], views[2]]);
    ${SLIPS.map(([code]) => code).join(';\n')}`,
  );
  expect(typeErrors(file)).toEqual(SLIPS.map(([, message]) => expect.stringMatching(message)));
});
