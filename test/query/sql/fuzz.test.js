import t from 'tap';
import { fuzz } from '../../fuzz/sql.js';

t.test('any SQL gives a result or a SpillwayError', (t) => t.resolves(fuzz(1, 5000)));
