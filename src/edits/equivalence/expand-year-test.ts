import { compare, connect, integerOf } from "../../sql/build.js";
import { mirroredLabel } from "../../sql/hash.js";
import { entries, HOLE, kid, make, type Node } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { seesGroup } from "../facts/position.js";
import type { Scope } from "../facts/scope.js";
import { firstOf } from "../surgery.js";

interface YearTest {
  readonly column: Node;
  readonly operator: string;
  readonly year: number;
}

/** The column whose year a call gives. */
function dateBehind(call: Node, { dialect }: Scope): Node | undefined {
  const [first = HOLE, second, more] =
    call.kind === "call" && entries(call, "flags").length === 0 ? entries(call, "arguments") : [];
  if (more) return undefined;
  if (dialect === "mysql") return call.label === "year" && !second ? first : undefined;
  const isWord = first.kind === "keyword" || first.kind === "string";
  if (dialect === "sqlite") return call.label === "strftime" && isWord && first.label === "%Y" ? second : undefined;
  return ["extract", "date_part"].includes(call.label) && isWord && first.label === "year" ? second : undefined;
}

/** SQLite's year is a text, which is never equal to a number. */
function yearIn(literal: Node, { dialect }: Scope): number | undefined {
  if (literal.kind === "string") return /^\d{4}$/.test(literal.label) ? Number(literal.label) : undefined;
  return dialect === "sqlite" ? undefined : integerOf(literal);
}

function yearTestIn(node: Node, scope: Scope): YearTest | undefined {
  if (node.kind === "like") {
    const [, digits] = (kid(node, 1).kind === "string" && /^(\d{4})-?%$/.exec(kid(node, 1).label)) || [];
    const isPlain = node.label === "like" && node.kids.length === 2 && scope.dialect !== "postgresql";
    return isPlain && digits ? { column: kid(node), operator: "=", year: Number(digits) } : undefined;
  }
  return firstOf([0, 1], (side) => {
    const [column, year] = [dateBehind(kid(node, side), scope), yearIn(kid(node, 1 - side), scope)];
    const operator = side === 0 ? node.label : mirroredLabel("compare", node.label);
    return column && year !== undefined && operator ? { column, operator, year } : undefined;
  });
}

/** In SQLite a timestamp is a text that may name a time zone, and so lie in another year than it starts with. */
export const expandYearTest = equivalence({
  id: "expand-year-test",
  stage: "subqueries",
  kinds: ["compare", "like"],
  text: {
    en: "A test of a date's year does the same as comparing the date with that year's bounds.",
    de: "Eine Prüfung der Jahreszahl wirkt wie ein Vergleich des Datums mit den Grenzen dieses Jahres.",
  },
  apply(site) {
    const { node, scope } = site;
    const test = yearTestIn(node, scope);
    const type = test && scope.columnOf(test.column)?.valueType;
    if (!test || (type !== "date" && (type !== "timestamp" || scope.dialect === "sqlite"))) return undefined;
    const { column, operator, year } = test;
    if (year < 1000 || year > 9998) return undefined;
    // Groups of a year have no one date.
    if (site.clause === "having" && seesGroup(site)) return undefined;
    const bound = (label: string, first: number): Node =>
      compare(label, column, make("string", `${first}-01-01`, [], node.note), node.note);
    if (operator === "=") return connect("and", [bound(">=", year), bound("<", year + 1)], node.note);
    if (operator === ">=" || operator === "<") return bound(operator, year);
    return operator === ">" ? bound(">=", year + 1) : operator === "<=" ? bound("<", year + 1) : undefined;
  },
});
