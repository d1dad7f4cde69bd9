import { hasStar } from "../edits/facts/position.js";
import type { Dialect } from "../sql/dialect.js";
import { isAggregate } from "../sql/functions.js";
import type { Kind } from "../sql/kinds.js";
import { entries, isQuery, withEntries, withKid, type Node } from "../sql/node.js";
import { contains, transform } from "../sql/walk.js";
import type { Construct, ConstructRule, Deduction } from "./types.js";

type Test = (node: Node, dialect: Dialect) => boolean;

const hasEntries =
  (kind: Kind): Test =>
  (node) =>
    node.kind === kind && node.kids.length > 0;
const isKind =
  (...kinds: Kind[]): Test =>
  (node) =>
    kinds.includes(node.kind);

function readsItself(cte: Node): boolean {
  return contains(cte, ({ kind, label }) => kind === "table" && label.toLowerCase() === cte.note.alias?.toLowerCase());
}

const DEFINITIONS: Record<Construct, readonly [test: Test, en: string, de: string]> = {
  with: [hasEntries("with"), "WITH", "WITH"],
  recursion: [
    (node, dialect) => node.kind === "cte" && (node.label === "recursive" || dialect === "sqlite") && readsItself(node),
    "recursion",
    "Rekursion",
  ],
  subquery: [
    (node) => node.kind !== "branches" && node.kind !== "cte" && node.kids.some(isQuery),
    "a subquery",
    "eine Unterabfrage",
  ],
  join: [
    (node) => node.kind === "from" && node.kids.slice(1).some(({ note }) => note.written !== "comma"),
    "JOIN",
    "JOIN",
  ],
  "outer-join": [(node) => node.kind === "source" && node.label !== "inner", "an outer join", "einen äußeren Join"],
  "natural-join": [isKind("natural"), "NATURAL JOIN", "NATURAL JOIN"],
  "set-operation": [isKind("compound"), "UNION, INTERSECT or EXCEPT", "UNION, INTERSECT oder EXCEPT"],
  distinct: [isKind("distinct"), "DISTINCT", "DISTINCT"],
  "group-by": [hasEntries("groupBy"), "GROUP BY", "GROUP BY"],
  having: [hasEntries("having"), "HAVING", "HAVING"],
  "order-by": [(node) => isQuery(node) && entries(node, "orderBy").length > 0, "ORDER BY", "ORDER BY"],
  limit: [hasEntries("limits"), "LIMIT", "LIMIT"],
  aggregate: [isAggregate, "an aggregate function", "eine Aggregatfunktion"],
  window: [isKind("over"), "a window function", "eine Fensterfunktion"],
  case: [isKind("case", "switch"), "CASE", "CASE"],
  exists: [isKind("exists"), "EXISTS", "EXISTS"],
  in: [isKind("inList", "inQuery"), "IN", "IN"],
  like: [isKind("like"), "LIKE", "LIKE"],
  between: [isKind("between"), "BETWEEN", "BETWEEN"],
  asterisk: [hasStar, "SELECT *", "SELECT *"],
};

/** A WITH query that nothing reads is no use of anything. */
function withoutUnread(tree: Node): Node {
  return transform(tree, (node) => {
    const ctes = isQuery(node) ? entries(node, "with") : [];
    if (ctes.length === 0) return node;
    const read = ctes.reduceRight<Node[]>((kept, cte) => {
      const rest = withEntries(node, "with", kept);
      return readsItself(withKid(cte, 0, rest)) ? [cte, ...kept] : kept;
    }, []);
    return withEntries(node, "with", read);
  });
}

/** The rules that a query breaks as it was written, before binding. */
export function deductionsFor(tree: Node, rules: readonly ConstructRule[], dialect: Dialect): Deduction[] {
  const used = rules.length > 0 ? withoutUnread(tree) : tree;
  return rules.flatMap(({ construct, rule, deduction }) => {
    const [test, en, de] = DEFINITIONS[construct];
    if (contains(used, (node) => test(node, dialect)) === (rule === "required")) return [];
    const text =
      rule === "required"
        ? { en: `This question asks you to use ${en}.`, de: `Diese Aufgabe verlangt ${de}.` }
        : { en: `This question asks you to do without ${en}.`, de: `Diese Aufgabe soll ohne ${de} gelöst werden.` };
    return [{ construct, rule, deduction, text }];
  });
}
