import { decimal, entity, integer, manyToMany, manyToOne, oneToMany, table, timestamp, varchar } from '@athanor/orm';

const options = { naming: (key) => key[0].toUpperCase() + key.slice(1) };
const key = (name) => integer().primaryKey().generated().named(name);
const optional = (length) => varchar(length).nullable();
const owned = { cascade: 'all', deleteOrphan: true };
const address = () => ({
  address: optional(70),
  city: optional(40),
  state: optional(40),
  country: optional(40),
  postalCode: optional(10),
  phone: optional(24),
  fax: optional(24),
});

export class Artist extends entity(
  'Artist',
  {
    id: key('ArtistId'),
    name: optional(120),
    albums: () => oneToMany(Album, { backref: 'artist', ...owned }),
  },
  options,
) {}

export class Album extends entity(
  'Album',
  {
    id: key('AlbumId'),
    title: varchar(160),
    artistId: integer().references(() => Artist.c.id),
    artist: () => manyToOne(Artist, { backref: 'albums' }),
    tracks: () => oneToMany(Track, { backref: 'album' }),
  },
  options,
) {}

export class Genre extends entity('Genre', { id: key('GenreId'), name: optional(120) }, options) {}

export class MediaType extends entity('MediaType', { id: key('MediaTypeId'), name: optional(120) }, options) {}

export class Track extends entity(
  'Track',
  {
    id: key('TrackId'),
    name: varchar(200),
    albumId: integer()
      .nullable()
      .references(() => Album.c.id),
    mediaTypeId: integer().references(() => MediaType.c.id),
    genreId: integer()
      .nullable()
      .references(() => Genre.c.id),
    composer: optional(220),
    milliseconds: integer(),
    bytes: integer().nullable(),
    unitPrice: decimal(10, 2),
    album: () => manyToOne(Album, { backref: 'tracks' }).nullable(),
    mediaType: () => manyToOne(MediaType),
    genre: () => manyToOne(Genre).nullable(),
    playlists: () => manyToMany(Playlist, { through: playlistTrack, backref: 'tracks' }),
    invoiceLines: () => oneToMany(InvoiceLine, { backref: 'track' }),
  },
  options,
) {}

export class Playlist extends entity(
  'Playlist',
  {
    id: key('PlaylistId'),
    name: optional(120),
    tracks: () => manyToMany(Track, { through: playlistTrack, backref: 'playlists' }),
  },
  options,
) {}

export const playlistTrack = table(
  'PlaylistTrack',
  {
    playlistId: integer()
      .primaryKey()
      .references(() => Playlist.c.id),
    trackId: integer()
      .primaryKey()
      .references(() => Track.c.id),
  },
  options,
);

export class Employee extends entity(
  'Employee',
  {
    id: key('EmployeeId'),
    lastName: varchar(20),
    firstName: varchar(20),
    title: optional(30),
    managerId: integer()
      .nullable()
      .named('ReportsTo')
      .references(() => Employee.c.id),
    birthDate: timestamp().nullable(),
    hireDate: timestamp().nullable(),
    ...address(),
    email: optional(60),
    manager: () => manyToOne(Employee, { backref: 'reports' }).nullable(),
    reports: () => oneToMany(Employee, { backref: 'manager' }),
  },
  options,
) {}

export class Customer extends entity(
  'Customer',
  {
    id: key('CustomerId'),
    firstName: varchar(40),
    lastName: varchar(20),
    company: optional(80),
    ...address(),
    email: varchar(60),
    supportRepId: integer()
      .nullable()
      .references(() => Employee.c.id),
    supportRep: () => manyToOne(Employee).nullable(),
    invoices: () => oneToMany(Invoice, { backref: 'customer', ...owned }),
  },
  options,
) {}

export class Invoice extends entity(
  'Invoice',
  {
    id: key('InvoiceId'),
    customerId: integer().references(() => Customer.c.id),
    date: timestamp().named('InvoiceDate'),
    billingAddress: optional(70),
    billingCity: optional(40),
    billingState: optional(40),
    billingCountry: optional(40),
    billingPostalCode: optional(10),
    total: decimal(10, 2),
    customer: () => manyToOne(Customer, { backref: 'invoices' }),
    lines: () => oneToMany(InvoiceLine, { backref: 'invoice', ...owned }),
  },
  options,
) {}

export class InvoiceLine extends entity(
  'InvoiceLine',
  {
    id: key('InvoiceLineId'),
    invoiceId: integer().references(() => Invoice.c.id),
    trackId: integer().references(() => Track.c.id),
    unitPrice: decimal(10, 2),
    quantity: integer(),
    invoice: () => manyToOne(Invoice, { backref: 'lines' }),
    track: () => manyToOne(Track, { backref: 'invoiceLines' }),
  },
  options,
) {}
