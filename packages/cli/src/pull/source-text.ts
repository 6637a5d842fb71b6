/** A string literal. */
export function quoted(text: string): string {
  const json = JSON.stringify(text);
  if (text.includes("'") && !text.includes('"')) return json;
  return `'${json.slice(1, -1).replace(/\\(.)|'/g, (pair, char) => (char === '"' ? char : pair === "'" ? "\\'" : pair))}'`;
}

export const listSource = (items: readonly string[]): string => `[${items.map(quoted).join(', ')}]`;

/** An object literal of the fields that are not false or undefined, or undefined if there are none. */
export function objectSource(fields: Readonly<Record<string, string | false | undefined>>): string | undefined {
  const present = Object.entries(fields).filter(([, value]) => value);
  return present.length > 0 ? `{ ${present.map(([key, value]) => `${key}: ${value}`).join(', ')} }` : undefined;
}

export const commentSource = (text: string): string => `// ${text.replace(/\s*[\r\n\u2028\u2029]\s*/g, ' ')}`;

/** A literal of plain data. Fields that are undefined are left out. */
export function valueSource(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `[${value.map(valueSource).join(', ')}]`;
  if (typeof value === 'object' && value !== null) return optionsSource(value) ?? '{}';
  return `${value}${typeof value === 'bigint' ? 'n' : ''}`;
}

/** The source of each field of some plain data that is not undefined. */
export function fieldSources(data: object): Record<string, string | undefined> {
  const keySource = (key: string): string => (/^[a-z_]\w*$/i.test(key) ? key : quoted(key));
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [keySource(key), value === undefined ? value : valueSource(value)]),
  );
}

/** An object literal of plain data, or undefined if it has no fields. */
export const optionsSource = (data: object): string | undefined => objectSource(fieldSources(data));

/** A string literal that keeps the lines of a long text. */
export function textSource(text: string): string {
  if (!text.includes('\n') || /[\r`]/.test(text)) return quoted(text);
  return `\`${text.replace(/\\|\$\{/g, '\\$&')}\``;
}

/** Writes calls, and keeps the names that the file must import for them. */
export class Imports {
  readonly names = new Set<string>();
  /** Those that come from the dialect's own package. */
  readonly dialectNames = new Set<string>();

  call(name: string, ...args: (string | number | undefined)[]): string {
    this.names.add(name.replace(/[.<].*/, ''));
    return `${name}(${args.filter((arg) => arg !== undefined).join(', ')})`;
  }

  dialectCall(name: string, args: readonly unknown[]): string {
    this.dialectNames.add(name);
    return `${name}(${args.map(valueSource).join(', ')})`;
  }

  sql(text: string): string {
    return this.call('sql.raw', quoted(text));
  }
}
