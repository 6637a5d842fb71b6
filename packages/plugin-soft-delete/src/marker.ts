import type { ColumnAttribute, Mapper } from '@athanor/orm';

/** The name of the global criterion that hides deleted rows. */
export const CRITERION = 'softDelete';

/** Gives the attribute that holds the time of deletion, or undefined for a class whose rows are really deleted. */
export type MarkerFinder = (mapper: Mapper) => ColumnAttribute | undefined;
