import { functionInfo } from "../functions.js";
import { entries, kid, type Node } from "../node.js";
import { leadingBranch } from "../references.js";
import { columnNamed, tableNamed, type ValueType } from "../schema.js";
import type { FaultContext } from "./fault-context.js";

/** Types that PostgreSQL compares with each other without a cast. */
type Family = "number" | "text" | "boolean" | "moment";

const FAMILIES: Partial<Record<ValueType, Family>> = {
  integer: "number",
  decimal: "number",
  float: "number",
  text: "text",
  boolean: "boolean",
  date: "moment",
  timestamp: "moment",
};

const CONDITIONS = new Set("and or not compare is between like inList inQuery quantified exists".split(" "));
const NUMERIC_FUNCTIONS = new Set(["sum", "avg", "abs", "round"]);

function resultsOf(choice: Node): Node[] {
  const arms = choice.kids.filter(({ kind }) => kind === "when" || kind === "else");
  return arms.map((arm) => kid(arm, arm.kids.length - 1));
}

/** Undefined where there is any doubt, and for a quoted literal, which takes the type that is wanted. */
function familyOf(context: FaultContext, node: Node, depth = 0): Family | undefined {
  if (CONDITIONS.has(node.kind)) return "boolean";
  const inner = (child: Node): Family | undefined => (depth < 20 ? familyOf(context, child, depth + 1) : undefined);
  if (node.kind === "constant" && (node.label === "true" || node.label === "false")) return "boolean";
  const relation = kid(context.sources.get(node.ref) ?? node);
  switch (node.kind) {
    case "number":
      return "number";
    case "column": {
      const table = tableNamed(context.schema, relation.label);
      const column = table && columnNamed(table, node.label);
      return column && FAMILIES[column.valueType];
    }
    case "field": {
      const query = relation.kind === "cteName" ? kid(context.ctes.get(relation.ref) ?? node) : relation;
      const output = entries(leadingBranch(query), "outputs").find(({ ref }) => String(ref) === node.label);
      return output && inner(kid(output));
    }
    case "select":
    case "compound": {
      const outputs = entries(leadingBranch(node), "outputs");
      return outputs[0] && outputs.length === 1 ? inner(kid(outputs[0])) : undefined;
    }
    case "case":
    case "switch":
      return resultsOf(node)
        .map(inner)
        .find((family) => family !== undefined);
    case "operator":
      return "+-*/%".includes(node.label) && node.kids.every((each) => inner(each) === "number") ? "number" : undefined;
    case "call": {
      const returns = functionInfo(node.label, context.dialect)?.returns;
      const [first] = entries(node, "arguments");
      if (returns === "argument") return first && inner(first);
      if (NUMERIC_FUNCTIONS.has(node.label)) return first && inner(first) === "number" ? "number" : undefined;
      return returns && FAMILIES[returns];
    }
    default:
      return undefined;
  }
}

function clash(context: FaultContext, a: Node, b: Node): boolean {
  const [left, right] = [familyOf(context, a), familyOf(context, b)];
  if (left && right) return left !== right;
  const literal = a.kind === "string" ? a : b.kind === "string" ? b : undefined;
  return literal !== undefined && (left ?? right) === "number" && !/\d|nan|inf/i.test(literal.label);
}

/** Whether a node plainly mixes types in a way that PostgreSQL refuses. */
export function mismatchesTypes(context: FaultContext, node: Node): boolean {
  const isNot = (child: Node, wanted: Family): boolean => (familyOf(context, child) ?? wanted) !== wanted;
  const isText = (child: Node): boolean => familyOf(context, child) === "text";
  switch (node.kind) {
    case "compare":
    case "between":
    case "inQuery":
    case "quantified":
      return node.kids.slice(1).some((other) => clash(context, kid(node), other));
    case "inList":
      return entries(node, "members").some((member) => clash(context, kid(node), member));
    case "like":
      return node.kids.some((child) => isNot(child, "text"));
    case "and":
    case "or":
    case "not":
    case "where":
    case "having":
    case "on":
    case "filter":
      return node.kids.some((child) => isNot(child, "boolean"));
    case "case":
      if (node.kids.some((arm) => arm.kind === "when" && isNot(kid(arm), "boolean"))) return true;
      return resultsOf(node).some((result) => clash(context, node, result));
    case "operator":
      return "+*/".includes(node.label) && node.kids.some(isText);
    case "call":
      return NUMERIC_FUNCTIONS.has(node.label) && entries(node, "arguments").some((each) => isNot(each, "number"));
    case "branches": {
      const [first, ...others] = node.kids.map((branch) => entries(leadingBranch(branch), "outputs"));
      return others.some((outputs) =>
        outputs.some(
          (output, index) =>
            first?.length === outputs.length && clash(context, kid(first[index] ?? output), kid(output)),
        ),
      );
    }
    default:
      return false;
  }
}
