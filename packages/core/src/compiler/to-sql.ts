import type { StatementNode } from '../tree/nodes.js';
export interface CompiledSql {
  readonly sql: string;
  readonly params: readonly unknown[];
}
export type SqlTarget = object;
export declare function toSQL(node: StatementNode, target: SqlTarget): CompiledSql;
