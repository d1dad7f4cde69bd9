import type { Kind } from "../sql/kinds.js";
import type { Node } from "../sql/node.js";
import type { Wording } from "../sql/wording.js";
import type { Budget } from "./budget.js";
import type { Site } from "./site.js";

export const FAMILIES = [
  "expression",
  "element",
  "table",
  "modifier",
  "order",
  "repair",
  "equivalence",
  "needless",
] as const;
export type Family = (typeof FAMILIES)[number];

export interface Edit {
  /** Stable: questions refer to it. */
  readonly id: string;
  readonly family: Family;
  readonly cost: number;
  /** What the edit does or why it is free, without reference to any one query. */
  readonly text: Wording;
  /** That sentence names the mistake and nothing of the reference, so it serves as a hint too. */
  readonly explainsItself?: boolean;
  /** It comes from a question's settings. */
  readonly isCustom?: boolean;
}

/** What a question tells the edits. */
export interface EditContext {
  readonly budget: Budget;
  /** The output names, in lower case, that the reference gives and the question cares about. */
  readonly givenNames: ReadonlySet<string>;
  /** How many sort keys the reference has. Not set while the reference itself is rewritten. */
  readonly askedSortKeys?: number | undefined;
  /** Whether GROUP BY may omit a selected column that its other keys determine. */
  readonly omitsSelectedKeys: boolean;
}

/**
 * Rewriting goes in stages, and a query is compared after each, since every stage can magnify some slip. `spread`
 * is tried on top of each of the others.
 */
export const STAGES = ["spelling", "structure", "subqueries", "joins", "groups"] as const;
export type Stage = (typeof STAGES)[number] | "spread";

/** An equivalence that leads towards a normal form. */
export interface Rewrite extends Edit {
  readonly stage: Stage;
  readonly kinds: readonly Kind[];
  /** Holds even beside volatile or unknown functions and grouping sets. */
  readonly unconditional?: boolean;
  /** Could make a wrong condition vanish after one cheap edit, as by making it a copy of another. */
  readonly dropsConditions?: boolean;
  /** What the site's node becomes, or nothing where the rule does not fire. */
  apply(site: Site, context: EditContext): Node | undefined;
}

/** An edit that offers alternatives for a node, of which a search picks. */
export interface Move extends Edit {
  /** The edit that undoes it. With one, it is also tried on the reference and walked backwards. */
  readonly inverse?: string;
  /** It binds names that did not resolve. However many those are, it is told at the first. */
  readonly mendsName?: boolean;
  /** An answer by any route can be right after it, so a proof is worth another try. */
  readonly enablesProof?: boolean;
  /** Whether it can help at all between two queries. */
  suits?(from: Node, to: Node): boolean;
  /** The part of a site's node to point at, where that is not what changes most. */
  culprit?(node: Node): Node;
  alternatives(site: Site, target: Node): readonly Node[];
}

/** An equivalence that is checked rather than searched for: the other query proposes, and a proof decides. */
export interface Restatement extends Edit {
  suits(site: Site): boolean;
  allows(site: Site, proposed: Node, context: EditContext): boolean;
}

export function equivalence(rule: Omit<Rewrite, "cost" | "family"> & { readonly family?: Family }): Rewrite {
  return { family: "equivalence", cost: 0, ...rule };
}
