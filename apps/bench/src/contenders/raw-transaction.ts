interface Borrowed {
  query(sql: string): Promise<unknown>;
  release(): void;
}

/** Runs `work` in a transaction on a pooled connection, and gives that back. */
export async function transaction<C extends Borrowed>(
  borrowing: Promise<C>,
  work: (connection: C) => Promise<void>,
): Promise<void> {
  const connection = await borrowing;
  try {
    await connection.query('begin');
    await work(connection);
    await connection.query('commit');
  } catch (error) {
    await connection.query('rollback');
    throw error;
  } finally {
    connection.release();
  }
}
