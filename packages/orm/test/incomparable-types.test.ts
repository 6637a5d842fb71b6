import { randomUUID } from 'node:crypto';
import { coalesce, count, customType, entity, integer, max, rank, select, tuple } from '@athanor/orm';
import { expect, it } from 'vitest';
import { suite } from './support/suite.js';

const salted = customType({
  name: 'salted',
  comparable: false,
  encode: (text) => `${randomUUID()}${text}`,
  decode: (stored) => stored.slice(36),
});
const reversed = (text) => [...text].reverse().join('');
const scrambled = customType({ name: 'scrambled', comparable: 'equality', encode: reversed, decode: reversed });

class Patient extends entity('patient', { id: integer().primaryKey(), note: salted.nullable(), code: scrambled }) {}

const { id, note, code } = Patient.c;
const all = select([id]).from(Patient);
const notes = select({ note }).from(Patient);
const refused = { code: 'NOT_COMPARABLE' };

suite('a custom type that cannot be compared', [Patient], (t) => {
  it('is stored, read and changed, and is not written again while it is the same', async () => {
    await t.save(new Patient({ id: 1, note: 'flu', code: 'ab' }), new Patient({ id: 2, note: null, code: 'ba' }));
    const session = t.session();
    const [patient] = await session
      .query(Patient)
      .where(note.isNotNull())
      .where(code.in(['ab']))
      .all();
    patient.note = 'flu';
    expect(await t.writes(() => session.flush())).toEqual([]);
    patient.note = 'cold';
    await session.commit();
    expect(await t.db.execute(notes.orderBy(id))).toEqual([{ note: 'cold' }, { note: null }]);
  });

  it.each([
    ['eq', all.where(note.eq('flu'))],
    ['a list', all.where(note.notIn(['flu']))],
    ['a tuple', all.where(tuple(id, note).eq([1, 'flu']))],
    ['a function', all.where(coalesce(note, note).ne('flu'))],
    ['a pattern', all.where(code.like('a%'))],
    ['a range', all.where(code.gt('a'))],
    ['an order', all.orderBy(code)],
    ['a window', select([rank().over({ partitionBy: note })]).from(Patient)],
    ['max', select([max(code)]).from(Patient)],
    ['a group', select([count()]).from(Patient).groupBy(note)],
    ['distinct', notes.distinct()],
    ['distinctOn', notes.distinctOn(note)],
    ['a union', notes.union(notes)],
  ])('refuses %s', (_, statement) => expect(t.db.execute(statement)).rejects.toMatchObject(refused));

  it('refuses a page and a bulk delete by it', async () => {
    const query = t.session().query(Patient);
    await expect(query.orderBy(note).page({ size: 1 })).rejects.toMatchObject(refused);
    await expect(query.where(note.ne('flu')).delete()).rejects.toMatchObject(refused);
  });
});
