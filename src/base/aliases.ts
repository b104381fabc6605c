/** One entry for each of the names, which are separated by spaces. */
export function aliases<T>(names: string, entry: T): Record<string, T> {
  return Object.fromEntries(names.split(' ').map((name) => [name, entry]));
}
