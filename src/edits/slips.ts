import { connect, flag, integer, integerOf, isConditionList, not, withDistinct, withoutKid } from "../sql/build.js";
import type { Kind } from "../sql/kinds.js";
import { entries, kid, withKids, withLabel, withRef, type Node } from "../sql/node.js";
import { fieldKeys, isColumn, linksTables } from "../sql/references.js";
import { columnNamed } from "../sql/schema.js";
import type { Wording } from "../sql/wording.js";
import { usesOutputNames } from "./facts/grouping.js";
import { areComparable, typeOf } from "./facts/value-types.js";
import type { Site } from "./site.js";

/** A mistake that students commonly make. */
interface Slip {
  readonly text: Wording;
  /** What the site's node can be when someone makes this mistake there, the likeliest first. */
  make(site: Site): readonly Node[];
}

function slip(en: string, de: string, make: Slip["make"]): Slip {
  return { text: { en, de }, make };
}

function without(node: Node, test: (child: Node) => boolean = () => true): Node[] {
  return node.kids.flatMap((child, index) => (test(child) ? [withoutKid(node, index)] : [])).reverse();
}

const COMPARISONS = ["<", "<=", ">", ">=", "=", "<>"];
const AGGREGATES = ["min", "max", "sum", "count", "avg"];

/** Labels come in pairs that are easily confused. */
function relabelled(node: Node, kind: Kind, labels: readonly string[]): Node[] {
  const index = node.kind === kind ? labels.indexOf(node.label) : -1;
  const others = index < 0 ? [] : new Set([labels[index ^ 1] ?? node.label, ...labels]);
  return [...others].filter((label) => label !== node.label).map((label) => withLabel(node, label));
}

function otherColumns({ node, scope }: Site): Node[] {
  const owner = isColumn(node) ? scope.find(node.ref) : undefined;
  if (!owner) return [];
  const inner = owner.owner.queryBehind(kid(owner.source));
  const labels = owner.table?.columns.map(({ name }) => name) ?? (inner ? fieldKeys(inner.query) : []);
  const own = labels.filter((label) => label !== node.label).map((label) => withLabel(node, label));
  const namesakes = [...scope.sources.values()].flatMap(({ source, table }) =>
    source.ref !== node.ref && table && columnNamed(table, node.label) ? [withRef(node, source.ref)] : [],
  );
  return [...own.reverse(), ...namesakes].filter((other) => areComparable(typeOf(other, scope), typeOf(node, scope)));
}

function isResultList({ node, parent }: Site): boolean {
  return node.kind === "outputs" && node.kids.length > 1 && parent !== undefined && !parent.parent;
}

function isCountOfRows(node: Node): boolean {
  return entries(node, "arguments").some(({ kind }) => kind === "star");
}

export const SLIPS: readonly Slip[] = [
  slip("A condition is missing", "Eine Bedingung fehlt", ({ node }) =>
    isConditionList(node) ? without(node, (each) => !linksTables(each)) : [],
  ),
  slip("A join condition is missing", "Eine Join-Bedingung fehlt", ({ node }) =>
    isConditionList(node) ? without(node, linksTables) : [],
  ),
  slip("The wrong kind of join", "Die falsche Art von Join", ({ node }) =>
    entries(node, "on").length > 0 ? relabelled(node, "source", ["inner", "left", "right"]) : [],
  ),
  slip("NOT is missing", "NOT fehlt", ({ node }) => (node.kind === "not" ? [kid(node)] : [])),
  slip("NOT where none belongs", "NOT, wo keines hingehört", ({ node, parent }) =>
    parent?.node.kind !== "not" && ["inQuery", "inList", "exists", "is"].includes(node.kind) ? [not(node)] : [],
  ),
  slip("OR in place of AND", "OR statt AND", ({ node }) =>
    isConditionList(node) && node.kids.length > 1
      ? [withKids(node, [...node.kids.slice(0, -2), connect("or", node.kids.slice(-2))])]
      : [],
  ),
  slip("AND in place of OR", "AND statt OR", ({ node }) =>
    node.kind === "or" && node.kids.length === 2 ? [connect("and", node.kids)] : [],
  ),
  slip("DISTINCT is missing", "DISTINCT fehlt", ({ node }) =>
    node.kind === "flags" ? without(node, ({ kind }) => kind === "distinct") : [],
  ),
  slip("DISTINCT where none belongs", "DISTINCT, wo keines hingehört", ({ node, parent }) =>
    !parent && node.kind === "select" && !flag(node, "distinct") ? [withDistinct(node, true)] : [],
  ),
  slip("A wrong aggregate", "Ein falsches Aggregat", ({ node }) =>
    isCountOfRows(node) ? [] : relabelled(node, "call", AGGREGATES),
  ),
  slip("A grouping column is missing", "Eine Gruppierungsspalte fehlt", ({ node }) =>
    node.kind === "groupBy" ? without(node) : [],
  ),
  slip("The wrong sort direction", "Die falsche Sortierrichtung", ({ node }) =>
    relabelled(node, "sortKey", ["asc", "desc"]),
  ),
  slip("A sort key is missing", "Ein Sortierschlüssel fehlt", ({ node }) =>
    node.kind === "orderBy" ? without(node) : [],
  ),
  slip("LIMIT is missing", "LIMIT fehlt", ({ node }) => (node.kind === "limits" ? without(node) : [])),
  slip("A column is missing", "Eine Spalte fehlt", (site) =>
    isResultList(site) && !usesOutputNames(site.scope.query) ? without(site.node) : [],
  ),
  slip("Two columns are swapped", "Zwei Spalten sind vertauscht", (site) =>
    isResultList(site) ? [withKids(site.node, [kid(site.node, 1), kid(site.node, 0), ...site.node.kids.slice(2)])] : [],
  ),
  slip("A wrong comparison", "Ein falscher Vergleich", ({ node }) =>
    linksTables(node) && node.label === "=" ? [] : relabelled(node, "compare", COMPARISONS),
  ),
  slip("A wrong value", "Ein falscher Wert", ({ node }) => {
    const value = node.kind === "number" ? integerOf(node) : undefined;
    return value !== undefined
      ? [integer(value + 1)]
      : node.kind === "string"
        ? [withLabel(node, otherText(node.label))]
        : [];
  }),
  slip("A wrong column", "Eine falsche Spalte", otherColumns),
];

/** A date stays a date. */
function otherText(text: string): string {
  return /^\d{4}-\d\d-\d\d/.test(text) ? text.replace(/^\d{4}/, (year) => String(Number(year) - 4)) : `${text}s`;
}

/** Each query that one slip makes of another, kind by kind. */
export function* slipsOf(root: Site, kinds: readonly Slip[] = SLIPS): Generator<Node> {
  const sites = root.all();
  for (const kind of kinds) for (const site of sites) for (const node of kind.make(site)) yield site.replacedBy(node);
}
