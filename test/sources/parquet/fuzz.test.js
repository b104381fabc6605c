import t from 'tap';
import { fuzz } from '../../fuzz/parquet.js';

t.test('Parquet agrees with hyparquet, and damage gives an error that names the file', (t) =>
  t.resolves(fuzz(1, 2000)),
);
