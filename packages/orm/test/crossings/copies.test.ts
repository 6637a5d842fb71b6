import {
  entity,
  integer,
  json,
  keyedMap,
  listen,
  makeTransient,
  manyToOne,
  oneToMany,
  orderedList,
  subentity,
  varchar,
} from '@athanor/orm';
import { beforeEach, describe, expect, it } from 'vitest';
import { keysOf } from '../support/ledger.js';
import { suite } from '../support/suite.js';

class Board extends entity(
  'board',
  {
    id: integer().primaryKey(),
    kind: varchar(9).discriminator(),
    name: varchar(9).default(''),
    tasks: () => oneToMany(Task, { backref: 'board', collection: orderedList('position'), deleteOrphan: true }),
    notes: () => oneToMany(Note, { collection: keyedMap('key'), deleteOrphan: true }),
    byTask: () => oneToMany(Note, { viewOnly: true, collection: keyedMap((note) => `${note.task?.id} ${note.id}`) }),
  },
  { identity: 'board' },
) {}
class Wall extends subentity(Board, {}, { identity: 'wall' }) {}
class Task extends entity(
  'task',
  {
    id: integer().primaryKey().generated(),
    kind: varchar(9).discriminator(),
    title: varchar(9).default(''),
    body: varchar(9).nullable().deferred(),
    data: json().default(() => ({})),
    position: integer().default(0),
    boardId: integer().references(() => Board.c.id),
    board: () => manyToOne(Board, { backref: 'tasks' }),
  },
  { identity: ['task', 'errand'] },
) {}
class Note extends entity('note', {
  id: integer().primaryKey(),
  key: varchar(9),
  boardId: integer().references(() => Board.c.id),
  taskId: integer()
    .nullable()
    .references(() => Task.c.id),
  task: () => manyToOne(Task, { cascade: 'none' }).nullable(),
}) {}

const note = (id, key, more = {}) => new Note({ id, key, ...more });

suite('merges and copies', [Board, Wall], (t) => {
  beforeEach(() => {
    const tasks = [1, 2, 3].map((id) => new Task({ id, kind: 'errand', body: 'long' }));
    const notes = [note(1, 'x', { task: tasks[0] }), note(2, 'y', { task: tasks[1] })];
    return t.save(new Board({ id: 1, tasks, notes }), new Wall({ id: 2, tasks: [new Task({ id: 4 })] }));
  });
  const merge = (object) => t.db.transaction((session) => session.merge(object));
  const stored = (Class, id, spec = {}) => t.db.transaction((session) => session.get(Class, id, { with: spec }));

  it('removes only the members that were removed from a collection which a criterion had narrowed', async () => {
    const board = await t.db.transaction((session) => {
      session.addCriterion(Task, Task.c.id.gt(1));
      return session.get(Board, 1, { with: { tasks: true } });
    });
    board.tasks.pop();
    await merge(board);
    expect(keysOf((await stored(Board, 1, { tasks: true })).tasks)).toEqual([1, 2]);
  });

  it('narrows an inherited collection only for the subclass that $subclasses names', async () => {
    const spec = { tasks: true, $subclasses: [[Wall, { tasks: { $where: Task.c.id.gt(4) } }]] };
    const query = t.session().query(Board).orderBy(Board.c.id).with(spec);
    for (const boards of [await query.all(), await query.plain().all()])
      expect(boards.map(({ tasks }) => keysOf(tasks))).toEqual([[1, 2, 3], []]);
  });

  it('copies no position or identity that construction filled in, but a default that was edited', async () => {
    const posted = new Task({ id: 3, title: 'new', board: new Board({ id: 1 }) });
    posted.data.done = true;
    await merge(posted);
    expect(await stored(Task, 3)).toMatchObject({ title: 'new', kind: 'errand', position: 2, data: { done: true } });
  });

  it('copies a reference that does not cascade, and one to an object of the session', async () => {
    await merge(note(1, 'x', { task: new Task({ id: 3 }) }));
    const session = t.session();
    const wall = await session.get(Board, 2, { with: { tasks: true } });
    await session.merge(new Task({ id: 2, board: wall }));
    await session.commit();
    expect([(await stored(Note, 1)).taskId, keysOf(wall.tasks)]).toEqual([3, [4, 2]]);
  });

  it.each([
    ['re-keys a member', [note(1, 'y')]],
    ['swaps two keys', [note(1, 'y'), note(2, 'x')]],
    ['gives a key to a new member', [note(3, 'x')]],
  ])('takes a map whose end state has no duplicate when it %s', async (_, notes) => {
    const posted = new Board({ id: 1, notes: notes.map(({ id, key }) => note(id, key)) });
    await merge(posted);
    expect([...(await stored(Board, 1, { notes: true })).notes].map(([key, { id }]) => [key, id])).toEqual(
      notes.map(({ key, id }) => [key, id]),
    );
  });

  it('moves a member of one map into another under a key that the first has', async () => {
    const session = t.session();
    const [board, wall] = await session.query(Board).orderBy(Board.c.id).with({ notes: true }).all();
    wall.notes.set('y', board.notes.get('x'));
    expect([board.notes.get('y').id, wall.notes.get('y').id]).toEqual([2, 1]);
  });

  it('loads a map whose keys are read through a reference', async () => {
    expect([...(await stored(Board, 1, { byTask: { task: true } })).byTask.keys()]).toEqual(['1 1', '2 2']);
  });

  it('leaves the session as it was when a merge is vetoed', async () => {
    const session = t.session({ autoflush: false });
    session.add(new Board({ id: 9 }));
    const posted = new Board({ id: 1, name: 'new', tasks: [new Task({ id: 3 }), new Task({ id: 8 })] });
    const stop = listen(Board.c.tasks, 'append', () => expect.unreachable('Vetoed.'));
    await expect(session.merge(posted).finally(stop)).rejects.toThrow('Vetoed.');
    expect((await session.plan()).toJSON()).toMatchObject({ inserts: [{}], updates: [], deletes: [] });
  });

  it('leaves other objects as they were when a constructor throws', async () => {
    const session = t.session();
    const board = await session.get(Board, 1, { with: { tasks: true } });
    const [first] = board.tasks;
    expect(() => new Board({ id: 9, tasks: [first], notes: [note(7, 'z'), note(8, 'z')] })).toThrow(/two members/);
    expect(board.tasks.map(({ id, position, boardId }) => [id, position, boardId])).toEqual([
      [1, 0, 1],
      [2, 1, 1],
      [3, 2, 1],
    ]);
    expect(String(await session.plan())).toBe('nothing to write');
  });

  it('puts a renumbered member at the end of the list that its key moves it to', async () => {
    await t.db.transaction(async (session) => {
      const { tasks } = await session.get(Board, 1, { with: { tasks: true } });
      tasks.reverse()[0].boardId = 2;
    });
    expect((await stored(Task, 3)).position).toBe(1);
  });

  describe('of an object with a column that is not loaded', () => {
    async function copyIn(session) {
      const task = await session.get(Task, 3);
      makeTransient(task);
      return Object.assign(task, { id: 9 });
    }

    it('keeps that column', async () => {
      await t.db.transaction(async (session) => session.add(await copyIn(session)));
      expect((await stored(Task, 9, { body: true })).body).toBe('long');
    });

    it.each(['add', 'merge'])('is refused by another session, through %s', async (method) => {
      const copy = await t.db.transaction(copyIn);
      expect(() => copy.body).toThrow(/not loaded/);
      await expect(t.db.transaction((session) => session[method](copy))).rejects.toMatchObject({
        code: 'INCOMPLETE_COPY',
      });
    });

    it('is not inserted anew by a merge once its row has gone', async () => {
      const task = await stored(Task, 3);
      await t.db.transaction((session) => session.query(Task).where(Task.c.id.eq(3)).delete());
      await expect(merge(task)).rejects.toMatchObject({ code: 'STALE_DATA' });
    });
  });
});
