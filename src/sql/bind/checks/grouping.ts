import { identical, same } from "../../compare.js";
import { isAggregate } from "../../functions.js";
import { entries, isQuery, kid, part, type Node } from "../../node.js";
import { isColumn, leafSources } from "../../references.js";
import { tableNamed } from "../../schema.js";
import { collect, contains } from "../../walk.js";
import { meaning } from "../terms.js";
import type { FaultContext } from "./context.js";

function termsOf(key: Node, select: Node): Node[] {
  const isList = key.kind === "grouping" || key.kind === "row";
  return isList ? key.kids.flatMap((each) => termsOf(each, select)) : [meaning(key, select)];
}

function groupingTerms(select: Node): Node[] {
  return entries(select, "groupBy").flatMap((key) => termsOf(kid(key), select));
}

/** Visits the select's own columns that stand outside its aggregates and outside `covered` expressions. */
function looseColumns(context: FaultContext, select: Node, root: Node, covered: readonly Node[]): Node[] {
  const own = new Set(leafSources(part(select, "from")).map(({ ref }) => ref));
  const found: Node[] = [];
  const visit = (node: Node, nested: boolean): void => {
    if (covered.some((each) => identical(each, node))) return;
    if (isColumn(node) && own.has(node.ref)) found.push(node);
    if (isAggregate(node, context.dialect)) {
      if (!nested || collect(node, isColumn).every(({ ref }) => own.has(ref))) return;
    }
    for (const child of node.kids) visit(child, nested || node.kind === "select");
  };
  visit(root, false);
  return found;
}

/** The aggregates in a clause that fold this select's rows: a subquery's do when they read only its columns. */
export function ownAggregates(context: FaultContext, select: Node, clause: Node): Node[] {
  const own = new Set(leafSources(part(select, "from")).map(({ ref }) => ref));
  const found: Node[] = [];
  const visit = (node: Node, nested: boolean): void => {
    if (isAggregate(node, context.dialect)) {
      const reads = collect(node, isColumn).map(({ ref }) => own.has(ref));
      const mine = nested ? reads.length > 0 && !reads.includes(false) : reads.length === 0 || reads.includes(true);
      if (mine || (!nested && contains(node, isQuery))) return void found.push(node);
    }
    for (const child of node.kids) visit(child, nested || node.kind === "select");
  };
  visit(clause, false);
  return found;
}

function checkDistinctOn(context: FaultContext, select: Node, keys: readonly Node[], sorted: readonly Node[]): void {
  if ([...keys, ...sorted].some((term) => contains(term, ({ kind }) => kind === "name" || kind === "hole"))) return;
  let open = keys;
  for (const term of sorted) {
    const isTerm = (key: Node): boolean => identical(key, meaning(term, select));
    if (open.length > 0 && !keys.some(isTerm)) return context.report("distinct-on-order", term);
    open = open.filter((key) => !isTerm(key));
  }
}

function checkPostgresql(context: FaultContext, select: Node): void {
  const selected = context.selected(select);
  const sorted = entries(select, "orderBy").map((key) => kid(key));
  const distinct = entries(select, "flags").find((flag) => flag.kind === "distinct");
  if (distinct) checkDistinctOn(context, select, distinct.kids, sorted);
  if (distinct?.kids.length === 0 && selected) {
    for (const term of sorted) {
      if (term.kind === "outputName" || contains(term, ({ kind }) => kind === "name" || kind === "hole")) continue;
      if (!selected.some((each) => same(each, term))) {
        context.report("order-not-selected", term);
      }
    }
  }
  const grouped =
    entries(select, "groupBy").length + entries(select, "having").length > 0 ||
    ownAggregates(context, select, part(select, "outputs")).length > 0 ||
    ownAggregates(context, select, part(select, "orderBy")).length > 0;
  const terms = grouped ? groupingTerms(select) : [];
  // A grouping term that did not resolve is a fault already, and may be just the column that is missed.
  if (!grouped || terms.some(({ kind }) => kind === "name" || kind === "hole")) return;
  // A key inside ROLLUP or CUBE is missing from some of the groupings.
  const plainTerms = entries(select, "groupBy").flatMap((key) =>
    kid(key).kind === "grouping" ? [] : termsOf(kid(key), select),
  );
  const hasKeyGrouped = (id: number): boolean => {
    const relation = kid(context.sources.get(id) ?? select);
    const key = relation.kind === "table" ? (tableNamed(context.schema, relation.label)?.primaryKey ?? []) : [];
    return key.length > 0 && key.every((name) => plainTerms.some((term) => term.ref === id && term.label === name));
  };
  const reported: Node[] = [];
  for (const root of [
    ...(selected ?? entries(select, "outputs")),
    part(select, "having"),
    part(select, "flags"),
    ...sorted,
  ]) {
    for (const column of looseColumns(context, select, root, terms)) {
      if (hasKeyGrouped(column.ref) || reported.some((each) => identical(each, column))) continue;
      reported.push(column);
      context.report("ungrouped-column", column, context.spell(column));
    }
  }
}

/** Each dialect's rules on what a grouped or distinct query may use. */
export function checkGrouping(context: FaultContext, select: Node): void {
  if (context.dialect === "postgresql") return checkPostgresql(context, select);
  const having = part(select, "having");
  if (context.dialect === "sqlite") {
    if (entries(select, "groupBy").length > 0 || having.kids.length + entries(select, "orderBy").length === 0) return;
    if (ownAggregates(context, select, part(select, "outputs")).length > 0) return;
    if (having.kids.length > 0) context.report("having-without-groups", having);
    for (const call of ownAggregates(context, select, part(select, "orderBy"))) {
      context.report("misplaced-aggregate", call, call.label.toUpperCase(), "ORDER BY");
    }
    return;
  }
  if (having.kids.length === 0) return;
  const selected = context.selected(select);
  if (!selected) return;
  for (const column of looseColumns(
    context,
    select,
    having,
    [...selected, ...groupingTerms(select)].filter(isColumn),
  )) {
    context.report("having-column", column, context.spell(column));
  }
}
