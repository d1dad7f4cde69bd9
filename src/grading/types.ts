import type { PatternEdit } from "../edits/horizontal/pattern-edit.js";
import type { CostOverrides } from "../edits/pricing.js";
import type { Clause } from "../edits/site.js";
import type { Dialect } from "../sql/dialect.js";
import type { Span } from "../sql/node.js";
import type { RefusalCode } from "../sql/reading.js";
import type { Wording } from "../sql/wording.js";

export const PRESETS = ["standard", "strict"] as const;
export type Preset = (typeof PRESETS)[number];

export { FAMILIES, type Family } from "../edits/edit.js";
export { CLAUSES, type Clause } from "../edits/site.js";
export type { CostOverrides, PatternEdit };

export const CONSTRUCTS = [
  "with",
  "recursion",
  "subquery",
  "join",
  "outer-join",
  "natural-join",
  "set-operation",
  "distinct",
  "group-by",
  "having",
  "order-by",
  "limit",
  "aggregate",
  "window",
  "case",
  "exists",
  "in",
  "like",
  "between",
  "asterisk",
] as const;
export type Construct = (typeof CONSTRUCTS)[number];

export interface ConstructRule {
  readonly construct: Construct;
  readonly rule: "required" | "forbidden";
  /** In points. */
  readonly deduction: number;
}

/** Plain data, so that it can be stored and sent to a worker. */
export interface QuestionSettings {
  readonly dialect: Dialect;
  /** CREATE TABLE statements. */
  readonly schema: string;
  /** The best mark against any of them counts. Each has its own difficulty, and so its own default scale. */
  readonly references: readonly string[];
  /** Default 1. */
  readonly maxPoints?: number | undefined;
  /** Points for each unit of distance. Default `maxPoints / difficulty`. */
  readonly scale?: number | undefined;
  /** Default `standard`. */
  readonly preset?: Preset | undefined;
  readonly costs?: CostOverrides | undefined;
  /** By default, the output names that the reference gives with AS matter. */
  readonly ignoreColumnNames?: boolean | undefined;
  readonly ignoreColumnOrder?: boolean | undefined;
  readonly constructs?: readonly ConstructRule[] | undefined;
  readonly customEdits?: readonly PatternEdit[] | undefined;
}

export interface GradeOptions {
  /** Also runs the exponential search, which finds a cheapest path where that is short enough. */
  readonly exact?: boolean | undefined;
  /** How far the exact search looks. By default, as far as the guided search's path is long. */
  readonly maxDistance?: number | undefined;
}

export interface PreparedQuestion {
  /** The distance from the empty query to the first reference. */
  readonly difficulty: number;
  /** The scale of marks against the first reference. */
  readonly scale: number;
  /** Gives a result for any text. */
  grade(answer: string, options?: GradeOptions): Grade;
}

/** One edit on the path from the answer to the reference. It reveals the reference. */
export interface Step {
  readonly edit: string;
  readonly cost: number;
  readonly text: string;
  /** The query after the step. Empty for some steps of a very long path. */
  readonly sql: string;
}

/** Steps that belong together, as a student reads them. One that costs 0 says why a difference is no mistake. */
export interface Finding {
  /** The edit that names the kind of mistake. */
  readonly edit: string;
  readonly cost: number;
  readonly clause?: Clause | undefined;
  /** Its place in the answer's text. */
  readonly span?: Span | undefined;
  /** Reveals the reference, as `before` and `after` may. */
  readonly text: Wording;
  /** Holds nothing that only the reference has. */
  readonly hint: Wording;
  readonly before: string;
  readonly after: string;
}

export interface Deduction extends ConstructRule {
  readonly text: Wording;
}

/** Plain data. It reveals the reference: show a student only what `feedbackFor` makes of it. */
export interface Grade {
  readonly distance: number;
  readonly difficulty: number;
  readonly scale: number;
  /** `max(maxPoints - distance * scale - deductions, 0)`, to two decimals. */
  readonly points: number;
  readonly maxPoints: number;
  /** True only where no cheaper path can exist. */
  readonly optimal: boolean;
  readonly syntax: "ok" | "repaired" | "unreadable";
  /** Why the text is unreadable. */
  readonly refusal?: { readonly code: RefusalCode; readonly text: Wording; readonly span: Span } | undefined;
  /** The position of the reference that gave this mark. */
  readonly reference: number;
  readonly steps: readonly Step[];
  readonly findings: readonly Finding[];
  readonly deductions: readonly Deduction[];
}

export const FEEDBACK_LEVELS = ["points", "hints", "full"] as const;
export type FeedbackLevel = (typeof FEEDBACK_LEVELS)[number];

export interface FeedbackItem {
  readonly text: string;
  readonly cost: number;
  /** `cost * scale`, or a construct's deduction. */
  readonly pointsLost: number;
  readonly span?: Span | undefined;
  /** Only at level `full`. */
  readonly before?: string | undefined;
  readonly after?: string | undefined;
}

/** What a student may see of a grade, in one language. */
export interface Feedback {
  readonly level: FeedbackLevel;
  readonly points: number;
  readonly maxPoints: number;
  readonly distance: number;
  readonly scale: number;
  /** Why the text could not be read. */
  readonly refusal?: string | undefined;
  readonly mistakes: readonly FeedbackItem[];
  readonly deductions: readonly FeedbackItem[];
  /** Differences from the reference that cost nothing, and why. */
  readonly equivalences: readonly FeedbackItem[];
  /** The whole path, only at level `full`. */
  readonly steps: readonly Step[];
}
