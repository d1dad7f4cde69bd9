import type { Move } from "../edits/edit.js";
import type { Pricing } from "../edits/pricing.js";
import type { Schema } from "../sql/schema.js";

/** All that a search needs to know of a question. */
export interface SearchSettings {
  readonly schema: Schema;
  readonly price: Pricing;
  /** A needless construct in the answer costs what removing it costs. */
  readonly strict: boolean;
  readonly givenNames: ReadonlySet<string>;
  readonly ignoreColumnOrder: boolean;
  readonly moves: readonly Move[];
}
