import { expressionsOf, flag, isDistinct, withDistinct } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import {
  entries,
  HOLE,
  isQuery,
  kid,
  make,
  part,
  withEntries,
  withKid,
  withLabel,
  withPart,
  type Node,
} from "../../sql/node.js";
import { fieldKeys, fieldOf } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import { isLoose } from "../facts/dependencies.js";
import { hasWindows, isGrouped, picksRows, usesOutputNames } from "../facts/grouping.js";
import { hasStar } from "../facts/position.js";
import type { Site } from "../site.js";
import { headedLike, inlineFields } from "../surgery.js";
import { elimination } from "./guarded.js";

function passesAllColumns(outer: Node, source: Node): boolean {
  const keys = fieldKeys(kid(source));
  const expressions = expressionsOf(outer, "outputs");
  return (
    expressions.length === keys.length &&
    keys.every((key, position) => same(expressions[position] ?? HOLE, fieldOf(source, key)))
  );
}

/** For any subquery whose columns are all passed on in order. */
function unwrapped(outer: Node, source: Node): Node | undefined {
  const inner = kid(source);
  const outputs = entries(outer, "outputs");
  const arranges = (query: Node): boolean => entries(query, "orderBy").length > 0 || picksRows(query);
  if (!passesAllColumns(outer, source) || (arranges(inner) && (arranges(outer) || isDistinct(outer)))) return undefined;
  let result = headedLike(inner, outputs);
  if (isDistinct(outer) && inner.kind === "select") result = withDistinct(result, true);
  else if (isDistinct(outer) && inner.label === "except all") return undefined;
  else if (isDistinct(outer)) result = withLabel(result, inner.label.replace(" all", ""));
  if (!arranges(outer)) return result;
  const sortKeys = entries(outer, "orderBy").map((key) => {
    const selected = outputs.find((each) => same(kid(each), kid(key)));
    return selected && withKid(key, 0, make("outputName", String(selected.ref), [], kid(key).note));
  });
  if (!sortKeys.every((key) => key !== undefined)) return undefined;
  return withPart(withEntries(result, "orderBy", sortKeys), "limits", part(outer, "limits"));
}

/** For a grouped subquery, whose groups the outer query's expressions can be computed from. */
function regrouped(site: Site, source: Node): Node | undefined {
  const { node: outer, scope } = site;
  const inner = kid(source);
  const isBare = entries(inner, "flags").length === 0 && entries(inner, "orderBy").length === 0 && !picksRows(inner);
  if (inner.kind !== "select" || !isBare || !isGrouped(scope.enter(inner)) || isLoose(scope.enter(inner)))
    return undefined;
  if (
    usesOutputNames(inner) ||
    hasWindows(inner) ||
    outer.kids.some((clause) => clause.kind !== "from" && contains(clause, isQuery))
  )
    return undefined;
  const clauses = ["flags", "outputs", "orderBy", "limits"] as const;
  const merged = clauses.reduce(
    (result, clause) =>
      withPart(result, clause, inlineFields(part(outer, clause), source, entries(inner, "outputs"), site)),
    inner,
  );
  return isGrouped(scope.instead(merged)) ? merged : undefined;
}

export const mergeOuterQuery = elimination({
  id: "merge-outer-query",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "An outer query that only passes on a subquery's rows can be left out.",
    de: "Eine äußere Abfrage, die nur die Zeilen einer Unterabfrage weiterreicht, kann entfallen.",
  },
  apply(site) {
    const { node, scope } = site;
    const [source, more] = entries(node, "from");
    if (!source || more || (kid(source).kind !== "select" && kid(source).kind !== "compound")) return undefined;
    const clauses = [part(node, "with"), part(node, "where"), part(node, "having"), part(source, "on")];
    if (
      clauses.some(({ kids }) => kids.length > 0) ||
      isGrouped(scope) ||
      hasWindows(node) ||
      hasStar(node) ||
      usesOutputNames(node)
    )
      return undefined;
    if (flag(node, "distinct") && !isDistinct(node)) return undefined;
    return regrouped(site, source) ?? unwrapped(node, source);
  },
});
