import { connect, listen, select } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { names, suite } from '../support/suite.js';
import { defineOffice } from './office.js';

const { Folder, Doc, Memo, Report, Tag, docTag, fill } = defineOffice();
const entities = [Folder, Memo, Report];

suite('global criteria', entities, (t) => {
  beforeEach(() => t.save(fill('a'), fill('b', 11)));

  it('hold for objects whose keys a statement takes from another table', async () => {
    const session = t.session();
    session.addCriterion(Tag, Tag.c.org.eq('a'));
    const used = select({ id: docTag.c.tagId }).from(docTag);
    expect(names(await session.query(Tag).fromStatement(used))).toEqual(['a tag']);
  });
});

describe('tenants beside the declared tables', () => {
  let db;
  const tags = select().from(Tag);
  const inTenant = (tenant, work) => db.transaction(work, { tenant });
  beforeEach(async () => {
    const tenants = (tenant, { name }) => ({ name: `${tenant}_${name}` });
    db = connect({ dialect: sqlite(':memory:', { acquireTimeout: 500 }), entities, tenants });
    await db.createAll();
    await db.transaction((session) => session.add(fill('none')));
    for (const tenant of ['a', 'b']) {
      await db.createAll({ tenant });
      await inTenant(tenant, (session) => session.addAll([fill(tenant), new Folder({ id: 2, name: '', org: tenant })]));
    }
  });
  afterEach(() => db.close());

  it('keep db.execute in the transaction and its tenant, in a listener of the last flush', async () => {
    let seen: string[] = [];
    await inTenant('a', (session) => {
      listen(session, 'afterFlush', async () => {
        seen = names(await db.execute(tags));
      });
      session.add(new Tag({ id: 2, name: 'new', org: 'a' }));
    });
    expect(seen).toEqual(['a tag', 'new']);
  });

  it("refuse a collection of another tenant's object, and its unloaded reference", async () => {
    const folder = await inTenant('b', (session) => session.get(Folder, 2));
    const doc = await inTenant('b', (session) => session.get(Doc, 1));
    for (const link of [(own) => folder.docs.add(own), (own) => Object.assign(own, { folder: doc.folder })]) {
      const linking = inTenant('a', async (session) => void link(await session.get(Doc, 2)));
      await expect(linking, String(link)).rejects.toMatchObject({ code: 'OTHER_TENANT' });
    }
  });

  it('refuse a tenant that is given in a way that would be ignored', async () => {
    await using session = db.session({ tenant: 'a' });
    const ways = [
      () => db.session({ tenantId: 'a' }),
      () => db.transaction(() => {}, { tenantId: 'a' }),
      () => db.session('a'),
      () => session.execute(tags, { tenant: 'b' }),
    ];
    for (const way of ways)
      await expect((async () => way())(), String(way)).rejects.toMatchObject({ code: 'INVALID_CONFIGURATION' });
  });
});
