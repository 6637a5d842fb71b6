import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect, count, not, select, sum } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases, sharedData } from '@athanor/test-databases';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as chinook from './support/chinook.js';
import { dialectFor, recordStatements } from './support/suite.js';

const { playlistTrack, ...classes } = chinook;
const { Album, Artist, Customer, Employee, Invoice, InvoiceLine, Playlist, Track } = classes;
const entities = Object.values(classes);
const file = sharedData('chinook/Chinook_Sqlite.sqlite');

const REFERENCES = {
  Album: ['artist'],
  Track: ['album', 'mediaType', 'genre'],
  Employee: ['manager'],
  Customer: ['supportRep'],
  Invoice: ['customer'],
  InvoiceLine: ['invoice', 'track'],
};

/** New objects for every row, with no key copied: only relationships tie them together. */
async function copyGraph(source) {
  await using session = source.session();
  const copies = new Map();
  for (const Class of entities) {
    for (const original of await session.query(Class).orderBy(Class.c.id).all()) {
      const values = Object.entries(original).filter(([key]) => key !== 'id' && !key.endsWith('Id'));
      copies.set(original, new Class(Object.fromEntries(values)));
    }
  }
  for (const [original, copy] of copies) {
    for (const key of REFERENCES[original.constructor.name] ?? []) copy[key] = copies.get(original[key]) ?? null;
    if (original instanceof Playlist) copy.tracks.add(...(await original.tracks).map((track) => copies.get(track)));
  }
  return [...copies.values()];
}

async function answers(db) {
  await using session = db.session();
  const value = async (statement) => (await session.execute(statement))[0][0];
  const rows = { PlaylistTrack: await value(select([count()]).from(playlistTrack)) };
  for (const Class of entities) rows[Class.name] = await session.query(Class).count();
  const sales = sum(InvoiceLine.c.unitPrice.mul(InvoiceLine.c.quantity));
  const topArtists = select([Artist.c.name, sales])
    .from(InvoiceLine)
    .join(Track, Track.c.id.eq(InvoiceLine.c.trackId))
    .join(Album, Album.c.id.eq(Track.c.albumId))
    .join(Artist, Artist.c.id.eq(Album.c.artistId))
    .groupBy(Artist.c.id, Artist.c.name)
    .orderBy(sales.desc())
    .limit(3);
  const depths = [];
  for (let level = await session.query(Employee).where(Employee.c.managerId.isNull()).all(); level.length > 0; ) {
    depths.push(level.length);
    level = (await Promise.all(level.map((employee) => employee.reports))).flat();
  }
  const artist = await session.get(Artist, 90, {
    with: { albums: { tracks: { playlists: true, invoiceLines: true } } },
  });
  const tracks = artist.albums.flatMap((album) => album.tracks);
  const customer = await session.get(Customer, 2, { with: { invoices: { lines: true } } });
  const invoices = (condition) => session.query(Invoice).where(condition).count();
  return {
    rows,
    total: await value(select([sum(Invoice.c.total)]).from(Invoice)),
    topArtists: [...(await session.execute(topArtists))],
    withoutAlbum: await session.query(Artist).where(not(Artist.c.albums.any())).count(),
    withoutComposer: await session.query(Track).where(Track.c.composer.eq(null)).count(),
    withPercent: await session.query(Track).where(Track.c.name.contains('%')).count(),
    bytes: await value(select([sum(Track.c.bytes)]).from(Track)),
    recent: await invoices(Invoice.c.date.gte(new Date('2025-01-01T00:00:00Z'))),
    first: await invoices(Invoice.c.date.eq(new Date('2021-01-01T00:00:00Z'))),
    depths,
    playlist: (await session.get(Playlist, 5)).name,
    artist: [artist.albums, tracks, tracks.flatMap((t) => t.playlists), tracks.flatMap((t) => t.invoiceLines)].map(
      ({ length }) => length,
    ),
    customer: [customer.invoices.length, customer.invoices.flatMap((invoice) => invoice.lines).length],
  };
}

const ANSWERS = {
  rows: {
    Artist: 275,
    Album: 347,
    Track: 3503,
    Genre: 25,
    MediaType: 5,
    Playlist: 18,
    PlaylistTrack: 8715,
    Employee: 8,
    Customer: 59,
    Invoice: 412,
    InvoiceLine: 2240,
  },
  total: '2328.60',
  topArtists: [
    ['Iron Maiden', '138.60'],
    ['U2', '105.93'],
    ['Metallica', '90.09'],
  ],
  withoutAlbum: 71,
  withoutComposer: 977,
  withPercent: 2,
  bytes: 117386255350,
  recent: 80,
  first: 1,
  depths: [1, 2, 5],
  playlist: '90’s Music',
  artist: [21, 213, 516, 140],
  customer: [7, 38],
};

describe.skipIf(!file)('the Chinook database', () => {
  let folder;
  let source;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'athanor-chinook-'));
    copyFileSync(file, join(folder, 'chinook.sqlite'));
    source = connect({ dialect: sqlite(join(folder, 'chinook.sqlite'), { readOnly: true }), entities });
  });
  afterAll(async () => {
    await source.close();
    rmSync(folder, { recursive: true });
  });

  it('gives the known answers from the original file', async () => {
    expect(await answers(source)).toEqual(ANSWERS);
  });

  describeDatabases('copied as an object graph', (scratch) => {
    let db;
    let sent;
    const scalar = async (text) => Number((await scratch.sql(text))[0][0]);
    beforeAll(async () => {
      db = connect({ dialect: dialectFor(scratch), entities });
      await db.createAll();
      const graph = await copyGraph(source);
      sent = await recordStatements(db, () => db.transaction((session) => session.addAll(graph)));
    });
    afterAll(() => db.close());

    it('writes its 15,607 rows in batches', () => {
      expect(sent.length).toBeLessThan(200);
    });

    it('gives the known answers', async () => {
      expect(await answers(db)).toEqual(ANSWERS);
    });

    it('serves a plain loop of awaits over all artists with three statements', async () => {
      await using session = db.session();
      let tracks = 0;
      const statements = await recordStatements(db, async () => {
        for (const artist of await session.query(Artist).all()) {
          for (const album of await artist.albums) tracks += (await album.tracks).length;
        }
      });
      expect([tracks, statements.length]).toEqual([3503, 3]);
    });

    it('moves an album between artists', async () => {
      await db.transaction(async (session) => {
        const [from, to] = await session.query(Artist).orderBy(Artist.c.id).limit(2).with({ albums: true }).all();
        to.albums.add(from.albums[0]);
        expect([from.albums.length, to.albums.length]).toEqual([1, 3]);
      });
      expect(await scalar('select "ArtistId" from "Album" where "AlbumId" = 1')).toBe(2);
      expect(await scalar('select count(*) from "Album"')).toBe(347);
    });

    it('deletes a customer with the invoices and their lines', async () => {
      await db.transaction(async (session) => {
        session.delete(await session.get(Customer, 2));
        expect((await session.plan()).deletes).toHaveLength(1 + 7 + 38);
      });
      const counts = ['Customer', 'Invoice', 'InvoiceLine'].map((table) => scalar(`select count(*) from "${table}"`));
      expect(await Promise.all(counts)).toEqual([58, 405, 2202]);
      expect(await scalar('select count(*) from "Invoice" where "CustomerId" = 2')).toBe(0);
    });

    it('rolls an edit back, in the row and on the object', async () => {
      await using session = db.session();
      const track = await session.get(Track, 1);
      const { name } = track;
      track.name = 'Edited';
      await session.flush();
      await session.rollback();
      expect(track.name).toBe(name);
      expect(await scratch.sql('select "Name" from "Track" where "TrackId" = 1')).toEqual([[name]]);
    });
  });
});
