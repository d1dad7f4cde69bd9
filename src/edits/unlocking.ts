import { expressionsOf, integerOf, isNull, not, withConditions } from "../sql/build.js";
import { same } from "../sql/compare.js";
import { entries, kid, part, withEntries, withKid, withLabel, withPart, type Node } from "../sql/node.js";
import { isColumn } from "../sql/references.js";
import { contains, substitute } from "../sql/walk.js";
import { equalitiesIn } from "./facts/dependencies.js";
import { isRowWise } from "./facts/grouping.js";
import { isOutputNeverNull, isStoredNotNull } from "./facts/nullability.js";
import { countingColumn, partnerColumns } from "./facts/partners.js";
import type { Site } from "./site.js";
import { placedAt } from "./surgery.js";

/** `LEFT JOIN … WHERE x IS NULL` finds the rows without a partner only if `x` cannot be NULL in a partner. */
function testKeyForNull({ node, scope }: Site): Node[] {
  const column = kid(node);
  const owner = node.kind === "is" && isColumn(column) ? scope.sources.get(column.ref) : undefined;
  if (owner?.source.label !== "left" || isStoredNotNull(column, scope)) return [];
  const joined = equalitiesIn(entries(owner.source, "on"), scope).find((each) => each.column.ref === column.ref);
  return joined && !same(joined.column, column) ? [withKid(node, 0, placedAt(joined.column, column))] : [];
}

/** NOT IN is never true once its subquery has a NULL. */
function filterNullsUnderNotIn(site: Site): Node[] {
  const { node, scope, parent } = site;
  if (
    parent?.node.kind !== "inQuery" ||
    parent.parent?.node.kind !== "not" ||
    !isRowWise(scope) ||
    node.kind !== "select"
  )
    return [];
  const [only, more] = expressionsOf(node, "outputs");
  return only && !more && isColumn(only) && !isOutputNeverNull(scope, 0)
    ? [withConditions(node, "where", [not(isNull(only))])]
    : [];
}

function isCountOfZero(condition: Node): boolean {
  const bound = condition.label === "<" ? 1 : 0;
  return (
    ["=", "<", "<="].includes(condition.label) &&
    kid(condition).label === "count" &&
    integerOf(kid(condition, 1)) === bound
  );
}

/** A group has rows, so its count is 0 only if it counts the partners of a left join. */
function countPartners({ node, scope }: Site): Node[] {
  const sources = entries(node, "from");
  const last = sources.at(-1);
  if (!last || entries(last, "on").length === 0 || !entries(node, "having").some(isCountOfZero)) return [];
  const join = withLabel(last, "left");
  const joined = withEntries(node, "from", sources.with(-1, join));
  const [marker] = partnerColumns(join, scope.instead(joined));
  if (!marker) return [];
  const counted = (each: Node): Node | undefined =>
    each.kind === "call" ? countingColumn(each, placedAt(marker, each)) : undefined;
  return [withPart(joined, "having", substitute(part(node, "having"), counted))];
}

/**
 * Small corrections that no alignment would suggest, as the reference has no such part: each lets a rule fire that
 * one slip keeps from firing. They cost what their atomic edits cost.
 */
export function unlockingFixes(root: Site): Node[] {
  const isOfInterest = (node: Node): boolean => node.kind === "is" || node.kind === "inQuery" || isCountOfZero(node);
  const fixes = [testKeyForNull, filterNullsUnderNotIn, countPartners];
  const sites = contains(root.node, isOfInterest) ? root.all() : [];
  return sites.flatMap((site) => fixes.flatMap((fix) => fix(site)).map((node) => site.replacedBy(node)));
}
