import { call, integer, integerOf, withConditions } from "../../sql/build.js";
import { includesSame } from "../../sql/compare.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, isQuery, kid, withEntries, type Node } from "../../sql/node.js";
import { isColumn, refersTo } from "../../sql/references.js";
import { collect, contains, substitute } from "../../sql/walk.js";
import { equivalence } from "../edit.js";
import { matchesAtMostOnce } from "../facts/dependencies.js";
import { groupKeys } from "../facts/grouping.js";
import { isNeverNull, rowConditions } from "../facts/nullability.js";
import type { Site } from "../site.js";
import { firstOf, inlineFields, placedAt, withoutSource, withSources } from "../surgery.js";
import { canTakeGrouping, groupedBy, isPlainGrouping, leftJoinOf, overPartners, rowKeys } from "./regrouping.js";

/** The conditions on the subquery's columns are tested once its groups exist. */
function withConditionsOnGroups(select: Node, source: Node): Node {
  const conditions = entries(select, "where");
  const late = conditions.filter((each) => refersTo(each, source.ref));
  const early = conditions.filter((each) => !late.includes(each));
  return withConditions(withEntries(select, "where", early), "having", late);
}

function liftedInner(site: Site, source: Node, keys: readonly Node[]): Node {
  const [{ node, scope }, query] = [site, kid(source)];
  const sources = entries(node, "from").flatMap((each) => (each === source ? entries(query, "from") : [each]));
  const joined = withConditions(
    withConditionsOnGroups(withSources(node, sources), source),
    "where",
    entries(query, "where"),
  );
  const grouped = groupedBy(withConditions(joined, "having", entries(query, "having")), [
    ...keys,
    ...groupKeys(scope.enter(query)),
  ]);
  return inlineFields(grouped, source, entries(query, "outputs"), site);
}

/** Without a partner every column of the subquery is NULL, while COUNT over no rows is 0. */
function liftedLeft(site: Site, source: Node, keys: readonly Node[]): Node | undefined {
  const [{ node, scope }, query] = [site, kid(source)];
  const inner = scope.enter(query);
  if (entries(query, "having").length > 0 || !matchesAtMostOnce(source, scope)) return undefined;
  const outputs = entries(query, "outputs");
  const behind = ({ kind, ref, label }: Node): Node | undefined => {
    const found = kind === "field" && ref === source.ref && outputs.find((each) => String(each.ref) === label);
    return found ? kid(found) : undefined;
  };
  const fieldsIn = (tree: Node): Node[] => collect(tree, (each) => behind(each) !== undefined);
  const isKey = (field: Node): boolean =>
    isColumn(behind(field) ?? field) && includesSame(groupKeys(inner), behind(field) ?? field);
  if (!entries(source, "on").flatMap(fieldsIn).every(isKey)) return undefined;

  const conditions = entries(source, "on").map((each) => inlineFields(each, source, outputs, site));
  const join = leftJoinOf(query, conditions, site);
  const rest = withConditionsOnGroups(withoutSource(node, source), source);
  const joined = withEntries(rest, "from", [...entries(rest, "from"), join]);
  const aggregateOf = (field: Node): Node | undefined => {
    const expression = behind(field);
    const aggregate = expression && isAggregate(expression, scope.dialect) ? expression : undefined;
    const result = aggregate && overPartners(aggregate, join, scope.instead(joined));
    return result && placedAt(result, field);
  };
  /** A group's count is 0 only if there is no group. */
  const countsEveryRow = (count: Node): boolean =>
    entries(count, "flags").every(({ kind }) => kind === "distinct") &&
    entries(count, "arguments").every((each) => each.kind === "star" || isNeverNull(each, inner, rowConditions(inner)));

  const readKeys: Node[] = [];
  const lifted = substitute(joined, (each) => {
    const [first, second, more] = each.kind === "call" && each.label === "coalesce" ? entries(each, "arguments") : [];
    const count = first && second && !more && integerOf(second) === 0 ? aggregateOf(first) : undefined;
    if (count?.label === "count") return placedAt(count, each);
    const expression = behind(each);
    if (!expression) return undefined;
    if (isKey(each)) {
      if (!includesSame(readKeys, expression)) readKeys.push(expression);
      return placedAt(expression, each);
    }
    const aggregate = aggregateOf(each);
    if (aggregate?.label !== "count") return aggregate;
    return countsEveryRow(expression) ? call("nullif", [aggregate, integer(0)], each.note) : undefined;
  });
  return fieldsIn(lifted).length === 0 ? groupedBy(lifted, [...keys, ...readKeys]) : undefined;
}

/** The other sources need keys, or grouping would merge their equal rows. */
export const liftGrouping = equivalence({
  id: "lift-grouping",
  stage: "groups",
  kinds: ["select"],
  text: {
    en: "Grouping in a subquery and then joining does the same as joining first and then grouping by the keys.",
    de: "Erst in einer Unterabfrage gruppieren und dann verbinden wirkt wie erst verbinden und dann nach den Schlüsseln gruppieren.",
  },
  apply(site) {
    const { node, scope } = site;
    const sources = entries(node, "from");
    return firstOf(sources, (source) => {
      const query = kid(source);
      if (entries(query, "groupBy").length === 0 || !isPlainGrouping(scope.enter(query))) return undefined;
      const others = sources.filter((each) => each !== source);
      const keys = rowKeys(others, scope);
      // Aggregates can stand neither in another join's ON nor in a subquery.
      const isReadOutOfReach =
        others.some((each) => refersTo(each, source.ref)) ||
        node.kids.some((clause) => contains(clause, (each) => isQuery(each) && refersTo(each, source.ref)));
      const holdsQuery = [...entries(query, "outputs"), ...entries(query, "groupBy")].some((each) =>
        contains(each, isQuery),
      );
      if (!keys || isReadOutOfReach || holdsQuery || !canTakeGrouping(site)) return undefined;
      return source.label === "inner" ? liftedInner(site, source, keys) : liftedLeft(site, source, keys);
    });
  },
});
