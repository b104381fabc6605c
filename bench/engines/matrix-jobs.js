// The Dataset operators of the memory matrix, as a job module: `spillway run matrix-jobs.js NAME FILE`.
const add = (a, b) => a + b;
const size = (record) => record.v.length;

function countOf(values) {
  let count = 0;
  for (const _ of values) count++;
  return count;
}

/** Each is given the file's records, and the same as pairs by key. */
export const JOBS = {
  map: (records) => records.map((r) => ({ ...r, n: Number(r.n) })).filter((r) => r.n > 9),
  flatMap: (records) => records.flatMap((r) => [r.k, r.v]),
  mapAsync: (records) => records.mapAsync(async (r) => size(r)),
  mapPartitions: (records) => records.mapPartitions((all) => [countOf(all)]),
  reduceByKey: (_, pairs) => pairs.reduceByKey((first) => first).keys(),
  aggregateByKey: (_, pairs) =>
    pairs.aggregateByKey(
      { rows: 0, size: 0 },
      (s, r) => ({ rows: s.rows + 1, size: s.size + size(r) }),
      (a, b) => ({ rows: a.rows + b.rows, size: a.size + b.size }),
    ),
  countApproxDistinctByKey: (_, pairs) => pairs.mapValues((r) => r.v).countApproxDistinctByKey(),
  // A group has to fit the budget as an array, so the hot key is salted.
  groupByKey: (records) => records.groupBy((r) => `${r.k} ${r.n}`).mapValues((group) => group.length),
  mapGroups: (_, pairs) => pairs.mapGroups((key, values) => [key, countOf(values)]),
  join: (_, pairs) => pairs.join(pairs.mapValues(size).reduceByKey(add)).keys(),
  cogroup(records) {
    const salted = records.keyBy((r) => `${r.k} ${r.n}`);
    return salted.cogroup(salted.mapValues(size)).keys();
  },
  distinct: (records) => records.distinct().map(size),
  subtract: (records) => records.subtract(records.filter((r) => r.n < 50)).map(size),
  sortBy: (records) => records.sortBy((r) => r.v).map(size),
  repartition: (records) => records.repartition(8).map(size),
  scanByKey: (_, pairs) => pairs.scanByKey('', (_last, r) => r.v).keys(),
  windowByKey: (_, pairs) => pairs.windowByKey((first) => first, { size: '1h', time: (r) => r.t }).map((w) => w.key),
  cache: (records) => records.cache().map(size),
};

export default (sw, [name, path]) => {
  if (name === 'textFile') return sw.textFile(path).map((line) => line.length);
  const records = sw.csvFile(path);
  const pairs = records.keyBy((r) => r.k);
  return JOBS[name](records, pairs);
};
