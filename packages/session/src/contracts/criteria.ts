import type { Condition } from '@athanor/core';
import type { Mapper } from '@athanor/mapper';
import type { Session } from './session.js';

/** A condition, or a function that gives one for a session. Undefined lets that session see all rows. */
export type CriterionInput = Condition | ((session: Session) => Condition | undefined);

/** The options of `addCriterion`. */
export interface CriterionOptions {
  /** What `withoutCriteria` calls it. */
  readonly name?: string;
  /** Also refuses any insert or update through a session that would leave a row outside the condition. */
  readonly check?: boolean;
}

export interface Criterion extends CriterionOptions {
  readonly mapper: Mapper;
  readonly condition: CriterionInput;
  /** The session that a function is asked about, if not the one that runs the statement. */
  readonly session?: Session;
}
