import { type Executor, type RebuildStep, SchemaError, sql, sqlText } from '@athanor/core';
import { quote } from '../syntax.js';

interface DependentView {
  readonly name: string;
  /** Whether `statements` bring back all that it has. */
  readonly restorable: boolean;
  readonly statements: readonly string[];
}

/** The views that rest on a column, each after those that it reads. */
function viewsOn(connection: Executor, table: string, column: string): Promise<DependentView[]> {
  return connection.execute(sql<DependentView>`with recursive reached (id, depth) as (
      select r.ev_class, 1 from pg_depend d join pg_rewrite r on r.oid = d.objid and d.classid = 'pg_rewrite'::regclass
        join pg_attribute a on a.attrelid = d.refobjid and a.attnum = d.refobjsubid
        where d.refobjid = to_regclass(${table}) and a.attname = ${column}
      union
      select r.ev_class, depth + 1 from reached join pg_depend d on d.refobjid = id
        join pg_rewrite r on r.oid = d.objid and d.classid = 'pg_rewrite'::regclass where r.ev_class <> id and depth < 100)
    select name,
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

/** Changes columns' types, which PostgreSQL refuses under a view. The views are dropped, and made again as they were. */
export async function alterAroundViews(
  connection: Executor,
  { schema, rebuild, edits }: RebuildStep,
): Promise<string[]> {
  const table = schema === undefined ? quote(rebuild) : `${quote(schema)}.${quote(rebuild)}`;
  const statements: string[] = [];
  for (const edit of edits) {
    if (!('alterColumn' in edit))
      throw new SchemaError('On PostgreSQL a rebuild takes only alterColumn edits. Write alter table statements.');
    const column = sqlText.tokenize(edit.alterColumn, {})[0]?.value ?? '';
    const views = await viewsOn(connection, table, column);
    const stuck = views.find(({ restorable }) => !restorable);
    if (stuck) {
      throw new SchemaError(
        `The view ${stuck.name} reads ${rebuild}.${column}, and could not be made again exactly. Add steps that drop it before this one, and create it after.`,
        'VIEW_IN_THE_WAY',
      );
    }
    statements.push(
      ...views.map(({ name }) => `drop view ${name}`).reverse(),
      `alter table ${table} alter column ${edit.alterColumn}`,
      ...views.flatMap((view) => view.statements),
    );
  }
  return statements;
}
