import assert from 'node:assert/strict';
import { inspect, inspectCollection, type List, listen, select, setAttribute } from '@athanor/orm';
import { type Checks, undone, type Workbench, writesDuring } from '../orm/harness.js';
import type { Member, Model, Owner } from './model.js';

interface Context extends Workbench, Model {
  /** The owner of the members a and b, and an owner of none. Both are loaded without their collections. */
  readonly owner: Owner;
  readonly other: Owner;
  readonly a: Member;
  readonly b: Member;
  /** A new member. */
  readonly c: Member;
  /** The sorted names that a container shows. */
  names(container: unknown): string;
  /** Commits, and gives each stored member's name and owner, as in `a1 b1`. */
  stored(): Promise<string>;
}

export async function prepare(
  bench: Workbench,
  model: Model,
  members: (container: unknown) => Iterable<unknown>,
): Promise<Context> {
  const { db, session } = bench;
  const { Owner, Member } = model;
  await db.transaction(async (other) => {
    await other.insert(Owner, [{ id: 1 }, { id: 2 }]);
    await other.insert(
      Member,
      ['a', 'b'].map((name, position) => ({ name, position, ownerId: 1 })),
    );
  });
  const [a, b] = await session.query(Member).orderBy(Member.c.name).all();
  return {
    ...bench,
    ...model,
    owner: (await session.get(Owner, 1))!,
    other: (await session.get(Owner, 2))!,
    a: a!,
    b: b!,
    c: new Member({ name: 'c' }),
    names: (container) =>
      Array.from(members(container) as Iterable<Member>, ({ name }) => name)
        .sort()
        .join(' '),
    async stored(): Promise<string> {
      await session.commit();
      const rows = await db.execute(select().from(Member).orderBy(Member.c.name));
      return rows.map(({ name, ownerId }) => `${name}${ownerId}`).join(' ');
    },
  };
}

function recordEvents({ Owner }: Model): string[] {
  const events: string[] = [];
  listen(Owner.c.members, 'append', ({ value }) => events.push(`+${value.name}`));
  listen(Owner.c.members, 'remove', ({ value }) => events.push(`-${value.name}`));
  listen(Owner.c.members, 'replace', () => events.push('replace'));
  return events;
}

export const collectionChecks: Checks<Context> = {
  'gives each owner a container of its own, which knows it'({ Owner, c, names }) {
    const [first, second] = [new Owner({ id: 3, members: [c] }), new Owner({ id: 4 })];
    assert.deepEqual([names(first.members), names(second.members)], ['c', '']);
    const { owner, name, state } = inspectCollection(first.members);
    assert.equal(owner, first);
    assert.deepEqual([name, state], ['members', 'linked']);
  },

  async 'loads without an event or a change'(context) {
    const { db, session, owner, names } = context;
    const events = recordEvents(context);
    assert.equal(names(await owner.members), 'a b');
    assert.deepEqual([events, await writesDuring(db, () => session.commit())], [[], []]);
  },

  async 'holds a member once, sets its backref and saves it'(context) {
    const { owner, c, names, stored } = context;
    const [members, events] = [await owner.members, recordEvents(context)];
    members.add(c);
    members.add(c);
    assert.deepEqual([names(members), events], ['a b c', ['+c']]);
    assert.equal(c.owner, owner);
    assert.equal(await stored(), 'a1 b1 c1');
  },

  async 'removes a member, which is then deleted as an orphan'(context) {
    const { owner, a, c, names, stored } = context;
    const [members, events] = [await owner.members, recordEvents(context)];
    members.remove(a);
    members.remove(c);
    assert.deepEqual([names(members), events, a.owner], ['b', ['-a'], null]);
    assert.equal(await stored(), 'b1');
  },

  async 'replaces its members in the same container, with events only for the difference'(context) {
    const { owner, b, c, names, stored } = context;
    const [members, events] = [await owner.members, recordEvents(context)];
    members.replace([b, c]);
    assert.equal(owner.members, members);
    assert.deepEqual([names(members), events], ['b c', ['replace', '-a', '+c']]);
    const { added, deleted } = inspect(owner).history('members');
    assert.deepEqual([added.length, deleted.length], [1, 1]);
    assert.equal(await stored(), 'b1 c1');
  },

  async 'follows the backref and the foreign key'({ owner, other, a, b, names, stored }) {
    const [from, to] = [await owner.members, await other.members];
    a.owner = other;
    assert.deepEqual([names(from), names(to)], ['b', 'a']);
    b.ownerId = 2;
    assert.deepEqual([names(from), names(to)], ['', 'a b']);
    assert.equal(await stored(), 'a2 b2');
  },

  async 'is untouched by a change that a listener vetoes'({ Owner, owner, a, c, names, stored }) {
    const members = await owner.members;
    for (const name of ['append', 'remove'] as const) listen(Owner.c.members, name, () => assert.fail('vetoed'));
    for (const change of [() => members.add(c), () => members.remove(a), () => members.replace([c])]) {
      assert.throws(change, /vetoed/);
    }
    assert.deepEqual([names(members), c.owner], ['a b', null]);
    assert.equal(await stored(), 'a1 b1');
  },

  async 'refuses what is not a member'({ owner, other, names }) {
    const members = await owner.members;
    for (const stranger of [other, null, { name: 'x' }]) assert.throws(() => members.add(stranger as never));
    assert.equal(names(members), 'a b');
  },

  async 'takes in the changes that were made while it was not loaded'({ owner, a, c, names, stored }) {
    owner.members.add(c);
    owner.members.remove(a);
    assert.equal(names(await owner.members), 'b c');
    assert.equal(await stored(), 'b1 c1');
  },

  async 'loses a member that is deleted'({ session, owner, a, names }) {
    const members = await owner.members;
    session.delete(a);
    await session.flush();
    assert.equal(names(members), 'b');
  },

  async 'is restored by a rollback, and at a savepoint'({ session, owner, a, c, names, stored }) {
    const members = await owner.members;
    await session.commit();
    members.remove(a);
    await undone(session, async () => {
      members.replace([c]);
      await session.flush();
    });
    assert.equal(names(members), 'b');
    await session.rollback();
    assert.equal(names(members), 'a b');
    assert.equal(await stored(), 'a1 b1');
  },

  async 'is read again in the same container by a refresh'({ db, session, Member, owner, names }) {
    const members = await owner.members;
    await db.transaction((other) => other.query(Member).where(Member.c.name.eq('a')).update({ ownerId: 2 }));
    await session.refresh(owner);
    assert.equal(owner.members, members);
    assert.equal(names(members), 'b');
  },

  async 'becomes a plain container when another is assigned'({ owner, b, c, names, stored }) {
    const old = await owner.members;
    setAttribute(owner, 'members', [b]);
    old.add(c);
    assert.equal(inspectCollection(old).state, 'unlinked');
    assert.deepEqual([names(old), names(owner.members as List<Member>), c.owner], ['a b c', 'b', null]);
    assert.equal(await stored(), 'b1');
  },

  async 'refuses changes once it is expired'({ session, owner, a, c, stored }) {
    const members = await owner.members;
    session.expire(owner);
    for (const change of [() => members.add(c), () => members.remove(a), () => members.replace([])]) {
      assert.throws(change, { code: 'INVALID_COLLECTION' });
    }
    assert.equal(await stored(), 'a1 b1');
  },
};
