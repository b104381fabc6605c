// Users' text on a terminal.

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
/** Control characters, line separators, and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const isPlain = (text: string): boolean => /^[ -~]*$/.test(text);

/** Text that cannot move the cursor, change colours or reorder its line. */
export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (char) => {
    const hex = char.charCodeAt(0).toString(16);
    return ESCAPES[char] ?? (hex.length > 2 ? `\\u${hex}` : `\\x${hex.padStart(2, '0')}`);
  });
}

/** Measures escaped text in terminal cells, of which CJK characters and emoji take two. */
export interface Ruler {
  width(text: string): number;
  /** The text, cut with an ellipsis if it is wider than `width`. */
  cut(text: string, width: number): string;
  pad(text: string, width: number, side: 'left' | 'right'): string;
}

/** A ruler for `texts`. The Unicode tables are slow to load, so they are loaded only if some text needs them. */
export async function rulerFor(texts: Iterable<string>): Promise<Ruler> {
  const needsTables = [...texts].some((text) => !isPlain(text.replaceAll('…', '')));
  const measure = needsTables ? (await import('string-width')).default : (text: string) => text.length;
  const width = (text: string): number => (isPlain(text) ? text.length : measure(text));
  return {
    width,
    cut(text: string, most: number): string {
      if (width(text) <= most) return text;
      if (isPlain(text)) return `${text.slice(0, most - 1)}…`;
      let kept = '';
      let used = 1;
      for (const { segment } of new Intl.Segmenter().segment(text)) {
        used += width(segment);
        if (used > most) break;
        kept += segment;
      }
      return `${kept}…`;
    },
    pad(text: string, total: number, side: 'left' | 'right'): string {
      const spaces = ' '.repeat(Math.max(0, total - width(text)));
      return side === 'left' ? spaces + text : text + spaces;
    },
  };
}

/** Whether to colour what is written to `stream`. */
export function usesColor(stream: { isTTY?: boolean }): boolean {
  return Boolean(stream.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
