import { ifGiven, param, type Session } from '@athanor/orm';
import { z } from 'zod';
import { Artist, Genre, Listener } from './model.js';

export const FeedOptions = z.object({
  search: z.string().max(120).optional(),
  genre: z.string().max(40).optional(),
  sort: z.enum(['name', 'fans']).default('name'),
  size: z.coerce.number().int().min(1).max(100).default(20),
  after: z.string().optional(),
  before: z.string().optional(),
  total: z.stringbool().optional(),
});

/** A page of artists as plain data, with their counts, and whether the viewer follows each. */
export function feed(session: Session, options: z.infer<typeof FeedOptions>, viewer: number | undefined) {
  const { search, genre, sort, ...paging } = options;
  return session
    .query(Artist)
    .where(ifGiven(search, (text) => Artist.c.name.contains(text, { ignoreCase: true })))
    .where(ifGiven(genre, (name) => Artist.c.genres.any(Genre.c.name.eq(name))))
    .orderBy(sort === 'fans' ? Artist.c.fanCount.desc() : Artist.c.name)
    .with({ albumCount: true, fanCount: true, albums: true, genres: { $strategy: 'joined' } })
    .annotate({ followed: viewer === undefined ? param(false) : Artist.c.fans.any(Listener.c.id.eq(viewer)) })
    .plain()
    .page(paging);
}
