import { integerOf } from "../../sql/build.js";
import { entries, isQuery, kid, type Node } from "../../sql/node.js";
import { isColumn } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Site } from "../site.js";
import type { Scope } from "./scope.js";
import { areComparable, isNumeric, typeOf, type Type } from "./value-types.js";

/** In SQLite, these convert what they are compared with. */
function hasAffinity(node: Node): boolean {
  if (node.kind === "row" || node.kind === "collate") return node.kids.some(hasAffinity);
  return isColumn(node) || isQuery(node) || node.kind === "cast" || node.kind === "outputName";
}

/**
 * Whether IN with a list converts each member as `=` would. SQLite ignores a member's affinity. PostgreSQL rounds the
 * members to the operand's type, so that a REAL can be in `(0.1, 0.2)` and equal to neither.
 */
export function isListOfEqualities(inList: Node, scope: Scope): boolean {
  const members = entries(inList, "members");
  if (scope.dialect === "mysql") return true;
  const type = typeOf(kid(inList), scope);
  if (scope.dialect === "sqlite")
    return members.every((member) => !hasAffinity(member) || areComparable(type, typeOf(member, scope)));
  return type !== "float" || members.length < 2 || members.every((member) => integerOf(member) !== undefined);
}

/** Whether COLLATE or BINARY can tell apart values of its operand that are equal without it. */
export function splitsEqualValues(node: Node, scope: Scope): boolean {
  if (node.kind === "collate") return scope.dialect === "mysql" || typeOf(kid(node), scope) !== "text";
  return (node.kind === "prefix" || node.kind === "cast" || node.kind === "call") && node.label.includes("binary");
}

const SHOWS_FRACTION = /^(\/|\|\||typeof|printf|format|quote|\w*concat\w*|string_agg|length)$/;
const COMPARISONS = new Set(["compare", "between", "inList", "inQuery", "switch"]);

function comparesTextWithNumber({ node, scope }: Site): boolean {
  if (!COMPARISONS.has(node.kind) || !contains(node, (each) => each.kind === "field" || isQuery(each))) return false;
  const operands = node.kids.flatMap((each) => (["members", "row", "when"].includes(each.kind) ? each.kids : [each]));
  const types = operands.map((each) => typeOf(each, scope));
  return types.includes("text") && types.some(isNumeric);
}

/**
 * Whether the rest of the query could tell the values at a site from equal ones of the same types. In SQLite a mix of
 * numbers may hold 1 or 1.0, which divide differently, and a subquery's column hands on its affinity.
 */
export function showsMoreThanValues(site: Site, types: readonly Type[]): boolean {
  if (site.schema.dialect !== "sqlite" || !site.parent) return false;
  const shows = (node: Node): boolean =>
    node !== site.node &&
    (node.kind === "cast" ||
      ((node.kind === "operator" || node.kind === "call") && SHOWS_FRACTION.test(node.label)) ||
      node.kids.some(shows));
  if (types.includes("number") && shows(site.root.node)) return true;
  const isHandedOn = isQuery(site.node) || (site.parent.node.kind === "output" && site.scope.parent !== undefined);
  return isHandedOn && site.root.all().some(comparesTextWithNumber);
}
