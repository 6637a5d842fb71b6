import {
  type Collection,
  type Dispatcher,
  defineExtensionPoint,
  definePlugin,
  dispatcher,
  entity,
  integer,
  listen,
  manyToOne,
  mapClass,
  oneToMany,
  persisters,
  type Session,
  table,
  varchar,
} from '@athanor/orm';
import { signalOf } from '@athanor/plugin-signals';
import { expectTypeOf } from 'vitest';

interface Ring<Member> extends Iterable<Member>, Collection<Member> {
  rotate(): Member;
}

declare class Cache {
  readonly [dispatcher]: Dispatcher<{ miss: { key: string } }>;
}

declare module '@athanor/orm' {
  interface CollectionTypes<Spec, Member, Input> {
    ring: Ring<Member>;
  }
  interface LoaderNames {
    cached: true;
  }
  interface MappingOptions {
    readonly cacheFor?: number;
  }
}

class Band extends entity(
  'band',
  {
    id: integer().primaryKey(),
    players: () => oneToMany(Player, { collection: 'ring', lazy: 'cached' }),
  },
  { cacheFor: 60 },
) {}

class Player extends entity('player', { id: integer().primaryKey(), bandId: integer().references(() => Band.c.id) }) {}

declare const band: Band;
declare const session: Session;
declare const cache: Cache;

expectTypeOf((await band.players).rotate()).toEqualTypeOf<Player>();
await session
  .query(Band)
  .with({ players: { $strategy: 'cached' } })
  .all();
// @ts-expect-error no plugin has declared this loader
manyToOne(Band, { lazy: 'psychic' });
// @ts-expect-error the plugin's option has a type
entity('x', { id: integer().primaryKey() }, { cacheFor: 'ever' });
listen(cache, 'miss', (event) => expectTypeOf(event.key).toEqualTypeOf<string>());

const limits = defineExtensionPoint<number>('limits');
definePlugin({
  name: 'typed',
  setup(registry) {
    registry.add(limits, 1);
    // @ts-expect-error a point takes only its own type
    registry.add(limits, 'one');
    // @ts-expect-error a persister needs begin
    registry.add(persisters, () => ({ name: 'half' }));
  },
});

class Point {
  constructor(readonly label: string) {}
}
const Points = mapClass(Point, table('point', { id: integer().primaryKey(), label: varchar(9) }));
expectTypeOf(await session.query(Points).where(Points.c.label.eq('a')).one()).toEqualTypeOf<Point>();
// @ts-expect-error the column is text
Points.c.label.eq(1);
expectTypeOf(signalOf(band, 'id').value).toEqualTypeOf<number>();
