import t from 'tap';
import { civilFromDays, daysFromCivil } from '#src/types/calendar.js';
import { compilePattern } from '#src/types/date-patterns.js';
import { joinNanos } from '#src/types/nanos.js';
import { formatDouble } from '#src/types/text-forms.js';
import { formatDate, formatTimestamp, instantOf, parseDate, parseTimestamp } from '#src/types/time-text.js';
import { UTC } from '#src/types/time-zones.js';

t.test('the calendar agrees with Date', async (t) => {
  const wrong = [];
  for (let days = -719_000; days < 2_900_000; days += 37) {
    const { year, month, day } = civilFromDays(days);
    const iso = new Date(days * 86_400_000).toISOString().slice(0, 10);
    if (formatDate(days) !== iso || daysFromCivil(year, month, day) !== days) wrong.push(iso);
  }
  t.same(wrong, []);
});

t.test('ISO text', async (t) => {
  t.equal(parseDate('2024-2-29'), 19_782);
  t.equal(parseTimestamp('2024-02-29T10:00:00.000250+02:00'), joinNanos(Date.UTC(2024, 1, 29, 8), 250_000));
  t.equal(formatTimestamp(parseTimestamp('1969-12-31 23:59:59.999999')), '1969-12-31 23:59:59.999999');
  for (const text of ['2023-02-29', '2024-01-01 24:00', '1.2.2024', '']) t.equal(parseTimestamp(text), undefined, text);
});

t.test('patterns', async (t) => {
  const ms = Date.UTC(2024, 2, 5, 0, 7, 9, 120);
  const pattern = compilePattern("EEE, d MMMM yyyy 'at' h:mm:ss.SSS a");
  t.equal(pattern.format(ms), 'Tue, 5 March 2024 at 12:07:09.120 AM');
  t.equal(instantOf(pattern.read(pattern.format(ms)), UTC), joinNanos(ms, 0));
  t.equal(compilePattern('yyyyMMdd[ HH:mm]').read('20240305').local, Date.UTC(2024, 2, 5));
  t.equal(compilePattern('dd/MM/yyyy').read('31/02/2024'), undefined);
  t.throws(() => compilePattern('YYYY'), { code: 'INVALID_ARGUMENT' });
});

t.test('doubles', async (t) => {
  t.same([5, 0.1, -0, 1e21, NaN].map(formatDouble), ['5.0', '0.1', '-0.0', '1e+21', 'NaN']);
});
