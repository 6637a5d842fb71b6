import { type Executor, type ObjectDescription, type SchemaDescription, sql } from '@athanor/core';
import { ADD_CONSTRAINT, CREATE_POLICY, CREATE_TRIGGER, commentOn, createIndex, isOwn } from './catalog-sql.js';

/** The kinds of which `readObjects` gives every one. */
// biome-ignore format: a list of words
export const OBJECT_KINDS: readonly string[] = [
  'schema', 'extension', 'collation', 'domain', 'sequence', 'function', 'procedure', 'view', 'materialized view', 'trigger',
  'policy', 'rule', 'statistics',
];

/** A query of one kind of object. Its columns are an id in `catalog`, a name, and an array of statements. */
interface Source {
  readonly catalog: string;
  readonly query: string;
}

/** A name as messages and options give it: with its schema, unless that is the connection's own. */
const label = (name: string): string => `concat(nullif((select nspname from here), current_schema()) || '.', ${name})`;
const isHere = (namespace: string): string => `${namespace} = (select oid from here)`;
/** Joins the table `t` of something that belongs to one. */
const onTable = (id: string): string =>
  `join pg_class t on t.oid = ${id} and ${isHere('t.relnamespace')} and ${isOwn('pg_class', 't.oid')}`;
const indexesOf = (table: string): string =>
  `array(select ${createIndex('x.oid')} from pg_index i join pg_class x on x.oid = i.indexrelid
    where i.indrelid = ${table} and not x.relispartition and not exists (select from pg_constraint where conindid = x.oid and contype <> 'f')
    order by x.relname)`;

const TYPES = `format('create %s %s as ', case y.typtype when 'd' then 'domain' else 'type' end, y.oid::regtype) || case y.typtype
  when 'd' then concat_ws(' ', format_type(y.typbasetype, y.typtypmod),
    (select 'collate ' || y.typcollation::regcollation from pg_type b where b.oid = y.typbasetype and b.typcollation <> y.typcollation),
    'default ' || y.typdefault, case when y.typnotnull then 'not null' end,
    (select string_agg(format('constraint %I %s', conname, replace(pg_get_constraintdef(oid), ') NOT VALID', ')')), ' ' order by conname)
      from pg_constraint where contypid = y.oid and contype = 'c'))
  when 'e' then (select format('enum (%s)', string_agg(quote_literal(enumlabel), ', ' order by enumsortorder)) from pg_enum where enumtypid = y.oid)
  when 'r' then (select format('range (%s)', concat_ws(', ', 'subtype = ' || rngsubtype::regtype, 'subtype_diff = ' || nullif(rngsubdiff::text, '-')))
    from pg_range where rngtypid = y.oid)
  else (select format('(%s)', string_agg(format('%I %s', attname, format_type(atttypid, atttypmod)), ', ' order by attnum))
    from pg_attribute where attrelid = y.typrelid and attnum > 0 and not attisdropped) end`;

const SEQUENCES = `concat_ws(' ', 'create sequence ' || s.seqrelid::regclass, 'as ' || nullif(s.seqtypid::regtype::text, 'bigint'),
  'increment by ' || nullif(s.seqincrement, 1), case when s.seqmin <> 1 or s.seqincrement < 0 then 'minvalue ' || s.seqmin end,
  case when s.seqincrement < 0 or s.seqmax not in (32767, 2147483647, 9223372036854775807) then 'maxvalue ' || s.seqmax end,
  'start with ' || nullif(s.seqstart, 1), 'cache ' || nullif(s.seqcache, 1), case when s.seqcycle then 'cycle' end)`;

const AGGREGATES = `(select format('create aggregate %s(%s) (%s)', f.oid::regproc, coalesce(nullif(pg_get_function_arguments(f.oid), ''), '*'),
  concat_ws(', ', 'sfunc = ' || aggtransfn::text, 'stype = ' || aggtranstype::regtype, 'finalfunc = ' || nullif(aggfinalfn::text, '-'),
    case when aggfinalextra then 'finalfunc_extra' end, 'combinefunc = ' || nullif(aggcombinefn::text, '-'), 'initcond = ' || quote_literal(agginitval)))
  from pg_aggregate where aggfnoid = f.oid and aggkind = 'n')`;

/** The defaults and the `not null` in which a partition `t` differs from its parent, that of `h`. */
const OWN_COLUMN_SETTINGS = `array(select format('alter table %s alter %I %s', t.oid::regclass, a.attname, action)
  from pg_attribute a join pg_attribute p on p.attrelid = h.inhparent and p.attname = a.attname,
    lateral (select (select pg_get_expr(adbin, adrelid) from pg_attrdef where adrelid = t.oid and adnum = a.attnum) as own,
      (select pg_get_expr(adbin, adrelid) from pg_attrdef where adrelid = h.inhparent and adnum = p.attnum) as above) as defaults,
    lateral (select 'set not null' where a.attnotnull and not p.attnotnull
      union all select coalesce('set default ' || own, 'drop default') where own is distinct from above and a.attgenerated = '') as actions (action)
  where a.attrelid = t.oid and a.attnum > 0 and not a.attisdropped order by a.attnum, action)`;

/** In an order in which they can be created, as far as that follows from their kinds. */
const SOURCES: readonly Source[] = [
  {
    catalog: 'pg_namespace',
    query: `select oid, nspname::text, array[format('create schema if not exists %I', nspname)] from here where nspname <> current_schema()`,
  },
  {
    catalog: 'pg_extension',
    query: `select x.oid, extname::text, array[format('create extension if not exists %I', extname)
        || coalesce(' with schema ' || quote_ident(nullif(nullif(nspname, current_schema()), 'pg_catalog')), '')]
      from pg_extension x join pg_namespace n on n.oid = extnamespace where extname <> 'plpgsql'`,
  },
  {
    catalog: 'pg_collation',
    // The column that holds the locale has another name in each version.
    query: `select o.oid, ${label('collname')}, array[format('create collation %s (provider = %s, locale = %L%s)', o.oid::regcollation,
        case collprovider when 'i' then 'icu' when 'b' then 'builtin' else 'libc' end,
        coalesce(to_json(o) ->> 'colllocale', to_json(o) ->> 'colliculocale', to_json(o) ->> 'collcollate'),
        case when not collisdeterministic then ', deterministic = false' end)]
      from pg_collation o where ${isHere('collnamespace')}`,
  },
  {
    catalog: 'pg_type',
    query: `select y.oid, ${label('y.typname')}, array[${TYPES}] from pg_type y where ${isHere('y.typnamespace')}
      and (y.typtype in ('d', 'e', 'r') or exists (select from pg_class where oid = y.typrelid and relkind = 'c'))`,
  },
  {
    catalog: 'pg_class',
    query: `select q.oid, ${label('q.relname')}, array[${SEQUENCES}] from pg_sequence s join pg_class q on q.oid = s.seqrelid
      where ${isHere('q.relnamespace')} and not exists (select from pg_depend where classid = 'pg_class'::regclass and objid = q.oid and deptype = 'i')`,
  },
  {
    catalog: 'pg_proc',
    query: `select f.oid, ${label('f.proname')}, array[case f.prokind when 'a' then ${AGGREGATES} else rtrim(pg_get_functiondef(f.oid), E'\\n') end]
      from pg_proc f where ${isHere('f.pronamespace')}
        and not exists (select from pg_depend where classid = 'pg_proc'::regclass and objid = f.oid and deptype = 'i')`,
  },
  {
    catalog: 'pg_class',
    query: `select t.oid, ${label('t.relname')}, array[concat_ws(' ', format('create table %s partition of %s', t.oid::regclass, h.inhparent::regclass),
          pg_get_expr(t.relpartbound, t.oid), 'partition by ' || pg_get_partkeydef(t.oid))]
        || ${OWN_COLUMN_SETTINGS}
        || array(select ${ADD_CONSTRAINT} from pg_constraint k
          where k.conrelid = t.oid and k.conparentid = 0 and k.coninhcount = 0 and k.contype in ('p', 'u', 'f', 'c') order by k.conname)
        || ${indexesOf('t.oid')}
      from pg_inherits h ${onTable('h.inhrelid')} where t.relispartition and t.relkind in ('r', 'p')`,
  },
  {
    catalog: 'pg_class',
    query: `select v.oid, ${label('v.relname')}, array[format('create %sview %s%s as%s%s', case v.relkind when 'm' then 'materialized ' end,
          v.oid::regclass, ' with (' || array_to_string(v.reloptions, ', ') || ')', E'\\n' || rtrim(pg_get_viewdef(v.oid), ';'),
          case when not v.relispopulated then ' with no data' end)] || ${indexesOf('v.oid')}
      from pg_class v where ${isHere('v.relnamespace')} and v.relkind in ('v', 'm')`,
  },
  {
    catalog: 'pg_constraint',
    query: `select k.oid, ${label(`t.relname || '.' || k.conname`)}, array[${ADD_CONSTRAINT}]
      from pg_constraint k ${onTable('k.conrelid')} where k.contype = 'x' and k.conparentid = 0`,
  },
  {
    catalog: 'pg_trigger',
    query: `select g.oid, ${label(`t.relname || '.' || g.tgname`)}, ${CREATE_TRIGGER}
      from pg_trigger g ${onTable('g.tgrelid')} where not g.tgisinternal and g.tgparentid = 0`,
  },
  {
    catalog: 'pg_policy',
    query: `select p.oid, ${label(`t.relname || '.' || p.polname`)}, array[${CREATE_POLICY}] from pg_policy p ${onTable('p.polrelid')}`,
  },
  {
    catalog: 'pg_rewrite',
    query: `select r.oid, ${label(`t.relname || '.' || r.rulename`)}, array[rtrim(pg_get_ruledef(r.oid), ';')]
      from pg_rewrite r ${onTable('r.ev_class')} where r.rulename <> '_RETURN'`,
  },
  {
    catalog: 'pg_statistic_ext',
    query: `select oid, ${label('stxname')}, array[pg_get_statisticsobjdef(oid)] from pg_statistic_ext where ${isHere('stxnamespace')}`,
  },
];

const storageName = (code: string): string =>
  `case ${code} when 'p' then 'plain' when 'e' then 'external' when 'm' then 'main' else 'extended' end`;

/** What an `alter table` has set on a table, with what sets it back. */
const SETTINGS = `select ${label(`t.relname || '.' || setting`)} as name,
    array[format('alter table %s %s', t.oid::regclass, action)] as "create", array[format('alter table %s %s', t.oid::regclass, undo)] as "drop"
  from pg_class t, lateral (
    select 'row_security', 'enable row level security', 'disable row level security' where t.relrowsecurity
    union all select 'forced_row_security', 'force row level security', 'no force row level security' where t.relforcerowsecurity
    union all select 'unlogged', 'set unlogged', 'set logged' where t.relpersistence = 'u'
    union all select 'replica_identity', 'replica identity ' || case t.relreplident when 'f' then 'full' when 'n' then 'nothing'
      else (select 'using index ' || quote_ident(relname) from pg_index join pg_class on oid = indexrelid where indrelid = t.oid and indisreplident) end,
      'replica identity default' where t.relreplident <> 'd'
    union all select 'storage', string_agg(format('alter %I set storage %s', attname, ${storageName('attstorage')}), ', ' order by attnum),
        string_agg(format('alter %I set storage %s', attname, ${storageName('typstorage')}), ', ' order by attnum)
      from pg_attribute join pg_type y on y.oid = atttypid where attrelid = t.oid and attnum > 0 and attstorage <> typstorage
    union all select 'cluster', 'cluster on ' || quote_ident(relname), 'set without cluster'
      from pg_index join pg_class on oid = indexrelid where indrelid = t.oid and indisclustered
    union all select 'compression',
        string_agg(format('alter %I set compression %s', attname, case attcompression when 'l' then 'lz4' else 'pglz' end), ', ' order by attnum),
        string_agg(format('alter %I set compression default', attname), ', ' order by attnum)
      from pg_attribute where attrelid = t.oid and attnum > 0 and attcompression <> '' and not attisdropped
    union all select 'statistics', string_agg(format('alter %I set statistics %s', attname, attstattarget), ', ' order by attnum),
        string_agg(format('alter %I set statistics -1', attname), ', ' order by attnum)
      from pg_attribute where attrelid = t.oid and attnum > 0 and attstattarget >= 0 and not attisdropped
  ) as settings (setting, action, undo)
  where ${isHere('t.relnamespace')} and t.relkind in ('r', 'p') and action is not null and ${isOwn('pg_class', 't.oid')} order by 1`;

/** What the schema holds that is given as no statement. */
const OTHERS = `select distinct pg_describe_object(catalog::regclass, id, 0) as what from (
    select 'pg_operator', oid from pg_operator where ${isHere('oprnamespace')}
    union all select 'pg_opclass', oid from pg_opclass where ${isHere('opcnamespace')}
    union all select 'pg_ts_config', oid from pg_ts_config where ${isHere('cfgnamespace')}
    union all select 'pg_ts_dict', oid from pg_ts_dict where ${isHere('dictnamespace')}
    union all select 'pg_proc', f.oid from pg_proc f join pg_aggregate on aggfnoid = f.oid where ${isHere('pronamespace')} and aggkind <> 'n'
    union all select 'pg_type', oid from pg_type where ${isHere('typnamespace')} and typtype = 'b' and typcategory <> 'A'
    union all select 'pg_cast', c.oid from pg_cast c join pg_proc f on f.oid = castfunc where ${isHere('pronamespace')} and f.prolang <> 12
    union all select 'pg_event_trigger', oid from pg_event_trigger
    union all select 'pg_publication', oid from pg_publication
  ) as others (catalog, id)
  where not exists (select from pg_depend where classid = catalog::regclass and objid = id and deptype = 'e') order by 1`;

/** The details of its tables, views, indexes and numbering that are not described. */
const DETAILS = `select format('%s of %s', detail, c.oid::regclass) as what from pg_class c, lateral (
    select 'tablespace' where c.reltablespace <> 0
    union all select 'names of the not-null constraints' where not c.relispartition
      and exists (select from pg_constraint where conrelid = c.oid and contype = 'n' and conname !~ '_not_null[0-9]*$')
    union all select 'comment' where c.relkind = 'S' and obj_description(c.oid, 'pg_class') is not null
      and exists (select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype in ('a', 'i'))
    union all select 'row type' where c.reloftype <> 0
    union all select 'parameters' where c.reloptions is not null and exists (select from pg_constraint where conindid = c.oid and contype in ('p', 'u'))
    union all select 'comments or defaults on the columns' where c.relkind in ('v', 'm')
      and exists (select from pg_attribute where attrelid = c.oid and attnum > 0 and (atthasdef or col_description(c.oid, attnum) is not null))
    union all select 'limits or cache' from pg_sequence where seqrelid = c.oid
      and exists (select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype in ('a', 'i'))
      and (seqcache <> 1 or seqincrement > 0 and (seqmin <> least(seqstart, 1) or seqmax not in (32767, 2147483647, 9223372036854775807)))
  ) as details (detail) where ${isHere('c.relnamespace')} and ${isOwn('pg_class', 'c.oid')} order by 1`;

/** The statements that make all that a schema holds besides its tables. `numbering` names the sequences that are theirs. */
export async function readObjects(
  executor: Executor,
  schema: string,
  numbering: readonly string[],
): Promise<Pick<SchemaDescription, 'objects' | 'notes' | 'otherSchemas'>> {
  const ask = <Row>(query: string): Promise<Row[]> =>
    executor.execute(
      sql<Row>`with here as (select oid, nspname from pg_namespace where nspname = ${schema}) ${sql.raw(query)}`,
    );
  const objects: ObjectDescription[] = [];
  for (const { catalog, query } of SOURCES) {
    // An extension brings its own comment.
    const comment = catalog === 'pg_extension' ? '' : ` || ${commentOn(`'${catalog}'::regclass`, 'id')}`;
    objects.push(
      ...(await ask<ObjectDescription>(`select name, statements${comment} as "create" from (${query}) as found (id, name, statements)
        where statements[1] is not null and ${isOwn(catalog, 'id')} order by id`)),
    );
  }
  const isNumbering = ({ name, create }: ObjectDescription): boolean =>
    create[0]!.startsWith('create sequence') &&
    numbering.some((sequence) => [sequence, `${schema}.${sequence}`].includes(name));
  const others = [...(await ask<{ what: string }>(OTHERS)), ...(await ask<{ what: string }>(DETAILS))];
  const schemas = await ask<{
    name: string;
  }>(`select nspname as name from pg_namespace n where nspname !~ '^pg_|^information_schema$'
    and not ${isHere('n.oid')} and ${isOwn('pg_namespace', 'n.oid')} order by 1`);
  return {
    objects: [...objects.filter((object) => !isNumbering(object)), ...(await ask<ObjectDescription>(SETTINGS))],
    notes: others.map(({ what }) => `Not declared: the ${what}.`),
    otherSchemas: schemas.map(({ name }) => name),
  };
}
