import { join } from 'node:path';
import { Spillway } from 'spillway';
import t from 'tap';
import { written } from '../../support/frames.js';

const folder = t.testdir({
  'point.csv': 'k;v\na;3.50\n',
  'comma.csv': 'k;v\nb;3,5\n',
  'days.csv': 'k;v\nc;02/01/2024\n',
  'iso.csv': 'k;v\nd;2024-01-03\n',
  'gaps.csv': 'k;v\ne;-\nf;1.0\n',
});
const sw = new Spillway({ onWarning() {} });
const read = (name, options) => sw.read.csv(join(folder, name), options);

t.test('a union keeps text as it was read only where its sides spell values alike', async (t) => {
  t.equal(await written(read('point.csv').union(read('point.csv'))), 'k,v\na,3.50\na,3.50\n');
  t.equal(await written(read('point.csv').union(read('comma.csv'))), 'k,v\na,3.5\nb,3.5\n');
  t.equal(await written(read('point.csv').union(read('comma.csv')).distinct().orderBy('k')), 'k,v\na,3.5\nb,3.5\n');
  t.equal(
    await written(read('days.csv', { dateFormat: 'dd/MM/yyyy' }).union(read('iso.csv'))),
    'k,v\nc,2024-01-02\nd,2024-01-03\n',
  );
  t.equal(await written(read('point.csv').union(read('gaps.csv', { nullValue: '-' }))), 'k,v\na,3.5\ne,\nf,1.0\n');
});
