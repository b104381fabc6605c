import { Spillway } from 'spillway';
import { udf } from 'spillway/functions';
import t from 'tap';

t.test('between evaluates its operand once for each row', async (t) => {
  let calls = 0;
  const counted = udf((id) => {
    calls++;
    return id;
  }, 'long');
  const kept = await new Spillway().range(10).where(counted('id').between(2, 4)).count();
  t.strictSame([kept, calls], [3, 10]);
});
