import { alias, listen } from '@athanor/orm';
import { expect, it } from 'vitest';
import {
  Charter,
  classes,
  Desk,
  Engineer,
  Manager,
  named,
  Org,
  org,
  Person,
  Project,
  project,
  Step,
} from './support/company.js';
import { names, suite } from './support/suite.js';

suite('objects and rows that must agree', Object.values(classes), (t) => {
  const stored = (Class, name, spec = {}) => named(t.session(), Class, name).with(spec).one();

  it('does not trust a stale collection that was read again only in an undone savepoint', async () => {
    const session = t.session();
    const parent = session.add(org('o', { locals: [new Person({ name: 'ada' })] }));
    await session.commit();
    await t.save(new Person({ name: 'bo', homeCode: 'o' }));
    const undone = session.savepoint(async () => {
      await session.load(parent, { locals: true });
      throw new Error('undo');
    });
    await expect(undone).rejects.toThrow('undo');
    session.delete(parent);
    await session.commit();
    expect((await stored(Person, 'bo')).homeCode).toBeNull();
  });

  it('keeps a reference that is set to null while its new target is being inserted', async () => {
    await t.save(new Desk({ name: 'd' }));
    const session = t.session();
    const desk = await session.query(Desk).one();
    desk.person = new Person({ name: 'ada' });
    const stop = listen(t.db, 'statement', ({ sql }) => {
      if (sql.startsWith('insert')) desk.person = null;
    });
    await session.flush().finally(stop);
    await session.commit();
    expect((await stored(Desk, 'd')).personId).toBeNull();
  });

  it('deletes an orphan that is made at any moment while a flush is being planned', async () => {
    for (let ticks = 0; ticks < 30; ticks++) {
      const session = t.session();
      const child = project('p');
      const parent = session.add(org(`o${ticks}`, { projects: [child] }));
      await session.commit();
      parent.score = 1;
      const orphan = async () => {
        for (let tick = 0; tick < ticks; tick++) await null;
        child.org = null;
      };
      await Promise.all([session.flush(), orphan()]);
      await session.commit();
    }
    expect(await t.session().query(Project).count()).toBe(0);
  });

  it('takes a deleted object out of a many-to-many whose owner changes its key in the same flush', async () => {
    const session = t.session();
    const person = new Person({ name: 'ada' });
    const owner = session.add(org('o', { fans: [person] }));
    await session.commit();
    owner.code = 'n';
    session.delete(person);
    await session.commit();
    expect(names(owner.fans)).toEqual([]);
  });

  it('gets null for an object that an orphan takes with it', async () => {
    await t.save(org('o', { projects: [project('p', ['a'])] }));
    const session = t.session();
    const { projects } = await session
      .query(Org)
      .with({ projects: { steps: true } })
      .one();
    const { id } = projects[0].steps[0];
    projects.replace([]);
    expect(await session.get(Step, id)).toBeNull();
  });

  it('shows a child that named a key before the object with that key was added', async () => {
    const session = t.session();
    const person = session.add(new Person({ name: 'ada', homeCode: 'o' }));
    const home = session.add(org('o'));
    expect([person.home, names(home.locals)]).toEqual([home, ['ada']]);
  });

  it('keeps a child with its parent when its column is given the changed key of that parent', async () => {
    await t.save(org('o', { projects: [project('p')] }));
    const session = t.session();
    const parent = await session.query(Org).with({ projects: true }).one();
    const [child] = parent.projects;
    parent.code = 'n';
    child.orgCode = 'n';
    await session.commit();
    expect([child.org, names(parent.projects)]).toEqual([parent, ['p']]);
  });

  it('loads by a join a collection whose foreign key is in a subclass table', async () => {
    await t.save(new Manager({ name: 'm', reports: [new Engineer({ name: 'e' })] }));
    expect(names((await stored(Manager, 'm', { reports: { $strategy: 'joined' } })).reports)).toEqual(['e']);
  });

  it('joins along a collection whose foreign key is in a subclass table', async () => {
    await t.save(new Manager({ name: 'm', reports: [new Engineer({ name: 'e' })] }), new Manager({ name: 'n' }));
    const report = alias(Engineer, 'report');
    const query = t.session().query(Manager).join(Manager.c.reports, report);
    expect(names(await query.where(report.c.name.eq('e')).all())).toEqual(['m']);
  });

  it('does not delete a stale child that another writer has moved, with passiveDeletes', async () => {
    await t.save(org('o', { projects: [project('p')] }), org('n'));
    const session = t.session();
    await session.query(Project).one();
    await session.commit();
    await t.db.transaction((other) => other.query(Project).allRows().update({ orgCode: 'n' }));
    session.delete(await session.get(Org, 'o'));
    await session.commit();
    expect(await session.query(Project).count()).toBe(1);
  });

  it('does not delete a child that only an undone write gave to the parent, with passiveDeletes', async () => {
    await t.save(org('o', { projects: [project('p')] }), org('n'));
    const session = t.session();
    await session.query(Project).allRows().update({ orgCode: 'n' });
    await session.query(Project).one();
    await session.rollback();
    session.delete(await session.get(Org, 'n'));
    await session.commit();
    expect(await session.query(Project).count()).toBe(1);
  });

  it('displaces the child of a one-to-one that was loaded under an undone key', async () => {
    await t.save(org('o', { charter: new Charter({ name: 'old' }) }));
    const session = t.session();
    const parent = await session.query(Org).one();
    parent.code = 'n';
    await session.query(Charter).one();
    await session.rollback();
    parent.charter = new Charter({ name: 'new' });
    await session.commit();
    expect(names(await session.query(Charter).all())).toEqual(['new']);
  });

  it('gives a one-to-one back to its stored child when that is assigned last, with autoflush off', async () => {
    await t.save(new Person({ name: 'ada', desk: new Desk({ name: 'old' }) }));
    const session = t.session({ autoflush: false });
    const person = await session.query(Person).one();
    person.desk = new Desk({ name: 'new' });
    (await named(session, Desk, 'old').one()).person = person;
    await session.commit();
    expect((await stored(Person, 'ada', { desk: true })).desk.name).toBe('old');
  });
});
