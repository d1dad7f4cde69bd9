import { flag, integer, integerOf } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { entries, isQuery, kid, make, part, withEntries, withPart, type Node } from "../../sql/node.js";
import { contains } from "../../sql/walk.js";
import { hasWindows, isGrouped, picksRows, usesOutputNames } from "../facts/grouping.js";
import { hasStar } from "../facts/position.js";
import type { Scope } from "../facts/scope.js";
import { inlineFields } from "../surgery.js";
import { exchange } from "./guarded.js";

function isBare({ query }: Scope): boolean {
  const hasNoClause = (["with", "flags", "having"] as const).every((clause) => entries(query, clause).length === 0);
  return query.kind === "select" && hasNoClause && !picksRows(query) && !hasStar(query) && !usesOutputNames(query);
}

/** The highest row number that a condition lets through. */
function lastPlace(condition: Node): number | undefined {
  const bound = condition.kind === "compare" ? integerOf(kid(condition, 1)) : undefined;
  if (bound === undefined || bound < 2) return undefined;
  return condition.label === "<=" ? bound : condition.label === "<" ? bound - 1 : undefined;
}

/** Among ties, both leave the choice to the engine. The outer query must sort as the window does, since LIMIT's does. */
export const turnRowNumberIntoLimit = exchange({
  id: "turn-row-number-into-limit",
  stage: "joins",
  kinds: ["select"],
  text: {
    en: "Keeping the first row numbers does the same as LIMIT.",
    de: "Die ersten Zeilennummern zu behalten wirkt wie LIMIT.",
  },
  apply(site) {
    const { node, scope } = site;
    const [source, otherSource] = entries(node, "from");
    const [condition, otherCondition] = entries(node, "where");
    const count = condition && lastPlace(condition);
    if (!source || otherSource || !count || otherCondition || kid(source).kind !== "select") return undefined;
    const inner = scope.enter(kid(source));
    if (![scope, inner].every((each) => isBare(each) && !isGrouped(each)) || hasWindows(node)) return undefined;
    if (node.kids.some((clause) => clause.kind !== "from" && contains(clause, isQuery))) return undefined;
    // Written out, a COLLATE would outrank the collation of what it is compared with.
    if (contains(part(inner.query, "outputs"), ({ kind }) => kind === "collate")) return undefined;

    const inlined = (tree: Node): Node => inlineFields(tree, source, entries(inner.query, "outputs"), site);
    const number = inlined(kid(condition));
    const over = number.label === "row_number" ? flag(number, "over") : undefined;
    if (!over || entries(over, "partitionBy").length > 0 || entries(over, "orderBy").length === 0) return undefined;
    const order = inlined(part(node, "orderBy"));
    const sortsByNumber = order.kids.length === 1 && kid(order).label === "asc" && same(kid(kid(order)), number);
    if (!sortsByNumber && !same(order, part(over, "orderBy"))) return undefined;

    const selected = withPart(inner.query, "outputs", inlined(part(node, "outputs")));
    const sorted = withPart(selected, "orderBy", part(over, "orderBy"));
    const limit = make("limit", "", [integer(count, kid(condition, 1).note)], condition.note);
    const limited = withEntries(sorted, "limits", [limit]);
    return hasWindows(limited) ? undefined : limited;
  },
});
