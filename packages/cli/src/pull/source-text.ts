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

/** Writes calls, and keeps the names that the file must import for them. */
export class Imports {
  readonly names = new Set<string>();

  call(name: string, ...args: (string | number | undefined)[]): string {
    this.names.add(name.replace(/[.<].*/, ''));
    return `${name}(${args.filter((arg) => arg !== undefined).join(', ')})`;
  }

  sql(text: string): string {
    return this.call('sql.raw', quoted(text));
  }
}
