import t from 'tap';
import { parseDuration } from '#src/base/durations.js';

t.test('durations are milliseconds or text with units', async (t) => {
  const good = {
    '500ms': 500,
    '1.1s': 1100,
    '1m30s': 90_000,
    '10 Minutes': 600_000,
    '2h': 7_200_000,
    '1 day': 86_400_000,
  };
  for (const [text, ms] of Object.entries(good)) t.equal(parseDuration(text, 'size'), ms, text);
  t.strictSame([parseDuration(250, 'size'), parseDuration('0', 'late', 0)], [250, 0]);
  for (const bad of ['', '10', '1M', '1 month', '-1s', '0s', '1s?', '0.5ms', 1.5, Infinity, undefined]) {
    t.throws(() => parseDuration(bad, 'size'), { code: 'INVALID_ARGUMENT', message: /^size must be/ }, `${bad}`);
  }
});
