const REACH = 60;

/** Where an offset is, as a phrase, and its line of the text with a caret beneath. */
export function pointAt(text: string, offset: number): { place: string; excerpt: string } {
  const lines = text.slice(0, offset).split('\n');
  const before = lines[lines.length - 1];
  const after = text.slice(offset, offset + REACH).split(/[\r\n]/)[0];
  const shown = before.length > REACH ? `…${before.slice(-REACH)}` : before;
  const line = (shown + after).replace(/\p{Cc}/gu, ' ');
  return {
    place: `line ${lines.length}, column ${before.length + 1}`,
    excerpt: `  ${line}\n  ${' '.repeat([...shown].length)}^`,
  };
}
