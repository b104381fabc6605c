// sketches.jsonl holds bytes that release 0.1.0 wrote. Users have stored such bytes, so it is never written anew.
import { readFileSync } from 'node:fs';
import { HyperLogLog } from 'spillway';
import t from 'tap';
import { INPUTS } from './sketch-inputs.js';

const lines = readFileSync(new URL('sketches.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n');
const recorded = lines.map((line) => JSON.parse(line));

const read = (base64) => HyperLogLog.deserialize(Buffer.from(base64, 'base64'));
const written = (sketch) => Buffer.from(sketch.serialize()).toString('base64');
const sketchOf = (input, p, sp) => INPUTS[input].reduce((sketch, value) => sketch.add(value), new HyperLogLog(p, sp));

t.test('the recorded sketches have every input, and both layouts with and without sp', async (t) => {
  t.strictSame(new Set(recorded.flatMap(({ inputs }) => inputs)), new Set(Object.keys(INPUTS)));
  const kinds = recorded.map(({ sp, bytes }) => `${Buffer.from(bytes, 'base64')[3] ? 'dense' : 'sparse'} ${sp > 0}`);
  t.equal(new Set(kinds).size, 4);
});

t.test('a released sketch is read, estimated and written as it was', async (t) => {
  const today = recorded.map((entry) => {
    const sketch = read(entry.bytes);
    return { ...entry, p: sketch.p, sp: sketch.sp, estimate: sketch.estimate(), bytes: written(sketch) };
  });
  t.strictSame(today, recorded);
});

t.test('the same values give the same bytes', async (t) => {
  const today = recorded.map((entry) => {
    const sketches = entry.inputs.map((input) => sketchOf(input, entry.p, entry.sp));
    return { ...entry, bytes: written(sketches.reduce((all, sketch) => all.merge(sketch))) };
  });
  t.strictSame(today, recorded);
});

t.test('released sketches merge as they did, with each other and with new ones', async (t) => {
  for (const { inputs, p, sp, bytes } of recorded.filter(({ inputs }) => inputs.length === 2)) {
    const [first, second] = inputs.map(
      (input) => recorded.find((entry) => entry.p === p && entry.sp === sp && `${entry.inputs}` === input).bytes,
    );
    const merges = [
      read(first).merge(read(second)),
      read(second).merge(read(first)),
      read(first).merge(sketchOf(inputs[1], p, sp)),
    ];
    t.strictSame(merges.map(written), [bytes, bytes, bytes], `${inputs.join(' and ')} at (${p}, ${sp})`);
  }
});
