import {
  type ColumnDescription,
  type ColumnType,
  type ConstraintDescription,
  createTableText,
  decoders,
  type EnumDescription,
  type Executor,
  groupConstraints,
  type Reflection,
  type ReflectOptions,
  type SchemaDescription,
  sql,
  sqlText,
  type TableDescription,
} from '@athanor/core';
import { describeIndex } from './index-text.js';
import { OBJECT_KINDS, readObjects } from './objects.js';
import { refine } from './refine.js';
import { type Domains, typeOf } from './types.js';

interface RawColumn {
  readonly name: string;
  readonly type: string;
  readonly required: boolean;
  readonly expression: string | null;
  readonly identity: string;
  readonly generated: string;
  /** That of its identity, or one that it owns and draws on. */
  readonly sequence: {
    readonly name: string;
    readonly start: string;
    readonly increment: string;
    readonly cycle: boolean;
  } | null;
  readonly collation: { readonly name: string; readonly sql: string } | null;
  readonly comment: string | null;
}

interface RawConstraint {
  readonly name: string;
  readonly definition: string;
  readonly commented: boolean;
  readonly columns: string[] | null;
  readonly targetColumns: string[] | null;
  readonly target: { readonly schema: string; readonly name: string } | null;
}

interface RawTable {
  readonly name: string;
  readonly definition: string | null;
  readonly options: string;
  readonly comment: string | null;
  readonly foreign: boolean;
  readonly policies: string[] | null;
  readonly columns: RawColumn[] | null;
  readonly constraints: RawConstraint[] | null;
  readonly indexes: Parameters<typeof describeIndex>[0][] | null;
  readonly triggers: { readonly name: string; readonly sql: string }[] | null;
}

const columnNames = (table: string, numbers: string): string =>
  `(select json_agg(a.attname order by p.place) from unnest(${numbers}) with ordinality p(number, place)
    left join pg_attribute a on a.attrelid = ${table} and a.attnum = p.number)`;

const tablesQuery =
  (): string => `select t.relname as name, pg_get_viewdef(t.oid) as definition, t.relkind = 'f' as foreign,
  obj_description(t.oid, 'pg_class') as comment, (select json_agg(polname) from pg_policy where polrelid = t.oid) as policies,
  concat_ws(' ', (select 'inherits (' || string_agg(inhparent::regclass::text, ', ' order by inhseqno) || ')'
      from pg_inherits where inhrelid = t.oid and not t.relispartition),
    'partition by ' || pg_get_partkeydef(t.oid), 'with (' || array_to_string(t.reloptions, ', ') || ')') as options,
  (select json_agg(json_build_object('name', a.attname, 'type', format_type(a.atttypid, a.atttypmod),
      'required', a.attnotnull, 'expression', pg_get_expr(d.adbin, d.adrelid), 'identity', a.attidentity,
      'generated', a.attgenerated, 'comment', col_description(t.oid, a.attnum),
      'sequence', (select json_build_object('name', q.relname, 'start', seqstart::text, 'increment', seqincrement::text, 'cycle', seqcycle)
        from pg_depend s join pg_class q on q.oid = s.objid and s.classid = 'pg_class'::regclass join pg_sequence on seqrelid = q.oid
        where s.refobjid = t.oid and s.refobjsubid = a.attnum
          and (s.deptype = 'i' or pg_get_expr(d.adbin, d.adrelid) = format('nextval(%L::regclass)', q.oid::regclass)) limit 1),
      'collation', (select json_build_object('name', collname, 'sql', oid::regcollation::text)
        from pg_collation where oid = a.attcollation and oid <> y.typcollation)) order by a.attnum)
    from pg_attribute a join pg_type y on y.oid = a.atttypid left join pg_attrdef d on d.adrelid = t.oid and d.adnum = a.attnum
    where a.attrelid = t.oid and a.attnum > 0 and not a.attisdropped) as columns,
  (select json_agg(json_build_object('name', k.conname, 'definition', pg_get_constraintdef(k.oid),
      'commented', obj_description(k.oid, 'pg_constraint') is not null,
      'columns', ${columnNames('k.conrelid', 'k.conkey')}, 'targetColumns', ${columnNames('k.confrelid', 'k.confkey')},
      'target', (select json_build_object('schema', m.nspname, 'name', r.relname)
        from pg_class r join pg_namespace m on m.oid = r.relnamespace where r.oid = k.confrelid)) order by k.conname)
    from pg_constraint k where k.conrelid = t.oid and k.contype in ('p', 'u', 'f', 'c') and k.conparentid = 0) as constraints,
  (select json_agg(json_build_object('name', x.relname, 'sql', pg_get_indexdef(x.oid), 'comment', obj_description(x.oid, 'pg_class'),
      'columns', ${columnNames('t.oid', 'i.indkey::int2[]')}) order by x.relname)
    from pg_index i join pg_class x on x.oid = i.indexrelid where i.indrelid = t.oid and not exists (
      select 1 from pg_constraint k where k.conindid = x.oid and k.conrelid = t.oid and k.contype <> 'f')) as indexes,
  (select json_agg(json_build_object('name', g.tgname, 'sql', pg_get_triggerdef(g.oid)) order by g.tgname)
    from pg_trigger g where g.tgrelid = t.oid and not g.tgisinternal) as triggers
  from pg_class t join pg_namespace n on n.oid = t.relnamespace where t.relkind in ('r', 'p', 'v', 'm', 'f')`;

const bare = (expression: string): string => sqlText.textOf(sqlText.unwrap(sqlText.tokenize(expression, {})));

/** A start or an increment, unless it is the usual one. */
const unusual = (count: string): number | bigint | undefined =>
  count === '1' ? undefined : decoders.wholeNumber(count);

function describeColumn(raw: RawColumn, type: ColumnType, schema: string | undefined): ColumnDescription {
  const expression = raw.expression ?? undefined;
  const sequence = type.family === 'integer' || type.family === 'bigint' ? raw.sequence : null;
  const autoIncrement = raw.identity !== '' || sequence !== null;
  const kind = raw.identity
    ? ({ identity: raw.identity === 'a' ? 'always' : 'by default' } as const)
    : { sequence: sequence?.name, schema };
  return {
    name: raw.name,
    sqlType: raw.type,
    type,
    nullable: !raw.required,
    default: autoIncrement || raw.generated || /^NULL::[\w ]+$/.test(expression ?? '') ? undefined : expression,
    autoIncrement,
    numbering: sequence
      ? { ...kind, start: unusual(sequence.start), increment: unusual(sequence.increment) }
      : undefined,
    computed: raw.generated ? { sql: bare(expression ?? ''), stored: raw.generated === 's' } : undefined,
    collation: raw.collation ? `collate ${raw.collation.sql}` : undefined,
    collationName: raw.collation?.name,
    comment: raw.comment ?? undefined,
  };
}

function describeConstraint(raw: RawConstraint, defaultSchema: string): ConstraintDescription {
  const tokens = sqlText.tokenize(raw.definition, {});
  const item = { ...createTableText.constraintIn(createTableText.parseClause(tokens))!, name: raw.name };
  if (item.kind === 'check' || item.kind === 'index') return item;
  if (item.kind !== 'foreignKey') return { ...item, columns: raw.columns ?? [] };
  const { schema, name } = raw.target!;
  const target = { schema: schema === defaultSchema ? undefined : schema, name };
  return { ...item, columns: raw.columns ?? [], target, targetColumns: raw.targetColumns ?? [] };
}

/** The clauses of a constraint that no description has. */
const UNDESCRIBED =
  /WITHOUT OVERLAPS|(?<=^FOREIGN KEY [^)]*, )PERIOD |(?<=^CHECK .*)(?:NOT ENFORCED|NOT VALID|NO INHERIT)/gs;

function notesOn({ name, foreign, columns, constraints }: RawTable): string[] {
  const flagged = (constraints ?? []).flatMap((item) => [
    item.commented && `the comment on ${name}.${item.name}`,
    ...Array.from(
      item.definition.replace(/'[^']*'|"[^"]*"/g, '').matchAll(UNDESCRIBED),
      ([clause]) => `the ${clause.trim()} of ${name}.${item.name}`,
    ),
  ]);
  const cycling = (columns ?? []).map(
    (column) => column.sequence?.cycle && `that the numbering of ${name}.${column.name} cycles`,
  );
  return [foreign && `that ${name} is a foreign table`, ...flagged, ...cycling].flatMap((what) =>
    what ? [`Not declared: ${what}.`] : [],
  );
}

async function readDomains(executor: Executor): Promise<Domains> {
  const { rows } = await executor.run(
    sql`select format_type(oid, null), format_type(typbasetype, typtypmod) from pg_type where typtype = 'd'`,
  );
  return new Map(rows as [string, string][]);
}

async function read(executor: Executor, options: ReflectOptions): Promise<SchemaDescription> {
  const [current] = await executor.execute(sql<{ name: string | null }>`select current_schema() as name`);
  const defaultSchema = current?.name ?? 'public';
  const schema = options.schema ?? defaultSchema;
  const enums = await executor.execute(sql<EnumDescription>`select y.typname as name,
    (select coalesce(json_agg(enumlabel order by enumsortorder), '[]') from pg_enum where enumtypid = y.oid) as "values"
    from pg_type y where y.typtype = 'e' and pg_type_is_visible(y.oid) order by 1`);
  const inSchema = schema === 'pg_temp' ? sql`n.oid = pg_my_temp_schema()` : sql`n.nspname = ${schema}`;
  // Partitions, and the tables of extensions, are given only when asked for by name.
  const chosen =
    options.name === undefined
      ? sql`not t.relispartition and not exists (select 1 from pg_depend e
          where e.classid = 'pg_class'::regclass and e.objid = t.oid and e.deptype = 'e')`
      : sql`t.relname = ${options.name}`;
  const rows = await executor.execute(
    sql<RawTable>`${sql.raw(tablesQuery())} and ${inSchema} and ${chosen} order by 1`,
  );
  const domains = await readDomains(executor);
  const place = schema === defaultSchema ? undefined : schema;
  const tables = rows.map(
    (raw): TableDescription => ({
      kind: raw.definition === null ? 'table' : 'view',
      schema: place,
      name: raw.name,
      columns: (raw.columns ?? []).map((column) => describeColumn(column, typeOf(column.type, enums, domains), place)),
      ...groupConstraints([
        ...(raw.constraints ?? []).map((item) => describeConstraint(item, defaultSchema)),
        ...(raw.indexes ?? []).map(describeIndex),
      ]),
      triggers: raw.triggers ?? [],
      definition: raw.definition?.trim(),
      policies: raw.policies ?? undefined,
      options: (raw.definition === null && raw.options) || undefined,
      comment: raw.comment ?? undefined,
      notes: notesOn(raw),
    }),
  );
  const numbering = tables.flatMap(({ columns }) => columns.flatMap((column) => column.numbering?.sequence ?? []));
  return {
    defaultSchema,
    tables,
    enums: [...enums],
    ...(options.objects && (await readObjects(executor, schema, numbering))),
  };
}

export const reflection: Reflection = { lexicon: { dollars: true }, objectKinds: OBJECT_KINDS, read, typeOf, refine };
