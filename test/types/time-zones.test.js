import t from 'tap';
import { joinNanos, millisOf, nanosOf } from '#src/types/nanos.js';
import { findZone, zoneNamed } from '#src/types/time-zones.js';

const HOUR = 3_600_000;

/** The offset by another route than the one under test: from the clock's fields. */
function offsetFinder(timeZone) {
  const fields = { year: 'numeric', month: 'numeric', day: 'numeric', hour: 'numeric', minute: 'numeric' };
  const format = new Intl.DateTimeFormat('en-US', { timeZone, ...fields, second: 'numeric', hourCycle: 'h23' });
  return (ms) => {
    const [month, day, year, ...time] = format.format(ms).match(/\d+/g).map(Number);
    return Date.UTC(year, month - 1, day, ...time) - Math.floor(ms / 1000) * 1000;
  };
}

t.test('kept offsets are those of Intl, in any century and on both sides of each change', async (t) => {
  for (const name of ['America/New_York', 'Africa/Casablanca', 'Australia/Lord_Howe', 'Asia/Manila']) {
    const [zone, offsetAt] = [zoneNamed(name), offsetFinder(name)];
    const times = Array.from({ length: 400 }, (_, i) => Date.UTC(1700, 0) + i ** 2 * 1_637_000_123);
    for (let ms = Date.UTC(2024, 0); ms < Date.UTC(2025, 0); ms += HOUR / 2)
      if (zone.offsetAt(ms - 1) !== zone.offsetAt(ms)) times.push(ms - 1, ms);
    t.equal(times.length, name === 'Asia/Manila' ? 400 : 404, 'the changes of one year');
    t.same(
      times.filter((ms) => zone.offsetAt(ms) !== offsetAt(ms)),
      [],
      name,
    );
  }
});

t.test('gaps and overlaps', async (t) => {
  const zone = zoneNamed('America/New_York');
  const [skipped, repeated] = [Date.UTC(2024, 2, 10, 2, 30), Date.UTC(2024, 10, 3, 1, 30)];
  t.equal(zone.toLocal(zone.toInstant(skipped)), skipped + HOUR);
  t.equal(zone.toInstant(repeated), repeated + 4 * HOUR);
  t.equal(zone.toInstant(repeated, -5 * HOUR), repeated + 5 * HOUR);
});

t.test('names', async (t) => {
  t.same(
    ['+05:30', 'GMT-3', 'Z'].map((name) => findZone(name).fixed),
    [5.5 * HOUR, -3 * HOUR, 0],
  );
  for (const name of ['', 'Mars/Olympus', '+19', '+01:60', 'x'.repeat(100)]) t.equal(findZone(name), undefined, name);
  t.throws(() => zoneNamed('Mars/Olympus'), { code: 'INVALID_ARGUMENT', message: /Mars\/Olympus/ });
});

t.test('any 64 bits of any unit split into a double and a rest that sort as they do', async (t) => {
  const counts = [
    -(2n ** 63n),
    1n - 2n ** 63n,
    -(2n ** 53n) - 1n,
    -1n,
    0n,
    2n ** 53n + 3n,
    2n ** 62n - 1n,
    2n ** 63n - 1n,
  ];
  for (const unit of [1n, 1000n, 1_000_000n]) {
    const pairs = counts.map((count) => [millisOf(count * unit), nanosOf(count * unit)]);
    t.same(
      pairs.map((pair) => joinNanos(...pair) / unit),
      counts,
    );
    t.ok(pairs.every(([, rest]) => rest >= 0 && rest < 2 ** 31));
    t.same(
      pairs.toSorted(([a, x], [b, y]) => a - b || x - y),
      pairs,
    );
  }
});
