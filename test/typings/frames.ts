// Checked by tsc, never run: DataFrames must need no casts.
import { type Column, type DataFrame, type Row, Spillway } from 'spillway';
import { avg, col, count, udaf, udf, when } from 'spillway/functions';

const sw = new Spillway();
const df = sw.read.csv('in.csv', { schema: { id: 'string' } });
const double = udf((n: number | null) => (n ?? 0) * 2, 'long');
const longest = udaf(
  { create: () => 0, add: (most, text: string) => Math.max(most, text.length), merge: Math.max },
  'int',
);

export const columns: Column[] = [
  ...['a', 'b'].map(avg),
  double('n'),
  longest('s'),
  when(col('n').gt(1), 'x').otherwise(null),
];
export const frames: DataFrame[] = [
  df.groupBy('k').agg(count('*'), { a: 'sum' }, ['b', 'max']),
  df.groupBy(['k', col('j')]).apply((rows) => rows.map((row) => ({ ...row, size: rows.length }))),
  df.groupBy('k').apply<{ v: number }>((keys: unknown[], rows: { v: number }[]) => [[...keys, rows[0].v]]),
  df.join(df.as('other'), ['k'], 'left_outer'),
  df
    .groupByKey((row) => row.k)
    .mapGroups((key, rows) => [key, [...rows].length])
    .toDF('k', 'n'),
];
export const results: [Row[], unknown[][], { n: number }[]] = [
  await df.collect(),
  await df.collect({ arrays: true }),
  await df.collect<{ n: number }>(),
];

// @ts-expect-error: no such join type
df.join(df, 'k', 'sideways');
