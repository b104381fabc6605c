import { Spillway } from 'spillway';
import t from 'tap';

t.test('a long text is reversed and translated whole, with no pair of surrogates cut', async (t) => {
  const text = 'ab😀'.repeat(5000) + 'c😀'.repeat(5000);
  const query = new Spillway().sql("SELECT reverse(:text), translate(:text, '😀a', 'x')", { args: { text } });
  const expected = [[...text].reverse().join(''), 'bx'.repeat(5000) + 'cx'.repeat(5000)];
  t.strictSame(await query.collect({ arrays: true }), [expected]);
});
