import type { EventEmitter } from "node:events";
import type { Logger } from "pino";
import type { Sandbox } from "../sandbox/sandbox.js";
import type { Store } from "../store/store.js";
import type { Grader } from "./grader.js";

/** Hints within one process. Whatever must happen is also found by polling the store. */
export interface CourseEvents {
  regradeDue: [];
  scoreQueued: [];
  evidenceDue: [];
}

/** What the course logic runs on. */
export interface Services {
  readonly store: Store;
  readonly grader: Grader;
  readonly sandbox: Sandbox;
  readonly log: Logger;
  readonly events: EventEmitter<CourseEvents>;
  readonly now: () => number;
}
