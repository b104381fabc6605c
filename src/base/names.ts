/** Names that all differ: a repeat gets the first of `_1`, `_2`, … that no other column has. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const repeats = new Map<string, number>();
  return names.map((name) => {
    let suffix = repeats.get(name) ?? 0;
    while (suffix > 0 && taken.has(`${name}_${suffix}`)) suffix++;
    repeats.set(name, suffix + 1);
    const unique = suffix === 0 ? name : `${name}_${suffix}`;
    taken.add(unique);
    return unique;
  });
}
