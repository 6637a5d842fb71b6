import { decoderOf } from '../dialect/codecs.js';
import type { Dialect } from '../dialect/dialect.js';
import type { DriverField } from '../driver/driver.js';
import { DecodeError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';

/** Decodes rows in place. */
export type RowDecoder = (rows: unknown[][]) => void;

/** A column of a result. Without a type, it is read as the database describes it. */
export interface ResultColumn {
  readonly type: ColumnType | undefined;
  readonly subject: string;
}

export function rowDecoder(
  dialect: Dialect,
  columns: readonly ResultColumn[],
  fields?: readonly DriverField[],
): RowDecoder {
  const positions: number[] = [];
  const steps: ((raw: never) => unknown)[] = [];
  for (const [i, { type }] of columns.entries()) {
    const decode = type && type.family !== 'unknown' ? decoderOf(dialect, type) : fields?.[i]?.decode;
    if (!decode) continue;
    positions.push(i);
    steps.push(decode);
  }
  return (rows) => {
    let step = 0;
    try {
      for (let r = 0; r < rows.length; r++) {
        const row = rows[r] as unknown[];
        for (step = 0; step < steps.length; step++) {
          const at = positions[step] as number;
          const raw = row[at];
          if (raw !== null) row[at] = steps[step]!(raw as never);
        }
      }
    } catch (cause) {
      const { subject, type } = columns[positions[step] as number] as ResultColumn;
      const reason = cause instanceof DecodeError ? cause.message : 'its decoder threw';
      const as = type ? ` as ${type.details.custom?.name ?? type.family}` : '';
      throw new DecodeError(
        `A value of ${subject} cannot be read${as}: ${reason}. Mend the row, or the column's type.`,
        { cause },
      );
    }
  };
}
