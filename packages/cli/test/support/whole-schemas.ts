/** Schemas with one of each thing that a database has besides plain tables, and the query that gives its own account of them. */
export const WHOLE = {
  sqlite: {
    statements: [
      `create table maker (code text collate nocase, id int, born datetime default current_timestamp, primary key (id),
        unique (code collate rtrim desc) on conflict replace)`,
      'create table part (id integer primary key autoincrement, maker int not null references maker on delete set null deferrable initially deferred, doc json, seen text)',
      'create table setting (k text primary key, v real) strict, without rowid',
      'create index by_code on maker (code collate binary desc) where id > 0',
      'create virtual table search using fts5 (body)',
      'create view z_parts as select id, own_function(doc) as shown from part',
      'create view a_count as select count(*) as n from z_parts',
      "create trigger stamp after update of doc on part begin update part set seen = 'yes' where id = new.id; end",
    ],
    catalog: `select type, name, iif(type = 'table' and sql not like '%virtual%' or type = 'index', '', sql) from sqlite_schema where tbl_name <> 'athanor_migrations'
      union all select name, wr, strict from pragma_table_list where name <> 'athanor_migrations'
      union all select i.name, x.name, x.coll || x."desc" from pragma_index_list('maker') i, pragma_index_xinfo(i.name) x
      union all select "table", on_delete, on_update from pragma_foreign_key_list('part') order by 1, 2, 3`,
  },
  postgres: {
    statements: [
      'create extension citext',
      'create extension btree_gist',
      'create schema kit',
      "create domain kit.code as varchar(9) not null check (value <> '')",
      "create type mood as enum ('up', 'down')",
      'create type pair as (a int, b mood)',
      'create sequence shared start 100',
      "create function twice(n int) returns int immutable language sql as 'select n * 2'",
      `create table maker (id smallint generated always as identity (start 5 increment 2) constraint maker_key primary key, code kit.code,
        mail citext, born timestamp, price numeric, grade char(2) check (grade in ('aa', 'bb')), name varchar collate "C", mood mood, "both" pair,
        twice int generated always as (twice(id)) stored, unique nulls not distinct (mail) deferrable) with (fillfactor = 80)`,
      `create table part (id bigserial primary key, ticket int default nextval('shared'), tenant int not null default 0, maker smallint not null references maker on delete set null,
        during int4range, doc json, words tsvector, changed timestamptz(0), constraint apart exclude using gist (tenant with =, during with &&), unique (tenant, id))`,
      'create table use (tenant int, part bigint, foreign key (tenant, part) references part (tenant, id) on delete set null (part))',
      'create table event (at date, n int, note int, primary key (at, n)) partition by range (at)',
      "create table event_2020 partition of event for values from ('2020-01-01') to ('2021-01-01')",
      'alter table event_2020 alter note set default 7, alter note set not null',
      'create table remark (at date, n int, grid int[][] default array[[1]], foreign key (at, n) references event)',
      'create table old_use (note text) inherits (use)',
      'create index by_words on part using gin (words) with (fastupdate = off)',
      'create index by_name on maker (name varchar_pattern_ops desc nulls last) include (price)',
      'create unique index only_one on maker ((true)) where mail is null',
      'create function stamp() returns trigger language plpgsql as $$ begin new.changed := now(); return new; end $$',
      'create trigger stamp before update on part for each row execute function stamp()',
      'create view z_parts as select id from part',
      'create materialized view a_count as select count(*) from z_parts',
      'alter table part enable row level security',
      'alter table maker cluster on maker_key, alter name set compression pglz',
      'create policy own on part using (tenant = 0)',
      "comment on table maker is 'who'",
      "comment on column maker.code is 'it''s short'",
      "comment on view z_parts is 'all'",
    ],
    catalog: `with t as (select c.* from pg_class c where relnamespace = 'public'::regnamespace and relname !~ '^athanor')
      select relname::text, concat_ws(' ', relkind, reloptions, relrowsecurity, pg_get_viewdef(oid), pg_get_indexdef(oid), pg_get_partkeydef(oid), obj_description(oid, 'pg_class')) from t
      union all select relname || '.' || attname, concat_ws(' ', format_type(atttypid, atttypmod), attnotnull, attidentity, attcollation, attcompression, attislocal or relname = 'old_use',
        pg_get_expr(adbin, adrelid), col_description(t.oid, attnum)) from t join pg_attribute on attrelid = t.oid and attnum > 0 left join pg_attrdef on adrelid = t.oid and adnum = attnum
      union all select conname::text, regexp_replace(pg_get_constraintdef(k.oid), '::\\w+', '', 'g') from pg_constraint k join t on t.oid = conrelid
      union all select sequencename::text, concat_ws(' ', data_type, start_value, increment_by) from pg_sequences
      union all select tgname::text, pg_get_triggerdef(oid) from pg_trigger where not tgisinternal
      union all select polname::text, pg_get_expr(polqual, polrelid) from pg_policy order by 1, 2`,
  },
  mysql: {
    statements: [
      `create table maker (id smallint unsigned auto_increment primary key, code char(3) collate latin1_bin not null, unique key (code), born datetime not null default '0000-00-00 00:00:00',
        changed timestamp(6) null default current_timestamp(6) on update current_timestamp(6), level tinyint(1) not null default 2 comment 'it''s no flag',
        padded int(5) zerofill, rate float(7,3), kinds set('a', 'b') default 'a', mood enum('up', 'down'), y year, bits bit(9) default b'101', hash binary(4), body mediumblob,
        span time(3)) comment 'who' row_format = dynamic`,
      'create table part (id bigint unsigned primary key, maker smallint unsigned, seen text, key by_seen (seen(9)), fulltext key words (seen), constraint made foreign key (maker) references maker (id) on delete set null)',
      'create table token (token text not null, primary key (token(20))) engine = MyISAM character set latin1',
      'create table event (n int primary key) partition by range (n) (partition low values less than (10), partition high values less than maxvalue)',
      'create function twice(n int) returns int deterministic return n * 2',
      "create procedure tidy() begin delete from token where token = '?'; delete from event; end",
      'create procedure twice() select 1',
      'create view z_parts as select twice(id) as id from part',
      'create view a_count as select count(*) as n from z_parts',
      "create trigger stamp before update on part for each row set new.seen = 'yes'",
    ],
    catalog: `select table_name, concat_ws(' ', engine, table_collation, table_comment, create_options) from information_schema.tables where table_schema = database()
      union all select table_name, concat_ws(' ', column_name, column_type, is_nullable, column_default, extra, collation_name, column_comment) from information_schema.columns where table_schema = database()
      union all select table_name, concat_ws(' ', index_name, column_name, sub_part, index_type, non_unique) from information_schema.statistics where table_schema = database()
      union all select table_name, concat_ws(' ', partition_name, partition_description) from information_schema.partitions where table_schema = database()
      union all select routine_name, routine_definition from information_schema.routines where routine_schema = database()
      union all select trigger_name, action_statement from information_schema.triggers where trigger_schema = database() order by 1, 2`,
  },
};
