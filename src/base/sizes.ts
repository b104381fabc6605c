import { preview, SpillwayError } from './errors.js';

/** A number of bytes, or text such as '64MB'. Units are powers of 1,024. */
export type Size = number | string;

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];

export function parseSize(size: Size, option: string): number {
  const match = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])i?)?b?$/i.exec(String(size).trim());
  if (!match) {
    throw new SpillwayError('INVALID_ARGUMENT', `${option} must be a size such as 64MB or 2GB, not ${preview(size)}`);
  }
  const power = match[2] ? 'kmgt'.indexOf(match[2].toLowerCase()) + 1 : 0;
  return Math.floor(Number(match[1]) * 1024 ** power);
}

export function formatSize(bytes: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${UNITS[power]}`;
}
