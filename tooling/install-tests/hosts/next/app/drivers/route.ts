// This application never imports these two drivers, so only Athanor can have led the file tracer to them.
import { mysql } from '@athanor/mysql';
import { createEngine, sql } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';

export async function GET() {
  const answers = [];
  for (const dialect of [sqlite(':memory:'), mysql(process.env.MYSQL_URL!)]) {
    await using engine = createEngine({ dialect });
    answers.push(...(await engine.execute(sql`select 'yes' as answer`)));
  }
  return Response.json(answers);
}
