import {
  decimal,
  deleteFrom,
  entity,
  insert,
  integer,
  listen,
  manyToOne,
  param,
  placeholder,
  select,
  sql,
  subentity,
  timestamp,
  update,
  varchar,
  when,
} from '@athanor/orm';
import { softDelete } from '@athanor/plugin-soft-delete';
import { beforeEach, describe, expect, it } from 'vitest';
import { suite } from './support/suite.js';

class Project extends entity(
  'project',
  {
    id: integer().primaryKey().generated(),
    kind: varchar(9).discriminator(),
    tenant: varchar(9).default(sql`'none'`),
    name: varchar(20).default(''),
  },
  { identity: 'plain' },
) {}
class Funded extends subentity(Project, { budget: integer() }, { identity: 'funded', table: 'funded' }) {}
class Task extends entity('task', {
  id: integer().primaryKey(),
  projectId: integer().references(() => Project.c.id),
  project: () => manyToOne(Project),
}) {}
class Memo extends entity('memo', {
  id: integer().primaryKey(),
  tenant: varchar(9),
  deletedAt: timestamp().nullable(),
}) {}

class Offer extends entity('offer', {
  id: integer().primaryKey(),
  price: decimal(6, 2),
  sold: integer(),
  cap: integer(),
}) {}

const violated = { code: 'CRITERION_VIOLATED' };

suite(
  'a criterion with check',
  [Project, Funded, Task, Memo, Offer],
  (t) => {
    let [mine, theirs, funded] = [];
    const stored = () =>
      Promise.all(['project', 'funded', 'task', 'memo'].map((name) => t.sql(`select * from ${name} order by id`)));
    function guarded() {
      const session = t.session();
      session.addCriterion(Project, Project.c.tenant.eq('mine'), { name: 'tenant', check: true });
      session.addCriterion(Funded, Funded.c.budget.lt(100), { check: true });
      session.addCriterion(Task, () => Task.c.project.has(Project.c.tenant.eq('mine')), { check: true });
      session.addCriterion(Memo, Memo.c.tenant.eq('mine'), { check: true });
      return session;
    }
    beforeEach(async () => {
      const projects = [
        new Project({ tenant: 'mine' }),
        new Project({ tenant: 'theirs' }),
        new Funded({ tenant: 'mine', budget: 60 }),
      ];
      await t.save(...projects, new Task({ id: 1, project: projects[0] }), new Memo({ id: 1, tenant: 'mine' }));
      [mine, theirs, funded] = projects.map(({ id }) => id);
    });

    /** Each way of writing, given the tenant to write, that tenant's project, and a budget. */
    const WAYS = {
      'a new object': (session, tenant) => session.add(new Project({ tenant })),
      'a changed object': async (session, tenant) =>
        Object.assign(await session.get(Project, mine), { tenant, name: 'x' }),
      'a merge': (session, tenant) => session.merge(new Project({ id: mine, tenant, name: 'x' })),
      'a subclass': (session, tenant) => session.add(new Funded({ tenant, budget: 1 })),
      "a subclass's own column": async (session, _, __, budget) =>
        Object.assign(await session.get(Funded, funded), { budget }),
      'a condition on a parent': (session, _, projectId) => session.add(new Task({ id: 2, projectId })),
      'a parent of the same flush': (session, tenant) =>
        session.add(new Task({ id: 2, project: new Project({ tenant }) })),
      'an assignment before a soft delete': async (session, tenant) =>
        session.delete(Object.assign(await session.get(Memo, 1), { tenant })),
      'a bulk insert': (session, tenant) => session.insert(Project, [{ tenant: 'mine' }, { tenant }]),
      'a bulk insert under a parent': (session, _, projectId) => session.insert(Task, [{ id: 2, projectId }]),
      'a bulk update': (session, tenant) => session.query(Project).allRows().update({ tenant, name: 'x' }),
      'a bulk update by an expression': (session, tenant) =>
        session
          .query(Project)
          .allRows()
          .update({ tenant: when(Project.c.id.eq(funded), tenant).else(Project.c.tenant), name: 'x' }),
      'a bulk update of a subclass': (session, _, __, budget) =>
        session
          .query(Funded)
          .allRows()
          .update({ budget: Funded.c.budget.add(budget - 60) }),
      'an executed insert': (session, tenant) =>
        session.execute(insert(Memo).values({ id: 2, tenant: placeholder('tenant') }), { values: { tenant } }),
      'an executed insert from a select': (session, tenant) =>
        session.execute(insert(Memo).from(select({ id: Memo.c.id.add(1), tenant: param(tenant) }).from(Memo))),
      'an executed update': (session, _, projectId) =>
        session.execute(
          update(Task)
            .set({ projectId: projectId === mine ? funded : projectId })
            .allRows(),
        ),
      ...(t.kind !== 'mysql' && {
        'an upsert': (session, tenant) => session.upsert(Project, [{ id: mine, tenant, name: 'x' }]),
      }),
    };

    describe.each(Object.keys(WAYS))('%s', (way) => {
      const write = async (...values) => {
        await using session = guarded();
        await WAYS[way](session, ...values);
        await session.commit();
      };
      it('is refused if it leaves the criterion, and stored if it does not', async () => {
        const before = await stored();
        await expect(write('theirs', theirs, 100)).rejects.toMatchObject(violated);
        expect(await stored()).toEqual(before);
        await write('mine', mine, 99);
        expect(await stored()).not.toEqual(before);
      });
    });

    it('refuses before any write, and leaves the transaction usable after a bulk one', async () => {
      const session = guarded();
      const refused = () => expect(session.insert(Project, [{}])).rejects.toThrow(/outside the criterion 'tenant'/);
      expect(await t.writes(refused)).toEqual([]);
      session.add(new Project({ tenant: 'MINE' }));
      await expect(session.flush()).rejects.toMatchObject(violated);
    });

    it('lets an update pass that reaches no row, or that is sent without it', async () => {
      const query = guarded().query(Project).where(Project.c.id.eq(theirs));
      expect(await query.update({ tenant: 'other' })).toBe(0);
      expect(await query.withoutCriteria('tenant').update({ tenant: 'other' })).toBe(1);
    });

    async function offersUnder(condition) {
      await t.save(new Offer({ id: 1, price: '1.00', sold: 0, cap: 5 }));
      const session = t.session();
      session.addCriterion(Offer, condition, { check: true });
      return [session, session.query(Offer).allRows()];
    }

    it('judges a computed decimal as its column rounds it', async () => {
      const [, offers] = await offersUnder(Offer.c.price.lt('2.00'));
      await expect(offers.update({ price: Offer.c.price.mul('1.999') })).rejects.toMatchObject(violated);
      expect(await offers.update({ price: Offer.c.price.mul('1.994') })).toBe(1);
    });

    it('holds a written column against the row, and not against what the object remembers', async () => {
      const [session] = await offersUnder(Offer.c.sold.lte(Offer.c.cap));
      const offer = await session.get(Offer, 1);
      await t.sql('update offer set cap = 1');
      offer.sold = 4;
      await expect(session.commit()).rejects.toMatchObject(violated);
    });

    it('refuses a bulk write of a column that its raw SQL spells out, and checks a flush', async () => {
      const [session, offers] = await offersUnder(sql`cap = 5`);
      await expect(offers.update({ cap: 6 })).rejects.toThrow('Interpolate Offer.c.cap');
      await expect(session.insert(Offer, [{ id: 2, price: '1.00', sold: 0, cap: 6 }])).rejects.toThrow('Interpolate');
      expect(await offers.update({ sold: 1 })).toBe(1);
      (await session.get(Offer, 1)).cap = 6;
      await expect(session.commit()).rejects.toMatchObject(violated);
    });

    it('shows a listener the values of each write, and lets it stop one', async () => {
      const session = t.session();
      const seen = [];
      listen(session, 'beforeWrite', async ({ kind, entityClass, rows, read, after }) => {
        const found = await read?.([entityClass.c.id]);
        if (kind === 'delete') throw new Error('kept');
        after(() => seen.push([kind, entityClass.name, rows.map(({ entity, values }) => [entity?.id, values]), found]));
      });
      session.add(new Task({ id: 2, projectId: mine }));
      await session.query(Task).where(Task.c.id.gt(1)).update({ projectId: funded });
      await expect(session.execute(deleteFrom(Task).allRows())).rejects.toThrow('kept');
      expect(seen).toEqual([
        ['insert', 'Task', [[2, { id: 2, projectId: mine }]], undefined],
        ['update', 'Task', [[undefined, { projectId: funded }]], [[2]]],
      ]);
      expect(await session.query(Task).count()).toBe(2);
    });
  },
  { plugins: [softDelete({ entities: [Memo] })] },
);
