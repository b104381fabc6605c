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

/** Decoded at a time, so that the strings die young. */
const DECODED_BYTES = 32 * 1024;
/** The buffer that `toUtf8` fills. */
export const UTF8_BUFFER_BYTES = 2 ** 20;

/** Chunks are lent. */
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
  const buffer = Buffer.allocUnsafeSlow(UTF8_BUFFER_BYTES);
  let filled = 0;
  const append = (text: string): void => {
    const at = text.search(fault);
    filled += buffer.write(at < 0 ? text : text.slice(0, at), filled);
    if (at >= 0) filled += UNDECODABLE.copy(buffer, filled);
  };
  for await (const chunk of chunks) {
    length += chunk.length;
    for (let from = 0; from < chunk.length; from += DECODED_BYTES) {
      const text = half + decoder.write(chunk.subarray(from, from + DECODED_BYTES));
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      append(half ? text.slice(0, -1) : text);
      if (from + DECODED_BYTES < chunk.length && filled + 8 * DECODED_BYTES < buffer.length) continue;
      yield buffer.subarray(0, filled);
      filled = 0;
    }
  }
  append(half + (decoder.end() ?? ''));
  yield buffer.subarray(0, filled);
  if (isUtf16 && length % 2 === 1) yield UNDECODABLE;
}
