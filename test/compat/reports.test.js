// The public API and the command line are promises, so a change to either must show in a review.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import t from 'tap';
import { currentReports } from '../../scripts/public-api.js';

for (const [path, text] of await currentReports()) {
  const message = `${basename(path)} is current; if the change breaks no program, run npm run compat:update`;
  t.equal(text, readFileSync(path, 'utf8').replaceAll('\r\n', '\n'), message);
}
