// Checked by tsc, never run: types must flow through chains with no casts.
import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { TransformStream } from 'node:stream/web';
import { type Observable, of } from 'rxjs';
import {
  compose,
  countByKey,
  type DataFrame,
  type Dataset,
  filter,
  join,
  keyBy,
  map,
  type OperatorStream,
  parseCsv,
  readCsv,
  reduceByKey,
  Spillway,
  sortBy,
  type Windowed,
  windowByKey,
  writeCsv,
} from 'spillway';
import { fromObservable, pipeable, toObservable } from 'spillway/rxjs';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** `typed(value).is<T>(true)` compiles only if the value's type is exactly T. */
declare function typed<A>(value: A): { is<B>(same: Same<A, B>): void };

const sw = new Spillway();
const words = sw.textFile('in.txt').flatMap((line) => line.split(' '));
const ones = words.map((word) => [word, 1]);
const flags = sw.parallelize([['a', true]]);

typed(ones).is<Dataset<[string, number]>>(true);
typed(flags).is<Dataset<[string, boolean]>>(true);
typed(words.flatMap((word) => [[word, 1]])).is<Dataset<[string, number]>>(true);
typed(words.map((word) => word.split(''))).is<Dataset<string[]>>(true);
typed(words.mapAsync(async (word) => word.length)).is<Dataset<number>>(true);
typed(sw.from(['a', null]).filter((word) => word !== null)).is<Dataset<string>>(true);
typed(sw.csvFile('in.csv', { header: false })).is<Dataset<string[]>>(true);
typed(sw.from(readCsv('in.csv'))).is<Dataset<Record<string, string>>>(true);
typed(ones.reduceByKey((a, b) => a + b, 4, { memory: '1MB' })).is<Dataset<[string, number]>>(true);
typed(ones.foldByKey(0, (a, b) => a + b)).is<Dataset<[string, number]>>(true);
typed(
  ones.aggregateByKey(
    '',
    (text, n) => text + n,
    (a, b) => a + b,
  ),
).is<Dataset<[string, string]>>(true);
typed(
  ones.combineByKey(
    (n) => [n],
    (list, n) => [...list, n],
    (a, b) => a.concat(b),
  ),
).is<Dataset<[string, number[]]>>(true);
typed(ones.groupByKey()).is<Dataset<[string, number[]]>>(true);
typed(ones.mapGroups((key, values) => [key, values.size])).is<Dataset<[string, number]>>(true);
typed(words.groupByKey((word) => word.length).mapGroups((size, all) => ({ size, all: [...all] }))).is<
  Dataset<{ size: number; all: string[] }>
>(true);
typed(ones.leftOuterJoin(flags)).is<Dataset<[string, [number, boolean | null]]>>(true);
typed(ones.join([['a', 'b']])).is<Dataset<[string, [number, string]]>>(true);
typed(ones.cogroup(flags)).is<Dataset<[string, [number[], boolean[]]]>>(true);
typed(ones.scanByKey(0, (sum, n) => sum + n)).is<Dataset<[string, number]>>(true);
typed(ones.windowByKey((a, b) => a + b, { size: '1m' })).is<Dataset<Windowed<string, number>>>(true);
typed(
  ones.windowByKey({ zero: '', seqOp: (text, n) => text + n, combOp: (a, b) => a + b }, { size: 5, time: (n) => n }),
).is<Dataset<Windowed<string, string>>>(true);
typed(await ones.countByKey()).is<Map<string, number>>(true);
typed(await ones.values().mean()).is<number>(true);
typed(words.toDF('word')).is<DataFrame>(true);
for await (const pair of ones) typed(pair).is<[string, number]>(true);
for await (const word of words.toStream()) typed(word).is<string>(true);
export const wider: Dataset<string | number> = words;

// @ts-expect-error: words are not pairs
words.reduceByKey((a, b) => a + b);
// @ts-expect-error: words are not numbers
words.sum();
// @ts-expect-error: the keys differ
ones.join(sw.parallelize([[1, 1]]));

const counting = compose(
  map((line: string) => line.split(',')),
  filter((fields) => fields.length > 1),
  map((fields) => [fields[0], fields.length]),
  reduceByKey((a, b) => a + b),
  sortBy(([key]) => key.toLowerCase()),
  { memory: '1MB' },
);
typed(counting).is<OperatorStream<string, [string, number]>>(true);
typed(words.through(counting)).is<Dataset<[string, number]>>(true);
typed(
  words.through(
    keyBy((word) => word.length),
    countByKey(),
  ),
).is<Dataset<[number, number]>>(true);
typed(ones.through(join(flags))).is<Dataset<[string, [number, boolean]]>>(true);
typed(ones.through(windowByKey((a, b) => a + b, { size: 5 }))).is<Dataset<Windowed<string, number>>>(true);
typed(
  words.through(
    (word) => word.length,
    async (size) => size > 1,
  ),
).is<Dataset<boolean>>(true);
typed(words.through(new TransformStream<string, Date>())).is<Dataset<Date>>(true);
typed(words.through(parseCsv({ header: false }))).is<Dataset<string[]>>(true);
typed(
  words.through(
    new PassThrough(),
    map((chunk) => String(chunk)),
  ),
).is<Dataset<string>>(true);
// @ts-expect-error: the stages do not fit
compose(
  map((line: string) => line.length),
  counting,
);
// @ts-expect-error: pairs are not lines
ones.through(counting);

await pipeline(
  readCsv('in.csv', { header: false, select: [41, 0] }),
  map(([label, duration]) => [label, Number(duration)]),
  reduceByKey((a, b) => a + b, { memory: '64MB' }),
  writeCsv(process.stdout),
);
await pipeline(
  createReadStream('in.csv'),
  parseCsv(),
  map(({ k }) => k),
  writeCsv('out.csv'),
);
await pipeline(
  readCsv('in.csv'),
  keyBy(String),
  countByKey(),
  map(String),
  map(String),
  map(String),
  writeCsv('out.csv'),
);
await pipeline(Readable.from(['a,b']), counting, async (pairs) => {
  for await (const pair of pairs) typed(pair).is<[string, number]>(true);
});

typed(toObservable(ones)).is<Observable<[string, number]>>(true);
typed(fromObservable(of(1))).is<Dataset<number>>(true);
typed(of('a').pipe(pipeable(counting))).is<Observable<[string, number]>>(true);
