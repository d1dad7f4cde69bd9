import type { Wording } from "../../sql/wording.js";

/** Plain text with `{name}` for values. `one` is used instead where the value `count` is 1. German says "du". */
export interface Message extends Wording {
  readonly one?: Wording;
}

export type Messages = Readonly<Record<string, Message>>;
