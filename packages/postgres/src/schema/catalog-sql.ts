// Pieces of queries of the catalog that give back the statements which made something.

/** Whether a row of a catalog belongs to no extension. */
export const isOwn = (catalog: string, id: string): string =>
  `not exists (select from pg_depend e where e.classid = '${catalog}'::regclass and e.objid = ${id} and e.deptype = 'e')`;

/** An array with the statement of an object's comment, or an empty one. */
export const commentOn = (catalog: string, id: string): string =>
  `array(select format('comment on %s %s is %L', regexp_replace(o.type, '^table (?=c)| object$', ''), o.identity, c.description)
    from pg_description c, pg_identify_object(c.classoid, c.objoid, c.objsubid) o
    where c.classoid = ${catalog} and c.objoid = ${id} and c.objsubid = 0)`;

/** The `create index` of an index. That of a partitioned table comes for all of its partitions. */
export const createIndex = (id: string): string => `replace(pg_get_indexdef(${id}), ' ON ONLY ', ' ON ')`;

/** For `k` of pg_constraint. */
export const ADD_CONSTRAINT = `format('alter table %s add constraint %I %s', k.conrelid::regclass, k.conname, pg_get_constraintdef(k.oid))`;

/** For `g` of pg_trigger, as an array. */
export const CREATE_TRIGGER = `array_remove(array[pg_get_triggerdef(g.oid), 'alter table ' || g.tgrelid::regclass
  || case g.tgenabled when 'D' then ' disable' when 'R' then ' enable replica' when 'A' then ' enable always' end
  || ' trigger ' || quote_ident(g.tgname)], null)`;

/** For `p` of pg_policy. */
export const CREATE_POLICY = `concat_ws(' ', format('create policy %I on %s', p.polname, p.polrelid::regclass),
  case when not p.polpermissive then 'as restrictive' end,
  'for ' || case p.polcmd when 'r' then 'select' when 'a' then 'insert' when 'w' then 'update' when 'd' then 'delete' end,
  'to ' || (select string_agg(role::regrole::text, ', ') from unnest(p.polroles) role where role <> 0),
  'using (' || pg_get_expr(p.polqual, p.polrelid) || ')', 'with check (' || pg_get_expr(p.polwithcheck, p.polrelid) || ')')`;
