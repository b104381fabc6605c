import type { SpillwayOptions } from '../../execution/settings.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import type { DataFrameReader, FrameReadOptions } from '../dataframe/reader.js';
import { Spillway, type SqlOptions } from '../spillway.js';

/** A Spillway whose readers start from the input flags. */
export class PresetSpillway extends Spillway {
  readonly #preset: FrameReadOptions;

  constructor(options: SpillwayOptions, preset: FrameReadOptions) {
    super(options);
    this.#preset = preset;
  }

  override get read(): DataFrameReader {
    return super.read.options(this.#preset);
  }

  override sql(text: string, options?: SqlOptions): DataFrame {
    return super.sql(text, { ...options, read: { ...this.#preset, ...options?.read } });
  }
}
