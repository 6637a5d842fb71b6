/** The variables that name the servers on which tests may create and drop scratch databases. */
export const URL_VARIABLES = {
  postgres: 'ATHANOR_TEST_POSTGRES_URL',
  mariadb: 'ATHANOR_TEST_MARIADB_URL',
  mysql: 'ATHANOR_TEST_MYSQL_URL',
} as const;

/** Prints a line that is hard to miss among test results. */
export function warnLoudly(message: string): void {
  process.stderr.write(`\n!!!!!!!! SKIPPED: ${message} !!!!!!!!\n\n`);
}
