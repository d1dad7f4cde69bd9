import { call, compare, innerSource, output, selectOf } from "../sql/build.js";
import { entries, isQuery, kid, part, withEntries, type Node } from "../sql/node.js";
import { fieldKeys, fieldOf, freeReferences } from "../sql/references.js";
import { isRowWise } from "./facts/grouping.js";
import { Site } from "./site.js";
import { emptied, firstOf, withoutEntry } from "./surgery.js";

/** `NOT EXISTS (… WHERE other.x > x)` */
function noneBeyond(site: Site): Node | undefined {
  const { node } = site;
  if (node.kind !== "not" || kid(node).kind !== "exists") return undefined;
  const { node: query, scope } = site.at([0, 0]);
  if (!isRowWise(scope)) return undefined;
  const readsOnly = (side: Node, isOwn: boolean): boolean =>
    freeReferences(side).length > 0 && freeReferences(side).every(({ ref }) => scope.sources.has(ref) === isOwn);
  return firstOf(entries(query, "where"), (condition) => {
    if (condition.kind !== "compare" || (condition.label !== "<" && condition.label !== ">")) return undefined;
    return firstOf([0, 1], (side) => {
      const [other, own] = [kid(condition, side), kid(condition, 1 - side)];
      if (!readsOnly(other, true) || !readsOnly(own, false)) return undefined;
      const extreme = call((condition.label === ">") === (side === 0) ? "max" : "min", [other], condition.note);
      return compare(
        "=",
        own,
        withEntries(withoutEntry(query, "where", condition), "outputs", [output(extreme, 1)]),
        node.note,
      );
    });
  });
}

/** `x >= ALL (SELECT x …)` */
function atLeastAll(site: Site): Node | undefined {
  const { node } = site;
  if (node.kind !== "quantified" || (node.label !== ">= all" && node.label !== "<= all")) return undefined;
  const { node: query, scope } = site.child(1);
  const [key, more] = isQuery(query) ? fieldKeys(query) : [];
  if (key === undefined || more) return undefined;
  const extreme = (value: Node): Node[] => [
    output(call(node.label === ">= all" ? "max" : "min", [value], node.note), 1),
  ];
  const rows = innerSource(query, site.newId());
  const total = isRowWise(scope)
    ? withEntries(emptied(query, "flags"), "outputs", extreme(kid(kid(part(query, "outputs")))))
    : selectOf(extreme(fieldOf(rows, key)), [rows]);
  return compare("=", kid(node), total, node.note);
}

const REPHRASINGS = [noneBeyond, atLeastAll];
const MOST_REPHRASED = 3;

/**
 * A query in which "no value is beyond this one" is said as a comparison with MIN or MAX. This is only a guess, which
 * NULLs or a subquery that lacks the row's own value make wrong: a proof must decide.
 */
export function rephrased(root: Site, left = MOST_REPHRASED): Node {
  const tree = firstOf(left > 0 ? root.all() : [], (site) => {
    const node = firstOf(REPHRASINGS, (rephrase) => rephrase(site));
    return node && site.replacedBy(node);
  });
  return tree ? rephrased(Site.of(tree, root.schema), left - 1) : root.node;
}
