import Database from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';

/** Runs one statement on a new connection of the bare driver, with no Athanor code in between. Rows are arrays. */
export async function plainSql(url: string, text: string): Promise<unknown[][]> {
  if (url.startsWith('sqlite:')) {
    const handle = new Database(url.slice('sqlite:'.length));
    try {
      const statement = handle.prepare(text);
      if (statement.reader) return statement.raw().all() as unknown[][];
      statement.run();
      return [];
    } finally {
      handle.close();
    }
  }
  if (url.startsWith('postgres')) {
    const client = new pg.Client(url).on('error', () => {});
    await client.connect();
    try {
      return (await client.query({ text, rowMode: 'array' })).rows;
    } finally {
      await client.end();
    }
  }
  const connection = await mysql.createConnection({ uri: url.replace(/^mariadb:/, 'mysql:'), dateStrings: true });
  try {
    // So that one text, with double-quoted names, serves all three databases.
    await connection.query("set sql_mode = concat(@@sql_mode, ',ANSI_QUOTES')");
    const [rows] = await connection.query({ sql: text, rowsAsArray: true });
    return Array.isArray(rows) ? (rows as unknown[][]) : [];
  } finally {
    await connection.end();
  }
}
