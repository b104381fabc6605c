// The text forms of values, shared by CSV output, tables and casts to string.

/** The shortest text that reads back as the same double, and as a double: `5.0`, `0.1`, `1e+21`, `NaN`. */
export function formatDouble(x: number): string {
  if (Object.is(x, -0)) return '-0.0';
  return Number.isInteger(x) && Math.abs(x) < 1e21 ? `${x}.0` : String(x);
}

export const zeroPad = (value: number, width: number): string => String(value).padStart(width, '0');
