import { readFileSync } from 'node:fs';
import { formatSize } from '../../base/sizes.js';
import type { Counters } from '../../execution/counters.js';
import { grouped } from './figures.js';

/** On Linux `maxRSS` starts from the parent's, so the kernel's own figure for this program is read instead. */
function peakMemory(): number {
  try {
    const match = /^VmHWM:\s*(\d+) kB/m.exec(readFileSync('/proc/self/status', 'latin1'));
    if (match) return Number(match[1]) * 1024;
  } catch {
    // Other systems have no /proc.
  }
  return process.resourceUsage().maxRSS * 1024;
}

/** What `--stats` reports of the whole process. */
export function statsText({ rows, bytesRead, spills, bytesSpilled }: Counters): string {
  const lines = {
    rows: grouped(rows),
    'bytes read': formatSize(bytesRead),
    time: `${process.uptime().toFixed(2)} s`,
    spills: grouped(spills),
    'bytes spilled': formatSize(bytesSpilled),
    'peak memory': formatSize(peakMemory()),
  };
  return Object.entries(lines)
    .map(([name, value]) => `${`${name}:`.padEnd(15)}${value}\n`)
    .join('');
}
