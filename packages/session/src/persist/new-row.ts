import { NotNullViolationError } from '@athanor/core';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { fixedColumns } from './table-rows.js';
import { nextVersion } from './versions.js';

/** Fills in what a new row leaves unset, except what the database generates. Returns a required attribute that has no value. */
export function completeNewRow(mapper: Mapper, values: unknown[]): ColumnAttribute | undefined {
  let missing: ColumnAttribute | undefined;
  for (const attribute of mapper.columns) {
    const { slot, column } = attribute;
    if (values[slot] !== undefined && (values[slot] !== null || attribute.nullable)) continue;
    if (values[slot] === undefined) {
      const { computed, readBack } = column.definition;
      const isLeftToTrigger = readBack && !column.default && attribute !== mapper.version;
      if (column.generated || computed || column.default?.source === 'sql' || isLeftToTrigger) continue;
      const fixed = mapper.tables.flatMap(fixedColumns).find(([candidate]) => candidate === column);
      if (fixed) values[slot] = fixed[1];
      else if (column.default) values[slot] = column.default.get();
      else if (attribute === mapper.version) values[slot] = nextVersion(attribute, undefined);
      else if (attribute.nullable) values[slot] = null;
      if (values[slot] !== undefined) continue;
    }
    missing ??= attribute;
  }
  return missing;
}

export function missingValueError(mapper: Mapper, attribute: ColumnAttribute): NotNullViolationError {
  const reference = attribute.links.flatMap(({ references }) => references)[0];
  const mend = reference ? `Set it or ${reference.label}` : 'Give it a value';
  return new NotNullViolationError(
    `A new ${mapper.name} has no value for ${attribute.label}. ${mend}, or make it .nullable().`,
  );
}
