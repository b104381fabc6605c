// Everything is scanned as UTF-8; other encodings are turned into it first.
import { preview, SpillwayError } from '../base/errors.js';
import { optionName } from '../base/option-rules.js';

const MARKS: readonly [encoding: string, mark: Buffer][] = [
  ['utf-8', Buffer.of(0xef, 0xbb, 0xbf)],
  ['utf-32le', Buffer.of(0xff, 0xfe, 0, 0)],
  ['utf-32be', Buffer.of(0, 0, 0xfe, 0xff)],
  ['utf-16le', Buffer.of(0xff, 0xfe)],
  ['utf-16be', Buffer.of(0xfe, 0xff)],
];

/** A byte that is never valid UTF-8. It stands for undecodable input, which is then reported with its line. */
const UNDECODABLE = Buffer.of(0xff);

/** The encoding of bytes that start with `head`, and the length of their byte-order mark, which outranks `declared`. */
export function detectEncoding(head: Buffer, declared: string | undefined): { encoding: string; markBytes: number } {
  const marked = MARKS.find(([, mark]) => head.subarray(0, mark.length).equals(mark));
  if (marked) return { encoding: marked[0], markBytes: marked[1].length };
  if (declared !== undefined)
    return { encoding: /^utf-?8(-sig|-bom)?$/i.test(declared) ? 'utf-8' : declared, markBytes: 0 };
  const zeros = [...head.subarray(0, 4)].map((byte) => Number(byte === 0)).join('');
  return { encoding: zeros === '0101' ? 'utf-16le' : zeros === '1010' ? 'utf-16be' : 'utf-8', markBytes: 0 };
}

export function notDecodable(where: string, encoding: string): SpillwayError {
  const advice = `Name the file's encoding with ${optionName('encoding')}, such as windows-1252, gb18030 or shift_jis`;
  return new SpillwayError('BAD_ENCODING', `${where}: the text is not valid ${encoding.toUpperCase()}. ${advice}`);
}

export async function* toUtf8(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding) || /^(base64|hex)$/i.test(encoding)) {
    throw new SpillwayError(
      'INVALID_ARGUMENT',
      `${optionName('encoding')} names no known encoding: ${preview(encoding)}`,
    );
  }
  const decoder = iconv.getDecoder(encoding);
  const isUtf16 = /^(utf-?16|ucs-?2)/i.test(encoding);
  // Decoders give U+FFFD for what they cannot read, but UTF-16 may hold that as text, and fails as half a pair.
  const fault = isUtf16 ? /\p{Surrogate}/u : /\ufffd/;
  let half = '';
  let length = 0;
  const encode = (text: string): Buffer => {
    const at = text.search(fault);
    return at < 0 ? Buffer.from(text) : Buffer.concat([Buffer.from(text.slice(0, at)), UNDECODABLE]);
  };
  for await (const chunk of chunks) {
    length += chunk.length;
    const text = half + decoder.write(chunk);
    half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield encode(half ? text.slice(0, -1) : text);
  }
  yield encode(half + (decoder.end() ?? ''));
  if (isUtf16 && length % 2 === 1) yield UNDECODABLE;
}
