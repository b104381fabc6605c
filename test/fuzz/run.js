// npm run fuzz -- [TARGET...] [--runs N] [--seed N]: the long form of the fuzz tests.
import { parseArgs } from 'node:util';

const options = { runs: { type: 'string', default: '1000000' }, seed: { type: 'string', default: '1' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });

for (const target of positionals.length > 0 ? positionals : ['csv', 'sql', 'plans', 'codecs', 'parquet']) {
  const { fuzz } = await import(`./${target}.js`);
  const start = performance.now();
  await fuzz(Number(values.seed), Number(values.runs));
  console.log(
    `${target}: ${values.runs} inputs from seed ${values.seed} ran clean in ${Math.round((performance.now() - start) / 1000)} s`,
  );
}
