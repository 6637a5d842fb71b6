import {
  array,
  bigint,
  coalesce,
  count,
  cte,
  customType,
  decimal,
  deleteFrom,
  type Engine,
  type Executable,
  type Expression,
  enumOf,
  insert,
  integer,
  json,
  placeholder,
  recursiveCte,
  select,
  sql,
  sum,
  table,
  text,
  timestamp,
  tuple,
  update,
  varchar,
  when,
} from '@athanor/core';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

declare const engine: Engine;
declare function rowOf<Row>(statement: Executable<Row>): Row;

const artist = table('artist', {
  id: integer().primaryKey().generated(),
  name: varchar(80),
  born: integer().nullable(),
  best: integer()
    .nullable()
    .references(() => album.c.id),
});
const album = table(
  'album',
  {
    id: integer().primaryKey().generated(),
    artistId: integer().references(() => artist.c.id),
    title: text(),
    price: decimal(6, 2),
    plays: bigint().default(0n),
    kind: enumOf(['lp', 'ep']).default('lp'),
    meta: json<{ tags: string[] }>().nullable(),
  },
  { unique: [['artistId', 'title']], checks: (c) => ({ priced: c.price.gte('0') }) },
);
const on = album.c.artistId.eq(artist.c.id);
const pair = select({ name: artist.c.name, title: album.c.title }).from(artist);

expectTypeOf(rowOf(select().from(artist))).toEqualTypeOf<{
  id: number;
  name: string;
  born: number | null;
  best: number | null;
}>();
expectTypeOf(rowOf(pair.join(album, on))).toEqualTypeOf<{ name: string; title: string }>();
expectTypeOf(rowOf(pair.leftJoin(album, on).where(on).limit(1))).toEqualTypeOf<{
  name: string;
  title: string | null;
}>();
expectTypeOf(rowOf(pair.rightJoin(album, on))).toEqualTypeOf<{ name: string | null; title: string }>();
expectTypeOf(rowOf(pair.fullJoin(album, on))).toEqualTypeOf<{ name: string | null; title: string | null }>();
expectTypeOf(rowOf(select([artist.c.id, artist.c.name]).from(artist))).toEqualTypeOf<[number, string]>();

const computed = select({
  n: count(),
  total: sum(album.c.price),
  next: album.c.id.add(1),
  worth: album.c.price.mul(artist.c.id),
  plays: coalesce(album.c.plays, 0n),
  era: when(artist.c.born.lt(1950), 'old').else('new'),
  tag: album.c.meta.at('tags', 0),
  sub: select([count()]).from(album),
  raw: sql<number>`1`,
});
expectTypeOf(rowOf(computed.from(artist).leftJoin(album, on))).toEqualTypeOf<{
  n: number;
  total: string | null;
  next: number | null;
  worth: string | null;
  plays: bigint;
  era: 'old' | 'new';
  tag: string | null;
  sub: number;
  raw: number;
}>();

const named = cte('named', pair.leftJoin(album, on));
expectTypeOf(rowOf(select().from(named))).toEqualTypeOf<{ name: string; title: string | null }>();
expectTypeOf(rowOf(select({ n: artist.c.id }).union(select({ n: artist.c.born })))).toEqualTypeOf<{
  n: number | null;
}>();
const chain = recursiveCte('chain', select({ n: artist.c.id }).from(artist), (self) =>
  select({ n: self.c.n.add(1) }).from(self),
);
expectTypeOf(chain.c.n).toEqualTypeOf<Expression<number, 'chain'>>();
expectTypeOf(rowOf(insert(artist).values({ name: 'a' }).returning({ id: artist.c.id }))).toEqualTypeOf<{
  id: number;
}>();
expectTypeOf(rowOf(deleteFrom(album).allRows().returning()).kind).toEqualTypeOf<'lp' | 'ep'>();
expectTypeOf((await engine.execute(sql<{ a: 1 }>`select 1 as a`))[0]).toEqualTypeOf<{ a: 1 } | undefined>();
expectTypeOf(
  (
    await engine.execute(
      update(album)
        .set({ price: album.c.price.add('1') })
        .allRows(),
    )
  ).rowCount,
).toEqualTypeOf<number>();

const typed = table('typed', {
  valid: json(z.object({ n: z.number() })),
  any: json(),
  list: array(text()),
  link: customType({ encode: (url: URL) => url.href, decode: (href) => new URL(href) }),
  day: customType({ base: timestamp(), encode: (ms: number) => new Date(ms), decode: (at) => at.getTime() }),
});
expectTypeOf(rowOf(select().from(typed))).toEqualTypeOf<{
  valid: { n: number };
  any: unknown;
  list: string[];
  link: URL;
  day: number;
}>();

select()
  .from(album)
  .where(album.c.id.in(placeholder('ids')))
  .where(album.c.kind.eq(placeholder('kind')))
  .where(sql`true`);

// @ts-expect-error a number is not a string
artist.c.name.eq(1);
// @ts-expect-error undefined is not a value
artist.c.name.eq(undefined);
// @ts-expect-error the columns are of different types
artist.c.name.eq(album.c.id);
// @ts-expect-error not a member
album.c.kind.in(['single']);
// @ts-expect-error a number has no patterns
artist.c.id.like('1%');
// @ts-expect-error the subquery selects text
artist.c.id.in(select([album.c.title]).from(album));
// @ts-expect-error the second value is text
tuple(artist.c.id, artist.c.name).gt([1, 2]);
// @ts-expect-error not a condition
pair.where(artist.c.name);
// @ts-expect-error the name is required
insert(artist).values({});
// @ts-expect-error the name is not nullable
update(artist).set({ name: null });
// @ts-expect-error no such column
update(artist).set({ nmae: 'a' });
// @ts-expect-error the title is required
insert(album).from(select({ price: album.c.price }).from(album));
// @ts-expect-error the sides select other keys
pair.union(select({ name: artist.c.name }));
// @ts-expect-error no such column
table('t', { a: integer() }, { primaryKey: ['b'] });
