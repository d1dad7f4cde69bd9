import { same } from "../../sql/compare.js";
import type { Dialect } from "../../sql/dialect.js";
import { QuerymarkError } from "../../sql/errors.js";
import { HOLE, isQuery, kid, type Node } from "../../sql/node.js";
import { parseExpression } from "../../sql/parse/parse-query.js";
import { copyOf } from "../../sql/references.js";
import { collect, contains, substitute, transform } from "../../sql/walk.js";
import type { Wording } from "../../sql/wording.js";
import { isOperand } from "../atomic/anatomy.js";
import type { Move } from "../edit.js";
import { placedAt } from "../surgery.js";

/** An edit of one's own, as two SQL expressions in which every plain name stands for any expression. */
export interface PatternEdit {
  readonly id: string;
  readonly cost: number;
  readonly text: Wording;
  /** What the answer has, as `lower(x) = y`. */
  readonly from: string;
  /** What takes its place, as `x = y`. */
  readonly to: string;
}

function matches(pattern: Node, node: Node, found: Map<string, Node>): boolean {
  if (pattern.kind === "name") {
    const earlier = found.get(pattern.label);
    found.set(pattern.label, earlier ?? node);
    return !earlier || same(earlier, node);
  }
  if (pattern.kind !== node.kind || pattern.label !== node.label || pattern.kids.length !== node.kids.length)
    return false;
  return pattern.kids.every((child, index) => matches(child, kid(node, index), found));
}

export function moveFromPattern({ id, cost, text, from, to }: PatternEdit, dialect: Dialect): Move {
  const refuse = (cause: string): never => {
    throw new QuerymarkError("ERR_SETTINGS_INVALID", `The edit "${id}" cannot be used: ${cause}.`);
  };
  const read = (sql: string): Node => {
    const pattern = parseExpression(sql, dialect);
    return pattern && !contains(pattern, isQuery)
      ? pattern
      : refuse(`"${sql}" is not an expression without subqueries`);
  };
  const [before, after] = [read(from), read(to)];
  const names = (pattern: Node): string[] => collect(pattern, ({ kind }) => kind === "name").map(({ label }) => label);
  const unbound = names(after).find((name) => !names(before).includes(name));
  if (unbound !== undefined) refuse(`"${unbound}" occurs in "to" but not in "from"`);
  return {
    id,
    family: cost === 0 ? "equivalence" : "expression",
    cost,
    text,
    isCustom: true,
    alternatives(site) {
      const found = new Map<string, Node>();
      if (!isOperand(site.node) || isQuery(site.node) || !matches(before, site.node, found)) return [];
      // The pattern's own spans point into the pattern's text.
      const placed = transform(after, (node) => placedAt(node, site.node));
      return [
        substitute(placed, (node) =>
          node.kind === "name" ? copyOf(found.get(node.label) ?? HOLE, () => site.newId()) : undefined,
        ),
      ];
    },
  };
}
