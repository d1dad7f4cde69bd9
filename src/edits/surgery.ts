import {
  entries,
  isQuery,
  kid,
  make,
  part,
  withEntries,
  withKids,
  withLabel,
  withNote,
  withPart,
  type Node,
} from "../sql/node.js";
import { copyOf, fieldKeys, freeReferences, leafSources, refersTo } from "../sql/references.js";
import { mapKids, substitute } from "../sql/walk.js";
import { isGrouped } from "./facts/grouping.js";
import { hasBareStar, hasStar, isLeftDeep } from "./facts/position.js";
import type { Site } from "./site.js";

/** The first result that a function gives for a list's items. */
export function firstOf<T, R>(items: readonly T[], attempt: (item: T, index: number) => R | undefined): R | undefined {
  for (let index = 0; index < items.length; index++) {
    const result = attempt(items[index] as T, index);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** Whether a SELECT's sources can be added, removed and moved one by one: inner joins have their ON in WHERE. */
export function hasMovableSources(select: Node): boolean {
  const from = part(select, "from");
  const standsAlone = (source: Node): boolean =>
    (source.label === "left" || entries(source, "on").length === 0) &&
    (source.label === "left" || kid(source).kind !== "from") &&
    !leafSources(from).some(({ ref }) => refersTo(kid(source), ref));
  return select.kind === "select" && !hasBareStar(select) && isLeftDeep(from) && from.kids.every(standsAlone);
}

export function isOpenToSurgery(select: Node): boolean {
  return !hasStar(select) && hasMovableSources(select);
}

/** Puts inner sources first, so that each left join still comes after all that it reads. */
export function withSources(select: Node, sources: readonly Node[]): Node {
  const inner = sources.filter(({ label }) => label === "inner");
  return withEntries(select, "from", [...inner, ...sources.filter((source) => !inner.includes(source))]);
}

export function withoutSource(select: Node, source: Node): Node {
  return withSources(
    select,
    entries(select, "from").filter(({ ref }) => ref !== source.ref),
  );
}

export function withoutEntry(
  node: Node,
  clause: "where" | "having" | "groupBy" | "orderBy" | "with",
  entry: Node,
): Node {
  const kids = entries(node, clause);
  return withEntries(node, clause, kids.toSpliced(kids.indexOf(entry), 1));
}

export function emptied(node: Node, clause: "where" | "having" | "groupBy" | "orderBy" | "on" | "flags"): Node {
  return withEntries(node, clause, []);
}

/** The ids that a source's columns carry. */
export function idsIn(source: Node): number[] {
  return kid(source).kind === "from" ? leafSources(kid(source)).map(({ ref }) => ref) : [source.ref];
}

/** Whether anything in a query, outside the source itself, reads a source. */
export function isReadElsewhere(select: Node, source: Node): boolean {
  const ids = idsIn(source);
  const without = withEntries(
    select,
    "from",
    entries(select, "from").filter(({ ref }) => ref !== source.ref),
  );
  return freeReferences(without).some(({ ref }) => ids.includes(ref));
}

/** Writes out a derived table's columns as the expressions behind them. */
export function inlineFields(node: Node, source: Node, outputs: readonly Node[], site: Site): Node {
  return substitute(node, (each) => {
    const output =
      each.kind === "field" && each.ref === source.ref && outputs.find(({ ref }) => String(ref) === each.label);
    return output ? copyOf(kid(output), () => site.newId()) : undefined;
  });
}

export function placedAt(node: Node, original: Node): Node {
  return withNote(node, { span: original.note.span });
}

/** Dropping a query's last aggregate would turn one row into many. */
export function keepsGrouping(site: Site, changed: Node): Node | undefined {
  return isGrouped(site.scope) === isGrouped(site.scope.instead(changed)) ? changed : undefined;
}

/** Gives a query's leading outputs the keys and names of others, by position. */
export function headedLike(query: Node, outputs: readonly Node[]): Node {
  if (query.kind === "compound") {
    const branches = mapKids(part(query, "branches"), (branch, index) =>
      index === 0 ? headedLike(branch, outputs) : branch,
    );
    return rekeyed(withPart(query, "branches", branches), query, outputs);
  }
  if (query.kind !== "select") return query;
  const own = part(query, "outputs");
  const renamed = own.kids.map((output, index) => {
    const model = outputs[index] ?? output;
    return make("output", model.label, output.kids, { ...output.note, alias: model.note.alias }, model.ref);
  });
  return rekeyed(withPart(query, "outputs", withKids(own, renamed)), query, outputs);
}

function rekeyed(query: Node, before: Node, outputs: readonly Node[]): Node {
  const keys = fieldKeys(before);
  return mapKids(query, (clause) =>
    substitute(clause, (node) => {
      if (isQuery(node)) return node;
      const model = node.kind === "outputName" ? outputs[keys.indexOf(node.label)] : undefined;
      return model && withLabel(node, String(model.ref));
    }),
  );
}
