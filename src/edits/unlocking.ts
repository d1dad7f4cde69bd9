import { expressionsOf, isNull, not, withConditions } from "../sql/build.js";
import { same } from "../sql/compare.js";
import { entries, kid, withKid, type Node } from "../sql/node.js";
import { isColumn } from "../sql/references.js";
import { contains } from "../sql/walk.js";
import { equalitiesIn } from "./facts/dependencies.js";
import { isRowWise } from "./facts/grouping.js";
import { isOutputNeverNull, isStoredNotNull } from "./facts/nullability.js";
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

/**
 * Small corrections that no alignment would suggest, as the reference has no such part: each lets a rule fire that
 * one slip keeps from firing. They cost what their atomic edits cost.
 */
export function unlockingFixes(root: Site): Node[] {
  if (!contains(root.node, ({ kind }) => kind === "is" || kind === "inQuery")) return [];
  return root
    .all()
    .flatMap((site) => [...testKeyForNull(site), ...filterNullsUnderNotIn(site)].map((node) => site.replacedBy(node)));
}
