// Watches a column for values that show, past the sample, that its inferred type was not the whole truth.

import { preview } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import type { Task } from '../../execution/task.js';
import { isNumeric } from '../../types/data-type.js';
import type { ColumnUse } from '../format.js';
import type { ReadSettings } from '../options.js';
import type { FieldSlices } from '../text/kernel.js';
import { SAW } from '../text/kernel.js';
import { reportLateValue } from '../text/undecided.js';
import { NULL_WORDS, roundingNote, timestampKind } from '../text/value-parsers.js';
import type { CsvColumn } from './infer.js';
import { POINT_TAKEN } from './infer.js';
import { POINT_OR_GROUP, shapeReader, TEXT_SHAPES } from './profile.js';
import type { BatchObserver, ReaderContext } from './reader-context.js';

/** Hands each value that is not null to `visit`, until that returns true. Says whether it did. */
function someValue(
  { kernel }: ReaderContext,
  [rows, startsAt, endsAt, nullsAt]: FieldSlices,
  visit: (text: string, row: number) => boolean,
): boolean {
  const [starts, ends] = [kernel.ints(startsAt, rows), kernel.ints(endsAt, rows)];
  for (let row = 0; row < rows; row++) {
    if (!kernel.bytes[nullsAt + row] && visit(kernel.bytes.toString('utf8', starts[row], ends[row]).trim(), row))
      return true;
  }
  return false;
}

/** What to look for in a column, and what to do on finding it. */
interface Watch {
  /** What the kernel must have seen in a batch for it to be worth a look. */
  readonly saw: number;
  /** Says whether the value ends the watch. */
  meet(text: string, where: () => string, task: Task): boolean;
}

function watchFor(
  { name, type, style, undecided }: CsvColumn,
  use: ColumnUse,
  settings: ReadSettings,
  isPipe: boolean,
): Watch | undefined {
  const warn = (text: string, where: string, task: Task, outcome: string): void =>
    task.warn(`${where}: column \`${name}\` holds ${preview(text)}, ${outcome}`);
  if (undecided && isPipe && use.isTyped) {
    const shapeOf = shapeReader(settings);
    const meet: Watch['meet'] = (text, where, task) => {
      if (text === '' || (settings.nullValue ?? NULL_WORDS).includes(text)) {
        // As text it would fail the cast, where in a column of numbers it is null.
        if (text !== '' && use.isCast) reportLateValue(where(), name, text, use, task);
        return false;
      }
      if (!TEXT_SHAPES.includes(shapeOf(text))) reportLateValue(where(), name, text, use, task);
      return true;
    };
    return { saw: SAW.value, meet };
  }
  if (isNumeric(type) && style.decimal === 'either') {
    const meet: Watch['meet'] = (text, where, task) => {
      if (POINT_OR_GROUP.test(text)) warn(text, where(), task, POINT_TAKEN);
      return text.includes('.');
    };
    return { saw: SAW.fraction, meet };
  }
  if (!use.isStored || type.kind !== 'timestamp' || type.zone !== undefined) return undefined;
  const kindOf = timestampKind(settings);
  const outcome = `but the first rows named no zone, so it is stored as times that have none. To store instants, give it the type timestamp_ltz with ${optionName('schema')}`;
  const meet: Watch['meet'] = (text, where, task) => {
    if (kindOf(text) !== 'instant') return false;
    warn(text, where(), task, outcome);
    return true;
  };
  return { saw: SAW.zone, meet };
}

function roundingWatch({ name, type, declared }: CsvColumn, use: ColumnUse): Watch | undefined {
  if (declared || !use.isTyped || !isNumeric(type)) return undefined;
  const meet: Watch['meet'] = (text, where, task) => {
    const note = roundingNote(name, text);
    if (note) task.warn(`${where()}: ${note}`);
    return note !== undefined;
  };
  return { saw: SAW.manyDigits, meet };
}

/** Lasts for all the splits that one task reads, so that it speaks once. */
export class LateValues {
  private watches: Watch[];

  constructor(column: CsvColumn, use: ColumnUse, settings: ReadSettings, isPipe: boolean) {
    this.watches = [watchFor(column, use, settings, isPipe), roundingWatch(column, use)].filter(
      (watch) => watch !== undefined,
    );
  }

  observer(context: ReaderContext, task: Task): BatchObserver | undefined {
    if (this.watches.length === 0) return undefined;
    return (texts, saw, reporter) => {
      for (const watch of this.watches) {
        const isOver =
          saw & watch.saw &&
          someValue(context, texts, (text, row) => watch.meet(text, () => reporter.where(row), task));
        if (isOver) this.watches = this.watches.filter((other) => other !== watch);
      }
    };
  }
}
