import { AthanorError } from '@athanor/events';
import { pointsAtTarget, type RelationshipAttribute } from '../model/attributes.js';
import type { InstanceState } from './instance-state.js';
import { stateOf } from './state-of.js';

/** The state of an object that is offered to a relationship. */
export function targetState(relationship: RelationshipAttribute, entity: unknown): InstanceState {
  const state = stateOf(entity, relationship.label);
  const { target, label } = relationship;
  if (state.mapper.isA(target)) {
    if (state.mapper.space === target.space || !pointsAtTarget(relationship)) return state;
    throw new AthanorError(
      'INVALID_MEMBER',
      `${label} is stored as a key of ${target.space.table.name}, and a ${state.mapper.name} is in a table of its own.`,
    );
  }
  throw new AthanorError(
    'INVALID_MEMBER',
    `${relationship.label} takes an object of class ${relationship.target.name}, not ${state.mapper.name}.`,
  );
}
