// Spark's answers. Each line is the digest of a case's SQL, and then its answer as JSON. For a call that is the
// result's type and a result for each input, or else `{ error }`; a result is text, null or `{ error }`.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const FILE = new URL('answers.txt', import.meta.url);

export function readRecording() {
  const lines = existsSync(FILE) ? readFileSync(FILE, 'utf8').split('\n').filter(Boolean) : [];
  return new Map(lines.map((line) => [line.slice(0, line.indexOf(' ')), JSON.parse(line.slice(line.indexOf(' ')))]));
}

export function writeRecording(answers) {
  writeFileSync(FILE, [...answers].map(([key, answer]) => `${key} ${JSON.stringify(answer)}\n`).join(''));
}
