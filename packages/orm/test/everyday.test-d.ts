import {
  alias,
  type Condition,
  count,
  dateAdd,
  datePart,
  entity,
  ifGiven,
  inputSchema,
  integer,
  manyToMany,
  manyToOne,
  oneToMany,
  type Page,
  type Query,
  type Session,
  select,
  serialize,
  sql,
  subentity,
  text,
  timestamp,
} from '@athanor/orm';
import { expectTypeOf, it } from 'vitest';

class User extends entity('user', {
  id: integer().primaryKey().generated(),
  name: text(),
  password: text().hidden().nullable(),
  bossId: integer()
    .nullable()
    .references(() => User.c.id),
  boss: () => manyToOne(User).nullable(),
  staff: () => oneToMany(User),
}) {
  visits = 0;
  get initial() {
    return this.name[0];
  }
}

class Post extends entity('post', {
  id: integer().primaryKey().generated(),
  title: text(),
  at: timestamp().nullable(),
  body: text().deferred().default(''),
  authorId: integer().references(() => User.c.id),
  author: () => manyToOne(User),
  readers: () => manyToMany(User),
  readerCount: integer().derived(() => Post.c.readers.count()),
}) {}

class Video extends subentity(Post, { seconds: integer() }, { table: 'video' }) {}

declare const session: Session;
type PlainUser = { id: number; name: string; bossId: number | null };

it('types derived attributes as read-only numbers that are no columns', async () => {
  const post = await session.query(Post).where(Post.c.readerCount.gt(1)).with({ readerCount: true }).one();
  expectTypeOf(post.readerCount).toEqualTypeOf<number>();
  // @ts-expect-error It is read-only.
  post.readerCount = 1;
  // @ts-expect-error A constructor does not take it.
  new Post({ title: '', readerCount: 1 });
  expectTypeOf(select().from(Post).$row).not.toHaveProperty('readerCount');
});

it('types a plain read exactly', async () => {
  expectTypeOf(await session.query(User).plain().one()).toEqualTypeOf<PlainUser>();
  expectTypeOf(
    await session
      .query(Video)
      .plain()
      .with({ body: true, author: { password: true } })
      .one(),
  ).toEqualTypeOf<{
    id: number;
    title: string;
    at: Date | null;
    body: string;
    authorId: number;
    seconds: number;
    author: { id: number; name: string; bossId: number | null; password: string | null };
  }>();
  const { items, total, previous } = await session
    .query(Post)
    .where(ifGiven(undefined as string | undefined, (title) => Post.c.title.contains(title)))
    .select('title')
    .with({ readerCount: true, readers: { $select: ['name'], boss: true } })
    .annotate({ mine: Post.c.readers.any(), year: datePart('year', Post.c.at) })
    .plain()
    .page({ size: 20, total: true });
  expectTypeOf(items).toEqualTypeOf<
    {
      title: string;
      readerCount: number;
      readers: { name: string; boss: PlainUser | null }[];
      mine: boolean;
      year: number | null;
    }[]
  >();
  expectTypeOf([total, previous] as const).toEqualTypeOf<readonly [number, string | null]>();
  // @ts-expect-error There is no such column.
  session.query(Post).with({ author: { $select: ['nmae'] } });
});

it('types annotations beside the object, and nullable after an outer join', async () => {
  const found = await session
    .query(Post)
    .annotate({ by: User.c.name })
    .leftJoin(Post.c.author)
    .with({ author: true })
    .one();
  expectTypeOf(found.by).toEqualTypeOf<string | null>();
  expectTypeOf(found.entity.author.name).toEqualTypeOf<string>();
  expectTypeOf(
    (await session.query(Post).join(Post.c.author).annotate({ by: User.c.name }).one()).by,
  ).toEqualTypeOf<string>();
});

it('types all the levels of a recursive load', async () => {
  const spec = { staff: { $recursive: true }, boss: { $recursive: true } } as const;
  const query = session.query(User).with(spec);
  expectTypeOf((await query.one()).staff[0]!.staff[0]!.staff[0]!.name).toEqualTypeOf<string>();
  expectTypeOf((await query.plain().one()).boss?.boss?.boss?.name).toEqualTypeOf<string | undefined>();
  expectTypeOf(serialize(await query.one(), spec).staff[0]!.staff[0]!.name).toEqualTypeOf<string>();
  const [next] = (
    await session
      .query(User)
      .with({ staff: { $recursive: 2 } })
      .plain()
      .one()
  ).staff;
  expectTypeOf(next!.staff?.[0]?.name).toEqualTypeOf<string | undefined>();
  // @ts-expect-error The last level has none.
  next!.staff.length;
});

it('lets queries be passed around and reassigned as before', async () => {
  const titled = (query: Query<Post>): Query<Post> => query.where(Post.c.title.eq(''));
  const filtered = <Entity, Given extends Condition>(query: Query<Entity>, condition: Given): Promise<Page<Entity>> =>
    query.where(condition).page({ size: 1 });
  let query = session.query(Post);
  query = titled(query.with({ author: true }).select('id')).where(sql`1 = 1`);
  expectTypeOf((await filtered(query, Post.c.id.eq(1))).items).toEqualTypeOf<Post[]>();
  expectTypeOf((await titled(query).with({ author: true }).plain().one()).author.name).toEqualTypeOf<string>();
  const save = <Entity extends object>(object: Entity): Entity => session.add(object);
  const Bare = entity('bare', { id: integer().primaryKey() });
  expectTypeOf([save(new User({ name: '' })).name, session.add(new Bare({ id: 1 })).id] as const).toEqualTypeOf<
    readonly [string, number]
  >();
});

it('types joins along relationships, counts and dates in the query builder', () => {
  const boss = alias(User, 'boss');
  const counted = select([count()]).from(User);
  const rows = select({
    title: Post.c.title,
    author: User.c.name,
    boss: boss.c.name,
    users: counted,
    grouped: counted.groupBy(User.c.id),
    later: dateAdd(Post.c.at, { days: 1 }),
  })
    .from(Post)
    .join(Post.c.author)
    .leftJoin(User.c.boss, boss);
  expectTypeOf(rows.$row).toEqualTypeOf<{
    title: string;
    author: string;
    boss: string | null;
    users: number;
    grouped: number | null;
    later: Date | null;
  }>();
  expectTypeOf(select([Post.c.id, User.c.id]).from(Post).leftJoin(Post.c.readers).$row).toEqualTypeOf<
    [number, number | null]
  >();
  expectTypeOf(counted.scalar().$type).toEqualTypeOf<number>();
});

it('types inputs, and what bulk writes return', async () => {
  const editable = { title: true, at: true, readers: true, author: { name: true } } as const;
  expectTypeOf(await session.create(Post, {}, editable)).toEqualTypeOf<Post>();
  const post = await session.query(Post).with({ author: true }).one();
  expectTypeOf((await session.assign(post, {}, editable)).author.name).toEqualTypeOf<string>();
  // @ts-expect-error There is no such attribute.
  await session.create(Post, {}, { titel: true });
  // @ts-expect-error Nor beside a right one.
  await session.create(Post, {}, { title: true, author: { name: true, nmae: true } });
  const { input, output } = inputSchema(Post, editable)['~standard'].types!;
  expectTypeOf([input.at, output.at, output.title] as const).toEqualTypeOf<
    readonly [Date | string | null | undefined, Date | null | undefined, string]
  >();
  expectTypeOf(inputSchema(Post, editable, { partial: true })['~standard'].types!.output.title).toEqualTypeOf<
    string | undefined
  >();
  expectTypeOf(await session.insert(User, [], { returning: true })).toEqualTypeOf<User[]>();
  expectTypeOf(await session.insert(User, [])).toEqualTypeOf<number>();
  expectTypeOf(await session.upsert(User, [], { returning: true })).toEqualTypeOf<User[]>();
});
