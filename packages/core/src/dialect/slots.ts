import { InvalidValueError } from '../errors.js';
import type { ListNode, ParamNode, PlaceholderNode } from '../model/nodes.js';
import { checkListItem, listItems } from '../model/predicates.js';
import type { BoundNode } from './shape.js';

/** The values of a statement's placeholders, by name or by position. */
export type PlaceholderValues = Readonly<Record<string, unknown>> | readonly unknown[];

/** Gets one parameter from the statement that is being run. It is cached, so it holds a position and never a value. */
export type Slot = (bound: readonly BoundNode[], values: PlaceholderValues | undefined) => unknown;

type Convert = (value: never) => unknown;

function given(name: string | number, values: PlaceholderValues | undefined): unknown {
  const known = values && (typeof name === 'number' || Object.hasOwn(values, name));
  const value = known ? (values as Record<string, unknown>)[name] : undefined;
  if (value !== undefined) return value;
  throw new InvalidValueError(`The placeholder '${name}' is undefined. Pass it in the values option.`);
}

function finish(value: unknown, encode: Convert | undefined, map: Convert | undefined): unknown {
  const encoded = encode && value !== null ? encode(value as never) : value;
  return map && encoded !== null ? map(encoded as never) : encoded;
}

export function valueSlot(position: number, encode: Convert | undefined, map: Convert | undefined): Slot {
  return (bound, values) => {
    const node = bound[position] as ParamNode | PlaceholderNode;
    if (node.kind === 'param') return finish(node.value, encode, map);
    const value = node.type.check(given(node.name, values), node.subject);
    if (value !== null || node.nullable) return finish(value, encode, map);
    throw new InvalidValueError(
      `${node.subject} was compared with a placeholder that is null, which matches no row. Use isNull().`,
    );
  };
}

export function producedSlot(produce: () => unknown, encode: Convert | undefined, map: Convert | undefined): Slot {
  return () => finish(produce(), encode, map);
}

export function listSlot(
  position: number,
  encoders: readonly (Convert | undefined)[],
  pack: Convert | undefined,
): Slot {
  return (bound, values) => {
    const node = bound[position] as ListNode;
    const items =
      node.values ??
      [...listItems(given(node.placeholder as string, values), node.subjects.join(', '))].map((item) =>
        checkListItem(node, item),
      );
    const encoded = node.tuples
      ? items.map((item) => (item as unknown[]).map((value, i) => finish(value, encoders[i], undefined)))
      : items.map((item) => finish(item, encoders[0], undefined));
    return pack ? pack(encoded as never) : encoded;
  };
}
