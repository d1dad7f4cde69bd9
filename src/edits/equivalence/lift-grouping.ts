import { call, integer, integerOf, withConditions } from "../../sql/build.js";
import { includesSame, withoutRepeats } from "../../sql/compare.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, isQuery, kid, part, withEntries, type Node } from "../../sql/node.js";
import { isColumn, refersTo } from "../../sql/references.js";
import { collect, contains, substitute } from "../../sql/walk.js";
import { matchesAtMostOnce } from "../facts/dependencies.js";
import { aggregatesOf, groupKeys, readsInOrder } from "../facts/grouping.js";
import { isNeverNull, rowConditions } from "../facts/nullability.js";
import type { Scope } from "../facts/scope.js";
import type { Site } from "../site.js";
import { firstOf, inlineFields, placedAt, withoutSource, withSources } from "../surgery.js";
import { exchange } from "./guarded.js";
import { canTakeGrouping, groupedBy, isPlainGrouping, leftJoinOf, overPartners, rowKeys } from "./regrouping.js";

/** The conditions on the subquery's columns are tested once its groups exist. */
function withConditionsOnGroups(select: Node, source: Node): Node {
  const conditions = entries(select, "where");
  const late = conditions.filter((each) => refersTo(each, source.ref));
  const early = conditions.filter((each) => !late.includes(each));
  return withConditions(withEntries(select, "where", early), "having", late);
}

function liftedInner(site: Site, source: Node, keys: readonly Node[]): Node {
  const { node, scope } = site;
  const query = kid(source);
  const sources = entries(node, "from").flatMap((each) => (each === source ? entries(query, "from") : [each]));
  const joined = withConditionsOnGroups(withSources(node, sources), source);
  const filtered = withConditions(joined, "where", entries(query, "where"));
  const tested = withConditions(filtered, "having", entries(query, "having"));
  const grouped = groupedBy(tested, [...keys, ...groupKeys(scope.enter(query))]);
  return inlineFields(grouped, source, entries(query, "outputs"), site);
}

/** The expression behind a node, if that is a column of the subquery. */
function behind({ kind, ref, label }: Node, source: Node): Node | undefined {
  if (kind !== "field" || ref !== source.ref) return undefined;
  const found = entries(kid(source), "outputs").find((each) => String(each.ref) === label);
  return found && kid(found);
}

/** An outer query's column can be a key too, but it would not turn NULL without a partner. */
function isOwnKey(expression: Node, inner: Scope): boolean {
  return isColumn(expression) && inner.sources.has(expression.ref) && includesSame(groupKeys(inner), expression);
}

/** Such a count is 0 only if there is no group. */
function countsEveryRow(count: Node, inner: Scope): boolean {
  const isCounted = (each: Node): boolean => each.kind === "star" || isNeverNull(each, inner, rowConditions(inner));
  return (
    entries(count, "flags").every(({ kind }) => kind === "distinct") && entries(count, "arguments").every(isCounted)
  );
}

/** The `x` of `COALESCE(x, 0)`. */
function defaultedToZero(node: Node): Node | undefined {
  const [first, second, more] = node.kind === "call" && node.label === "coalesce" ? entries(node, "arguments") : [];
  return second && !more && integerOf(second) === 0 ? first : undefined;
}

/** Without a partner every column of the subquery is NULL, while COUNT over no rows is 0. */
function liftedLeft(site: Site, source: Node, keys: readonly Node[]): Node | undefined {
  const { node, scope } = site;
  const query = kid(source);
  const inner = scope.enter(query);
  if (entries(query, "having").length > 0 || !matchesAtMostOnce(source, scope)) return undefined;
  const readBy = (tree: Node): Node[] => collect(tree, isColumn).flatMap((each) => behind(each, source) ?? []);
  if (!readBy(part(source, "on")).every((each) => isOwnKey(each, inner))) return undefined;

  const conditions = entries(source, "on").map((each) => inlineFields(each, source, entries(query, "outputs"), site));
  const join = leftJoinOf(query, conditions, site);
  const rest = withConditionsOnGroups(withoutSource(node, source), source);
  const joined = withEntries(rest, "from", [...entries(rest, "from"), join]);
  const aggregateOf = (field: Node): Node | undefined => {
    const expression = behind(field, source);
    if (!expression || !isAggregate(expression, scope.dialect)) return undefined;
    return overPartners(expression, join, scope.instead(joined));
  };
  const writtenOut = (each: Node): Node | undefined => {
    const defaulted = defaultedToZero(each);
    const count = defaulted && aggregateOf(defaulted);
    if (count?.label === "count") return placedAt(count, each);
    const expression = behind(each, source);
    if (!expression) return undefined;
    if (isOwnKey(expression, inner)) return placedAt(expression, each);
    const aggregate = aggregateOf(each);
    if (aggregate?.label !== "count") return aggregate && placedAt(aggregate, each);
    if (!countsEveryRow(expression, inner)) return undefined;
    return call("nullif", [placedAt(aggregate, each), integer(0)], each.note);
  };

  const lifted = substitute(joined, writtenOut);
  const readKeys = withoutRepeats(readBy(joined).filter((each) => isOwnKey(each, inner)));
  return readBy(lifted).length === 0 ? groupedBy(lifted, [...keys, ...readKeys]) : undefined;
}

/** A join need not keep the order in which a subquery hands its rows to GROUP_CONCAT. */
function isLiftable(inner: Scope): boolean {
  const { query } = inner;
  if (entries(query, "groupBy").length === 0 || !isPlainGrouping(inner)) return false;
  if (contains(part(query, "outputs"), isQuery) || contains(part(query, "groupBy"), isQuery)) return false;
  return !readsInOrder(inner) || [...inner.sources.values()].every(({ table }) => table !== undefined);
}

/** The other sources need keys, or grouping would merge their equal rows. */
export const liftGrouping = exchange({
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
      if (kid(source).kind !== "select" || !isLiftable(scope.enter(kid(source)))) return undefined;
      const others = sources.filter((each) => each !== source);
      const keys = rowKeys(others, scope);
      // Aggregates can stand neither in another join's ON nor in a subquery.
      const isReadOutOfReach =
        others.some((each) => refersTo(each, source.ref)) ||
        node.kids.some((clause) => contains(clause, (each) => isQuery(each) && refersTo(each, source.ref)));
      if (!keys || isReadOutOfReach || !canTakeGrouping(site)) return undefined;
      const lifted = source.label === "inner" ? liftedInner(site, source, keys) : liftedLeft(site, source, keys);
      // Grouping without aggregates is DISTINCT, which has rules of its own.
      return lifted && aggregatesOf(scope.instead(lifted)).length > 0 ? lifted : undefined;
    });
  },
});
