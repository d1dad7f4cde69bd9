import { usesOutputNames } from "../edits/facts/grouping.js";
import type { Site } from "../edits/site.js";
import { connect, integer, integerOf, isConditionList, withoutKid } from "../sql/build.js";
import type { Kind } from "../sql/kinds.js";
import { entries, kid, withKids, withLabel, type Node } from "../sql/node.js";
import { linksTables } from "../sql/references.js";
import type { Wording } from "../sql/wording.js";

/** A mistake that students commonly make. */
export interface Slip {
  readonly text: Wording;
  /** What the site's node is when someone makes this mistake there. */
  make(site: Site): Node | undefined;
}

function slip(en: string, de: string, make: Slip["make"]): Slip {
  return { text: { en, de }, make };
}

function without(node: Node, test: (child: Node) => boolean): Node | undefined {
  const index = node.kids.findLastIndex(test);
  return index < 0 ? undefined : withoutKid(node, index);
}

const NEAR_COMPARISON = new Map([
  ["<", "<="],
  ["<=", "<"],
  [">", ">="],
  [">=", ">"],
  ["=", "<>"],
  ["<>", "="],
]);
const NEAR_AGGREGATE = new Map([
  ["sum", "count"],
  ["avg", "sum"],
  ["min", "max"],
  ["max", "min"],
  ["count", "sum"],
]);

function relabelled(node: Node, kind: Kind, labels: ReadonlyMap<string, string>): Node | undefined {
  const label = node.kind === kind ? labels.get(node.label) : undefined;
  return label === undefined ? undefined : withLabel(node, label);
}

export const SLIPS: readonly Slip[] = [
  slip("A wrong comparison", "Ein falscher Vergleich", ({ node }) =>
    linksTables(node) ? undefined : relabelled(node, "compare", NEAR_COMPARISON),
  ),
  slip("A wrong value", "Ein falscher Wert", ({ node }) => {
    const value = node.kind === "number" ? integerOf(node) : undefined;
    return value !== undefined
      ? integer(value + 7)
      : node.kind === "string"
        ? withLabel(node, `${node.label}x`)
        : undefined;
  }),
  slip("A wrong column", "Eine falsche Spalte", ({ node, scope }) => {
    const own = scope.columnOf(node);
    const other =
      own &&
      scope.find(node.ref)?.table?.columns.findLast((column) => column !== own && column.valueType === own.valueType);
    return other && withLabel(node, other.name);
  }),
  slip("A column is missing", "Eine Spalte fehlt", ({ node, parent }) =>
    node.kind === "outputs" && node.kids.length > 1 && !parent?.parent && parent && !usesOutputNames(parent.node)
      ? without(node, () => true)
      : undefined,
  ),
  slip("Two columns are swapped", "Zwei Spalten sind vertauscht", ({ node, parent }) =>
    node.kind === "outputs" && node.kids.length > 1 && !parent?.parent
      ? withKids(node, [kid(node, 1), kid(node, 0), ...node.kids.slice(2)])
      : undefined,
  ),
  slip("A condition is missing", "Eine Bedingung fehlt", ({ node }) =>
    isConditionList(node) ? without(node, (each) => !linksTables(each)) : undefined,
  ),
  slip("A join condition is missing", "Eine Join-Bedingung fehlt", ({ node }) =>
    isConditionList(node) ? without(node, linksTables) : undefined,
  ),
  slip("The wrong kind of join", "Die falsche Art von Join", ({ node }) =>
    node.kind === "source" && entries(node, "on").length > 0
      ? withLabel(node, node.label === "inner" ? "left" : "inner")
      : undefined,
  ),
  slip("OR in place of AND", "OR statt AND", ({ node }) =>
    isConditionList(node) && node.kids.length > 1
      ? withKids(node, [...node.kids.slice(0, -2), connect("or", node.kids.slice(-2))])
      : undefined,
  ),
  slip("AND in place of OR", "AND statt OR", ({ node }) =>
    node.kind === "or" && node.kids.length === 2 ? connect("and", node.kids) : undefined,
  ),
  slip("NOT is missing", "NOT fehlt", ({ node }) => (node.kind === "not" ? kid(node) : undefined)),
  slip("DISTINCT is missing", "DISTINCT fehlt", ({ node }) =>
    node.kind === "flags" ? without(node, ({ kind }) => kind === "distinct") : undefined,
  ),
  slip("A wrong aggregate", "Ein falsches Aggregat", ({ node }) =>
    entries(node, "arguments").some(({ kind }) => kind === "star")
      ? undefined
      : relabelled(node, "call", NEAR_AGGREGATE),
  ),
  slip("GROUP BY is missing", "GROUP BY fehlt", ({ node }) =>
    node.kind === "groupBy" && node.kids.length > 0 ? withKids(node, []) : undefined,
  ),
  slip("The wrong sort direction", "Die falsche Sortierrichtung", ({ node }) =>
    relabelled(
      node,
      "sortKey",
      new Map([
        ["asc", "desc"],
        ["desc", "asc"],
      ]),
    ),
  ),
  slip("ORDER BY is missing", "ORDER BY fehlt", ({ node }) =>
    node.kind === "orderBy" && node.kids.length > 0 ? withKids(node, []) : undefined,
  ),
  slip("LIMIT is missing", "LIMIT fehlt", ({ node }) =>
    node.kind === "limits" && node.kids.length > 0 ? withKids(node, []) : undefined,
  ),
];
