import { connect, entity, integer, listen, text } from '@athanor/orm';
import { files } from '@athanor/plugin-files';
import { sqlite } from '@athanor/sqlite';

// A program that dies once the database has committed, with its files staged and not yet renamed.
const [directory, file] = process.argv.slice(2);
class Note extends entity('note', { id: text().primaryKey() }) {}
class Receipt extends entity('receipt', { id: integer().primaryKey() }) {}
const db = connect({ dialect: sqlite(file), entities: [Receipt], plugins: [files({ directory, entities: [Note] })] });
await db.createAll();
listen(db, 'statementEnd', ({ sql }) => /^commit/i.test(sql) && process.kill(process.pid, 'SIGKILL'));
await db.transaction((session) => session.addAll([new Note({ id: 'a' }), new Receipt({ id: 1 })]));
