import {
  type ColumnDescription,
  type ConstraintDescription,
  createTableText,
  type EnumDescription,
  type Executor,
  groupConstraints,
  type IndexDescription,
  type Reflection,
  type ReflectOptions,
  type SchemaDescription,
  sql,
  sqlText,
  type TableDescription,
} from '@athanor/core';
import { typeOf } from './types.js';

interface RawColumn {
  readonly name: string;
  readonly type: string;
  readonly required: boolean;
  readonly expression: string | null;
  readonly identity: string;
  readonly generated: string;
  readonly serial: boolean;
  readonly collation: string | null;
}

interface RawConstraint {
  readonly name: string;
  readonly definition: string;
  readonly columns: string[] | null;
  readonly targetColumns: string[] | null;
  readonly target: { readonly schema: string; readonly name: string } | null;
}

interface RawTable {
  readonly name: string;
  readonly definition: string | null;
  readonly partitioning: string | null;
  readonly columns: RawColumn[] | null;
  readonly constraints: RawConstraint[] | null;
  readonly indexes: { readonly name: string; readonly sql: string; readonly columns: (string | null)[] }[] | null;
  readonly triggers: { readonly name: string; readonly sql: string }[] | null;
}

const columnNames = (table: string, numbers: string): string =>
  `(select json_agg(a.attname order by p.place) from unnest(${numbers}) with ordinality p(number, place)
    left join pg_attribute a on a.attrelid = ${table} and a.attnum = p.number)`;

const tablesQuery =
  (): string => `select t.relname as name, pg_get_viewdef(t.oid) as definition, pg_get_partkeydef(t.oid) as partitioning,
  (select json_agg(json_build_object('name', a.attname, 'type', format_type(a.atttypid, a.atttypmod),
      'required', a.attnotnull, 'expression', pg_get_expr(d.adbin, d.adrelid), 'identity', a.attidentity,
      'generated', a.attgenerated, 'serial', exists (select 1 from pg_depend s join pg_class q on q.oid = s.objid
        where s.refobjid = t.oid and s.refobjsubid = a.attnum and s.deptype = 'a' and q.relkind = 'S'),
      'collation', case when a.attcollation <> y.typcollation then a.attcollation::regcollation::text end) order by a.attnum)
    from pg_attribute a join pg_type y on y.oid = a.atttypid left join pg_attrdef d on d.adrelid = t.oid and d.adnum = a.attnum
    where a.attrelid = t.oid and a.attnum > 0 and not a.attisdropped) as columns,
  (select json_agg(json_build_object('name', k.conname, 'definition', pg_get_constraintdef(k.oid),
      'columns', ${columnNames('k.conrelid', 'k.conkey')}, 'targetColumns', ${columnNames('k.confrelid', 'k.confkey')},
      'target', (select json_build_object('schema', m.nspname, 'name', r.relname)
        from pg_class r join pg_namespace m on m.oid = r.relnamespace where r.oid = k.confrelid)) order by k.conname)
    from pg_constraint k where k.conrelid = t.oid and k.contype in ('p', 'u', 'f', 'c') and k.conparentid = 0) as constraints,
  (select json_agg(json_build_object('name', x.relname, 'sql', pg_get_indexdef(x.oid),
      'columns', ${columnNames('t.oid', 'i.indkey::int2[]')}) order by x.relname)
    from pg_index i join pg_class x on x.oid = i.indexrelid where i.indrelid = t.oid and not exists (
      select 1 from pg_constraint k where k.conindid = x.oid and k.conrelid = t.oid and k.contype <> 'f')) as indexes,
  (select json_agg(json_build_object('name', g.tgname, 'sql', pg_get_triggerdef(g.oid)) order by g.tgname)
    from pg_trigger g where g.tgrelid = t.oid and not g.tgisinternal) as triggers
  from pg_class t join pg_namespace n on n.oid = t.relnamespace where t.relkind in ('r', 'p', 'v', 'm', 'f')`;

const bare = (expression: string): string => sqlText.textOf(sqlText.unwrap(sqlText.tokenize(expression, {})));

function describeColumn(raw: RawColumn, enums: readonly EnumDescription[]): ColumnDescription {
  const expression = raw.expression ?? undefined;
  const autoIncrement = raw.identity !== '' || (raw.serial && /^nextval\(/.test(expression ?? ''));
  return {
    name: raw.name,
    sqlType: raw.type,
    type: typeOf(raw.type, enums),
    nullable: !raw.required,
    default: autoIncrement || raw.generated || /^NULL::[\w ]+$/.test(expression ?? '') ? undefined : expression,
    autoIncrement,
    computed: raw.generated ? { sql: bare(expression ?? ''), stored: raw.generated === 's' } : undefined,
    collation: raw.collation ? `collate ${raw.collation}` : undefined,
  };
}

function describeConstraint(raw: RawConstraint, defaultSchema: string): ConstraintDescription {
  const tokens = sqlText.tokenize(raw.definition, {});
  const item = { ...createTableText.constraintIn(createTableText.parseClause(tokens))!, name: raw.name };
  if (item.kind === 'check' || item.kind === 'index') return item;
  if (item.kind !== 'foreignKey') {
    const extra = sqlText.textOf(tokens.slice(tokens.findIndex(({ kind }) => kind === 'group') + 1));
    return { ...item, columns: raw.columns ?? [], extra: extra || undefined };
  }
  const { schema, name } = raw.target!;
  const target = { schema: schema === defaultSchema ? undefined : schema, name };
  return { ...item, columns: raw.columns ?? [], target, targetColumns: raw.targetColumns ?? [] };
}

function describeIndex({ name, sql: statement, columns }: NonNullable<RawTable['indexes']>[number]): IndexDescription {
  const tokens = sqlText.tokenize(statement, {});
  const list = tokens.findIndex(({ kind }) => kind === 'group');
  const { children } = tokens[list]!;
  const terms = createTableText.parseIndexTerms(children);
  const rest = tokens.slice(list + 1);
  const where = rest.findIndex((token) => sqlText.keywordOf(token) === 'where');
  // A term is plain if it is a column, a call or a parenthesis, with no operator class, collation or order of nulls.
  const plainTerms = sqlText.splitAtCommas(children).every((run, i) => {
    const term = terms[i]!.descending ? run.slice(0, -1) : run;
    return columns[i] === null ? term.at(-1)?.kind === 'group' : term.length === 1;
  });
  const plain = plainTerms && sqlText.keywordOf(tokens[list - 1]) === 'btree' && (rest.length === 0 || where === 0);
  return {
    kind: 'index',
    name,
    unique: sqlText.keywordOf(tokens[1]) === 'unique',
    terms,
    where: where < 0 ? undefined : sqlText.textOf(sqlText.unwrap(rest.slice(where + 1))),
    statement: plain ? undefined : statement,
  };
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
  const tables = rows.map(
    (raw): TableDescription => ({
      kind: raw.definition === null ? 'table' : 'view',
      schema: schema === defaultSchema ? undefined : schema,
      name: raw.name,
      columns: (raw.columns ?? []).map((column) => describeColumn(column, enums)),
      ...groupConstraints([
        ...(raw.constraints ?? []).map((item) => describeConstraint(item, defaultSchema)),
        ...(raw.indexes ?? []).map(describeIndex),
      ]),
      triggers: raw.triggers ?? [],
      definition: raw.definition?.trim(),
      options: raw.partitioning ? `partition by ${raw.partitioning}` : undefined,
    }),
  );
  return { defaultSchema, tables, enums: [...enums] };
}

export const reflection: Reflection = { lexicon: {}, read, typeOf };
