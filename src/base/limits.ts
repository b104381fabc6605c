/** The stated limits. Past one, a job is refused with LIMIT_EXCEEDED. */
export const LIMITS = {
  recordBytes: 16 * 2 ** 20,
  columns: 20_000,
  nesting: 200,
  groupingSets: 4096,
  pivotValues: 10_000,
} as const;
