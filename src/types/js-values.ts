// Plain objects, read and written by their own properties only.

export type Struct = Readonly<Record<string, unknown>>;

/** An object that is no more than its own properties. */
export function isRecord(value: unknown): value is Struct {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function namesIn(records: readonly Struct[]): string[] {
  const names = new Set<string>();
  for (const record of records) for (const name of Object.keys(record)) names.add(name);
  return [...names];
}

export function own(record: Struct, name: string): unknown {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}
