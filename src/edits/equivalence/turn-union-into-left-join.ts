import { integerOf, isConstant, withDistinct } from "../../sql/build.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, isQuery, kid, part, slotIndex, withEntries, withKid, withLabel, type Node } from "../../sql/node.js";
import { isColumn, leafSources, outputsOf, renumber } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Budget } from "../budget.js";
import { isGrouped } from "../facts/grouping.js";
import { passesNullOn } from "../facts/nullability.js";
import { hasStar, isReadInOrder } from "../facts/position.js";
import type { Scope } from "../facts/scope.js";
import { provesSameQuery } from "../logic/prove.js";
import type { Site } from "../site.js";
import { firstOf, headedLike, idsIn, withoutEntry } from "../surgery.js";
import { exchange } from "./guarded.js";
import { absentQuery, groupedBy, leftJoinOf, overPartners, readsTablesOnly, rowKeys } from "./regrouping.js";

const WORK_FOR_PROOF = 2_000;

/** An expression of one query, said of another's sources that read the same tables. */
function saidOf(expression: Node, own: Node, other: Node): Node | undefined {
  const others = leafSources(part(other, "from"));
  const ids = new Map(
    leafSources(part(own, "from")).flatMap((source) => {
      const match = others.findLast((each) => kid(each).hash === kid(source).hash);
      return match ? [[source.ref, match.ref] as const] : [];
    }),
  );
  const isStray = (node: Node): boolean => isQuery(node) || (isColumn(node) && !ids.has(node.ref));
  return contains(expression, isStray) ? undefined : renumber(expression, ids);
}

/** What computes a column from the partners, if it gives `padding` for a row that has none. */
function padded(expression: Node, padding: Node, join: Node, scope: Scope): Node | undefined {
  if (!isAggregate(expression, scope.dialect)) {
    const isPartner = (node: Node): boolean => isColumn(node) && idsIn(join).includes(node.ref);
    const isNull = isConstant(padding, "null") && !isGrouped(scope) && passesNullOn(expression, isPartner, scope);
    return isNull ? expression : undefined;
  }
  const fits = expression.label === "count" ? integerOf(padding) === 0 : isConstant(padding, "null");
  return fits ? overPartners(expression, join, scope) : undefined;
}

/** A left join whose rows without a partner are `lone`'s, if its other rows are provably `matched`'s. */
function leftJoined(matched: Site, lone: Site, budget: Budget): Node | undefined {
  const { node, scope } = lone;
  const sources = entries(node, "from");
  const models = entries(matched.node, "outputs");
  if (!readsTablesOnly(scope) || hasStar(node) || models.length !== entries(node, "outputs").length) return undefined;
  const keys = isGrouped(matched.scope) ? rowKeys(sources, scope) : [];
  return firstOf(entries(node, "where"), (test) => {
    const partners = absentQuery(test);
    if (!keys || !partners || !readsTablesOnly(scope.enter(partners))) return undefined;
    const join = leftJoinOf(partners, [], lone);
    const joined = groupedBy(withEntries(withoutEntry(node, "where", test), "from", [...sources, join]), keys);
    const outputs = entries(node, "outputs").map((each, position) => {
      const model = kid(models[position] ?? each);
      if (model.hash === kid(each).hash || (!isConstant(kid(each), "null") && integerOf(kid(each)) !== 0)) return each;
      const expression = saidOf(model, matched.node, joined);
      const value = expression && padded(expression, kid(each), join, scope.instead(joined));
      return value && withKid(each, 0, value);
    });
    if (!outputs.every((each) => each !== undefined)) return undefined;
    const result = withEntries(joined, "outputs", outputs);
    if (keys.length === 0 && isGrouped(scope.instead(result))) return undefined;
    const inner = withEntries(result, "from", [...sources, withLabel(join, "inner")]);
    return provesSameQuery(matched, inner, budget.share(WORK_FOR_PROOF)) ? result : undefined;
  });
}

export const turnUnionIntoLeftJoin = exchange({
  id: "turn-union-into-left-join",
  stage: "joins",
  kinds: ["compound"],
  text: {
    en: "A UNION of the rows with a partner and those without one does what a LEFT JOIN does.",
    de: "Ein UNION aus den Zeilen mit Partner und denen ohne tut dasselbe wie ein LEFT JOIN.",
  },
  apply(site, { budget }) {
    const { node } = site;
    const isBare = (["with", "orderBy", "limits"] as const).every((clause) => entries(node, clause).length === 0);
    if (!node.label.startsWith("union") || entries(node, "branches").length !== 2 || !isBare) return undefined;
    // A query around it could see that one branch comes first, and in SQLite that a column of NULL has no affinity.
    if (site.parent && (site.schema.dialect === "sqlite" || isReadInOrder(site))) return undefined;
    const branches = site.child(slotIndex(node, "branches"));
    const joined = firstOf([0, 1], (index) => leftJoined(branches.child(index), branches.child(1 - index), budget));
    return joined && withDistinct(headedLike(joined, outputsOf(node)), node.label === "union");
  },
});
