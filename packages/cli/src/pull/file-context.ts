import type { DdlCompiler, Lexicon } from '@athanor/core';
import type { TypeWriter } from './column-source.js';
import type { Imports } from './source-text.js';

/** What all the declarations of one file share. */
export interface FileContext {
  readonly imports: Imports;
  readonly types: TypeWriter;
  readonly lexicon: Lexicon;
  readonly ddl: DdlCompiler;
  /** The name of the dialect. */
  readonly dialect: string;
}
