import { entries, HOLE, isQuery, kid, type Node } from "../../sql/node.js";
import { isColumn } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Site } from "../site.js";
import { isMoment } from "./literals.js";
import type { Scope } from "./scope.js";
import { areComparable, familyOf, isNumeric, typeOf, type Type } from "./value-types.js";

/** In SQLite, these convert what they are compared with. */
function hasAffinity(node: Node): boolean {
  if (node.kind === "row" || node.kind === "collate") return node.kids.some(hasAffinity);
  return isColumn(node) || isQuery(node) || node.kind === "cast" || node.kind === "outputName";
}

/** The values that a comparison, BETWEEN, IN or a CASE with a value compares: the first with each of the others. */
export function comparedOperands(node: Node): readonly Node[] {
  if (node.kind === "inList") return [kid(node), ...entries(node, "members")];
  if (node.kind === "switch")
    return node.kids.flatMap((each) => (each.kind === "else" ? [] : each.kind === "when" ? [kid(each)] : [each]));
  return node.kind === "compare" || node.kind === "between" ? node.kids : [];
}

/** MySQL brings all operands to one type, so that one number among them has the texts compared as numbers too. */
function convertsAlikeInMysql(types: readonly Type[]): boolean {
  const [own, ...others] = types.map(familyOf);
  if (own === "number") return !others.includes("moment");
  if (own === "moment") return !others.includes("number") || others.every((family) => family === "number");
  return new Set(others.filter((family) => family !== "null")).size < 2;
}

/**
 * Whether BETWEEN, IN with a list or a CASE with a value does the same as its comparisons written out. SQLite ignores
 * the affinity of a list's member, and takes a collation from the left. PostgreSQL rounds a list's members to the
 * operand's type, so that a REAL can be in `(0.1, 0.2)` and equal to neither.
 */
export function comparesOneByOne(node: Node, scope: Scope): boolean {
  const [operand = HOLE, ...others] = comparedOperands(node);
  const typeAt = (each: Node): Type => typeOf(each, scope);
  if (scope.dialect === "mysql") return convertsAlikeInMysql([operand, ...others].map(typeAt));
  if (node.kind === "between") return true;
  const type = typeAt(operand);
  if (scope.dialect === "sqlite")
    return others.every((each) => !hasAffinity(each) || areComparable(type, typeAt(each)));
  const isFraction = (each: Node): boolean => isNumeric(typeAt(each)) && typeAt(each) !== "integer";
  const mayBeReal = type === "float" || type === "number" || type === "unknown";
  return node.kind !== "inList" || !mayBeReal || others.length < 2 || !others.some(isFraction);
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
  // A date column is numeric too, but no affinity makes a number of a date's text.
  const isText = ({ kind, label }: Node, at: number): boolean =>
    types[at] === "text" && !(kind === "string" && isMoment(label, scope.dialect));
  if (operands.some(({ kind }, at) => kind !== "row" && types[at] === "unknown")) return true;
  const known = new Set(types.filter((type) => type !== "null"));
  return known.size > 1 && (operands.some(isText) || types.some((type) => type.startsWith("other")));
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
