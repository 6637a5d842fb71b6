import { type Executor, type RebuildStep, SchemaError, sql, sqlText } from '@athanor/core';
import { quote } from '../syntax.js';
import { ADD_CONSTRAINT, CREATE_POLICY, CREATE_TRIGGER, commentOn, createIndex } from './catalog-sql.js';

/** Something that must be out of the way while a column changes its type. */
interface Dependent {
  readonly name: string;
  readonly drop: string;
  /** Whether `statements` bring back all that it has. */
  readonly restorable: boolean;
  readonly statements: readonly string[];
}

type Sql = ReturnType<typeof sql>;

/** The rows of pg_depend that rest on a column, in its table and in that table's partitions. */
const restingOnColumn = (table: string, column: string): Sql =>
  sql`select d.* from pg_depend d join pg_attribute a on a.attrelid = d.refobjid and a.attnum = d.refobjsubid
    where d.refclassid = 'pg_class'::regclass and a.attname = ${column}
      and (d.refobjid = to_regclass(${table}) or d.refobjid in (select relid from pg_partition_tree(to_regclass(${table}))))`;

/** Those that rest on a type, or on any table's column of it. */
const restingOnType = (name: string): Sql =>
  sql`select d.* from pg_depend d, pg_type y where y.oid = to_regtype(${name}) and (
      d.refclassid = 'pg_type'::regclass and d.refobjid in (y.oid, y.typarray)
      or d.refclassid = 'pg_class'::regclass and (d.refobjid, d.refobjsubid) in (select attrelid, attnum from pg_attribute where atttypid in (y.oid, y.typarray)))`;

/** The views among them and those that read these, each after those that it reads. */
function viewsAmong(connection: Executor, resting: Sql): Promise<Dependent[]> {
  return connection.execute(sql<Dependent>`with recursive reached (id, depth) as (
      select r.ev_class, 1 from (${resting}) d join pg_rewrite r on r.oid = d.objid and d.classid = 'pg_rewrite'::regclass
      union
      select r.ev_class, depth + 1 from reached join pg_depend d on d.refobjid = id
        join pg_rewrite r on r.oid = d.objid and d.classid = 'pg_rewrite'::regclass where r.ev_class <> id and depth < 100)
    select name, 'drop view ' || name as "drop",
      v.relkind = 'v' and not exists (select 1 from pg_rewrite where ev_class = id and rulename <> '_RETURN')
        and not exists (select 1 from pg_attribute where attrelid = id and (atthasdef or attacl is not null))
        and not exists (select 1 from pg_default_acl where defaclobjtype = 'r') as restorable,
      to_json(array[
          format('create view %s%s as %s', name, ' with (' || array_to_string(v.reloptions, ', ') || ')', rtrim(pg_get_viewdef(id), ';')),
          format('alter view %s owner to %s', name, v.relowner::regrole)]
        || array(select format('revoke all on %s from %s', name, v.relowner::regrole) where v.relacl is not null)
        || array(select format('grant %s on %s to %s%s', privilege_type, name,
            case grantee when 0 then 'public' else grantee::regrole::text end, case when is_grantable then ' with grant option' end)
          from aclexplode(v.relacl))
        || array(select format('comment on %s is %L', coalesce('column ' || name || '.' || quote_ident(attname), 'view ' || name), description)
          from pg_description left join pg_attribute on attrelid = id and attnum = objsubid
          where objoid = id and classoid = 'pg_class'::regclass)
        || array(select pg_get_triggerdef(oid) from pg_trigger where tgrelid = id)) as statements
    from (select id, id::regclass::text as name, max(depth) as depth from reached group by id) as found
      join pg_class v on v.oid = id order by depth, name`);
}

const among = (catalog: string, id: string): string =>
  `${id} in (select objid from resting where classid = '${catalog}'::regclass)`;

const TRIGGERS_AND_POLICIES = `
  select 'pg_trigger', g.oid, format('drop trigger %I on %s', g.tgname, g.tgrelid::regclass), ${CREATE_TRIGGER}
    from pg_trigger g join pg_class t on t.oid = g.tgrelid
    where ${among('pg_trigger', 'g.oid')} and not g.tgisinternal and g.tgparentid = 0 and t.relkind <> 'v'
  union all select 'pg_policy', p.oid, format('drop policy %I on %s', p.polname, p.polrelid::regclass), array[${CREATE_POLICY}]
    from pg_policy p where ${among('pg_policy', 'p.oid')}`;

/** The server would make these again by itself, but with values of the type that is on its way out. */
const INDEXES_AND_CONSTRAINTS = `
  union all select 'pg_class', x.oid, 'drop index ' || x.oid::regclass, array[${createIndex('x.oid')}]
    from pg_index i join pg_class x on x.oid = i.indexrelid where ${among('pg_class', 'x.oid')} and not x.relispartition
      and (i.indpred is not null or i.indexprs is not null) and not exists (select from pg_constraint where conindid = x.oid and contype <> 'f')
  union all select 'pg_constraint', k.oid, format('alter table %s drop constraint %I', k.conrelid::regclass, k.conname), array[${ADD_CONSTRAINT}]
    from pg_constraint k where (${among('pg_constraint', 'k.oid')} or k.contype = 'x' and ${among('pg_class', 'k.conindid')})
      and k.contype in ('c', 'f', 'x') and k.conrelid <> 0 and k.conparentid = 0 and k.coninhcount = 0`;

function partsAmong(connection: Executor, resting: Sql, kinds: string): Promise<Dependent[]> {
  return connection.execute(sql<Dependent>`with resting as (${resting})
    select "drop" as name, "drop", true as restorable, to_json(statements || ${sql.raw(commentOn('catalog::regclass', 'id'))}) as statements
    from (${sql.raw(kinds)}) as parts (catalog, id, "drop", statements) order by id`);
}

async function around(
  connection: Executor,
  subject: string,
  resting: Sql,
  kinds: string,
  work: readonly string[],
): Promise<string[]> {
  const dependents = [...(await viewsAmong(connection, resting)), ...(await partsAmong(connection, resting, kinds))];
  const stuck = dependents.find(({ restorable }) => !restorable);
  if (stuck) {
    throw new SchemaError(
      `The view ${stuck.name} reads ${subject}, and could not be made again exactly. Declare it with sqlObject(), or add steps that drop it before this one and create it after.`,
      'VIEW_IN_THE_WAY',
    );
  }
  return [
    ...dependents.map(({ drop }) => drop).reverse(),
    ...work,
    ...dependents.flatMap(({ statements }) => statements),
  ];
}

/** Changes columns' types, or an enum. What PostgreSQL will not have resting on those is dropped, and made again as it was. */
export async function alterAroundDependents(
  connection: Executor,
  { schema, rebuild, edits }: RebuildStep,
): Promise<string[]> {
  const name = schema === undefined ? quote(rebuild) : `${quote(schema)}.${quote(rebuild)}`;
  const enumSteps = edits.flatMap((edit) => ('alterEnum' in edit ? [edit.alterEnum] : []));
  if (enumSteps.length === edits.length)
    return around(
      connection,
      `the enum ${rebuild}`,
      restingOnType(name),
      TRIGGERS_AND_POLICIES + INDEXES_AND_CONSTRAINTS,
      enumSteps,
    );
  const statements: string[] = [];
  for (const edit of edits) {
    if (!('alterColumn' in edit))
      throw new SchemaError(
        'On PostgreSQL a rebuild of a table takes only alterColumn edits. Write alter table statements.',
      );
    const column = sqlText.tokenize(edit.alterColumn, {})[0]?.value ?? '';
    const work = [`alter table ${name} alter column ${edit.alterColumn}`];
    statements.push(
      ...(await around(connection, `${rebuild}.${column}`, restingOnColumn(name, column), TRIGGERS_AND_POLICIES, work)),
    );
  }
  return statements;
}
