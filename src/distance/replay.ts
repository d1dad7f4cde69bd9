import { hasSlots } from "../edits/atomic/anatomy.js";
import { atomicNeighbours, editReordering } from "../edits/atomic/neighbours.js";
import { Budget } from "../edits/budget.js";
import { NEAR_EQUIVALENCES, RESTATEMENTS } from "../edits/catalogue.js";
import type { Edit } from "../edits/edit.js";
import { REWRITES } from "../edits/equivalence/rewrites.js";
import { CLAUSES, Site } from "../edits/site.js";
import { identical, same } from "../sql/compare.js";
import { kid, withKids, type Node } from "../sql/node.js";
import { mapKids } from "../sql/walk.js";
import { costOf, onlyDifference } from "./path.js";
import type { Route, Target } from "./target.js";

function isReordering(before: Node, after: Node): boolean {
  const sorted = (node: Node): Node => {
    const inner = mapKids(node, sorted);
    return hasSlots(inner)
      ? inner
      : withKids(
          inner,
          inner.kids.toSorted((a, b) => a.hash - b.hash),
        );
  };
  return sorted(before).hash === sorted(after).hash;
}

/** The deepest site outside which two trees are the very same nodes, then the sites around it. */
function sitesAround(site: Site, other: Node): [Site, Node][] {
  const only = onlyDifference(site.node, other);
  return [...(only !== undefined ? sitesAround(site.child(only), kid(other, only)) : []), [site, other]];
}

/** Whether applying an edit to one query can give another. It asks the edits themselves, not the search. */
function leadsTo(edit: Edit, from: Node, to: Node, target: Target, side: "answer" | "reference"): boolean {
  const { schema, moves, ignoreColumnOrder } = target.settings;
  const root = Site.of(from, schema);
  const context = target.context(new Budget(1e6), side);
  const arrives = (site: Site, node: Node | undefined): boolean =>
    node !== undefined && same(site.replacedBy(node), to);
  const rewrite = REWRITES.find(({ id }) => id === edit.id);
  if (rewrite)
    return root
      .all()
      .some((site) => rewrite.kinds.includes(site.node.kind) && arrives(site, rewrite.apply(site, context)));
  const restatement = [...RESTATEMENTS, ...NEAR_EQUIVALENCES].find(({ id }) => id === edit.id);
  if (restatement)
    return sitesAround(root, to).some(
      ([site, node]) => restatement.suits(site) && restatement.allows(site, node, context),
    );
  if (edit.id.startsWith("reorder-")) {
    const [site = root, list = to] = sitesAround(root, to)[0] ?? [];
    const isAllowed =
      editReordering(site, list)?.id === edit.id ||
      (ignoreColumnOrder && site.node.kind === "outputs" && site.parent === root);
    if (isAllowed && isReordering(site.node, list)) return true;
  }
  const byMove = moves.some(
    (move) =>
      move.id === edit.id &&
      root.all().some((site) => move.alternatives(site, target.tree).some((node) => arrives(site, node))),
  );
  if (byMove) return true;
  for (const neighbour of atomicNeighbours(root, to))
    if (neighbour.edit.id === edit.id && arrives(neighbour.site, neighbour.node)) return true;
  return false;
}

/** Replays a route from an answer, and names the first thing that is wrong with it. */
export function faultInRoute(answer: Node, { hops, distance }: Route, target: Target): string | undefined {
  let current = answer;
  for (const [index, { edit, from, to, cost, backwards }] of hops.entries()) {
    const name = `Step ${index + 1} (${edit.id})`;
    if (!identical(current, from)) return `${name} does not start where the one before it ends.`;
    if (!CLAUSES.some((clause) => target.settings.price(edit, clause) === cost)) return `${name} has another cost.`;
    const isEdge = backwards ? leadsTo(edit, to, from, target, "reference") : leadsTo(edit, from, to, target, "answer");
    if (!isEdge) return `${name} is not what that edit does.`;
    current = to;
  }
  if (!identical(current, target.tree)) return "The steps do not end at the reference.";
  return Math.abs(costOf(hops) - distance) < 1e-9 ? undefined : "The costs do not add up to the distance.";
}
