import { expect, it } from 'vitest';
import { classes, Note, named, org, Project, project, Step } from './support/company.js';
import { names, suite } from './support/suite.js';

suite('ordered lists and maps that are not loaded whole', Object.values(classes), (t) => {
  const stored = (Class, name, spec = {}) => named(t.session(), Class, name).with(spec).one();

  it('appends to a partly loaded ordered list after the members that it does not show', async () => {
    await t.save(org('o', { projects: [project('p', ['a', 'b', 'c'])] }));
    const session = t.session();
    const { steps } = await named(session, Project, 'p')
      .with({ steps: { $limit: 1 } })
      .one();
    steps.add(new Step({ name: 'd' }));
    await session.commit();
    expect(names((await stored(Project, 'p', { steps: true })).steps)).toEqual(['a', 'b', 'c', 'd']);
  });

  it('never stores two members with one key through a partly loaded map', async () => {
    await t.save(org('o', { projects: [project('p', [], ['a', 'b'])] }));
    const session = t.session();
    const { notes } = await named(session, Project, 'p')
      .with({ notes: { $limit: 1 } })
      .one();
    notes.set('b', new Note({ name: 'new' }));
    await session.commit().catch((error) => expect(error.code).toBe('DUPLICATE_KEY'));
    expect(await t.session().query(Note).where(Note.c.key.eq('b')).count()).toBe(1);
  });

  it('gives a member a free position when it leaves an unloaded ordered list and comes back', async () => {
    await t.save(org('o', { projects: [project('p', ['a', 'b']), project('q', ['x'])] }));
    const session = t.session();
    const p = await named(session, Project, 'p').one();
    const q = await named(session, Project, 'q').with({ steps: true }).one();
    const step = await named(session, Step, 'a').one();
    step.project = q;
    step.project = p;
    await session.commit();
    expect(names((await stored(Project, 'p', { steps: true })).steps)).toEqual(['b', 'a']);
  });

  it('gives a member a free position in an ordered list whose owner is not in the session', async () => {
    const p = project('p', ['a', 'b']);
    await t.save(org('o', { projects: [p] }));
    await t.save(new Step({ name: 'c', projectId: p.id }));
    expect(names((await stored(Project, 'p', { steps: true })).steps)).toEqual(['a', 'b', 'c']);
  });

  it('files a member under its stored key again when its changes are discarded', async () => {
    await t.save(org('o', { projects: [project('p', [], ['a'])] }));
    const session = t.session();
    const { notes } = await session.query(Project).with({ notes: true }).one();
    const note = notes.get('a');
    note.key = 'b';
    await session.refresh(note, { discard: true });
    expect([notes.get('a'), notes.get('b')]).toEqual([note, undefined]);
  });

  it('puts a member back in a filtered collection when its changes are discarded', async () => {
    await t.save(org('o', { projects: [project('p', ['a'])] }));
    const session = t.session();
    const { fresh } = await session.query(Project).with({ fresh: true }).one();
    const [step] = fresh;
    step.score = 1;
    await session.refresh(step, { discard: true });
    expect(names(fresh)).toEqual(['a']);
  });

  it('numbers a new member after those that come with their own positions', async () => {
    const p = project('p', ['a']);
    await t.save(org('o', { projects: [p] }));
    await t.save(new Step({ name: 'b', projectId: p.id, position: 1 }), new Step({ name: 'c', projectId: p.id }));
    expect(names((await stored(Project, 'p', { steps: true })).steps)).toEqual(['a', 'b', 'c']);
  });

  it('refuses to put a partly loaded ordered list in a new order', async () => {
    await t.save(org('o', { projects: [project('p', ['a', 'b', 'c'])] }));
    const { steps } = await stored(Project, 'p', { steps: { $limit: 2 } });
    expect(() => steps.reverse()).toThrow(/only in part/);
    expect(names(steps)).toEqual(['a', 'b']);
  });
});
