import { compare, isConstant } from "../../sql/build.js";
import { mirroredLabel } from "../../sql/hash.js";
import { entries, isQuery, kid, type Node } from "../../sql/node.js";
import { comparesOneByOne } from "../facts/conversions.js";
import { isNumeric, isPredicate, truthType } from "../facts/value-types.js";
import { differenceOf } from "./arithmetic.js";
import { GIVE_UP } from "./circuit.js";
import type { Environment } from "./environment.js";
import { opaque, valueOf } from "./expressions.js";
import { someRow } from "./queries.js";
import { negate, NO, YES, type Literal } from "./solver.js";
import type { Truth, Value } from "./values.js";

function flipped({ yes, no }: Truth): Truth {
  return { yes: no, no: yes };
}

function certain(yes: Literal): Truth {
  return { yes, no: negate(yes) };
}

function all(truths: readonly Truth[], { world: { circuit } }: Environment): Truth {
  return { yes: circuit.and(truths.map(({ yes }) => yes)), no: circuit.or(truths.map(({ no }) => no)) };
}

function any(truths: readonly Truth[], environment: Environment): Truth {
  return flipped(all(truths.map(flipped), environment));
}

export function allTrue(conditions: readonly Node[], environment: Environment): Literal {
  return environment.world.circuit.and(conditions.map((condition) => truthOf(condition, environment).yes));
}

function valuesOf(node: Node, environment: Environment): Value[] {
  return (node.kind === "row" ? node.kids : [node]).map((each) => valueOf(each, environment));
}

function compareRows(
  operator: string,
  left: readonly Value[],
  right: readonly Value[],
  environment: Environment,
): Truth {
  const { values } = environment.world;
  if (left.length !== right.length) throw GIVE_UP;
  const pairs = (each: string): Truth[] => left.map((value, i) => values.compare(each, value, right[i] ?? values.null));
  if (left.length === 1 || operator === "=" || operator === "<=>") return all(pairs(operator), environment);
  if (operator === "<>") return any(pairs(operator), environment);
  throw GIVE_UP;
}

function comparison(node: Node, environment: Environment): Truth {
  const [left, right] = [kid(node, 0), kid(node, 1)];
  const isRow = left.kind === "row" || right.kind === "row";
  if (isRow && (isQuery(left) || isQuery(right))) return asTruth(opaque(node, environment), environment);
  // Moving a term across would also move its NULL, which matters where NULL is a value.
  const rearranged = isRow || node.label === "<=>" ? undefined : differenceOf(left, right, environment);
  if (rearranged) return environment.world.values.compare(node.label, ...rearranged);
  return compareRows(node.label, valuesOf(left, environment), valuesOf(right, environment), environment);
}

function quantifiedComparison(node: Node, label: string, environment: Environment): Truth {
  const [operator = "=", quantifier] = label.split(" ");
  const query = kid(node, 1);
  if (!isQuery(query) || mirroredLabel("compare", operator) === undefined)
    return asTruth(opaque(node, environment), environment);
  const operands = valuesOf(kid(node), environment);
  const some = (outcome: string, pick: (truth: Truth) => Literal): Literal =>
    someRow(query, environment, `${operator} ${outcome}`, operands, (row) =>
      pick(compareRows(operator, operands, row(), environment)),
    );
  if (quantifier === "any")
    return { yes: some("true", ({ yes }) => yes), no: negate(some("open", ({ no }) => negate(no))) };
  return { yes: negate(some("untrue", ({ yes }) => negate(yes))), no: some("false", ({ no }) => no) };
}

function asTruth(value: Value, { world: { values } }: Environment): Truth {
  if (value.type === "boolean") return values.compare("<>", value, values.whole(0, "boolean"));
  // A text is read as a number here, which a comparison with 0 need not do.
  const number = isNumeric(value.type) ? value : { ...values.apply("truth", [value], "integer"), isNull: value.isNull };
  return values.compare("<>", number, values.whole(0));
}

export function truthAsValue({ yes, no }: Truth, environment: Environment): Value {
  const { circuit, values } = environment.world;
  const type = truthType(environment.scope);
  return { ...values.choose(yes, values.whole(1, type), values.whole(0, type)), isNull: negate(circuit.or([yes, no])) };
}

export function truthOf(node: Node, environment: Environment): Truth {
  const operands = (): Truth[] => node.kids.map((each) => truthOf(each, environment));
  const operand = kid(node);
  const against = (operator: string, other: Node): Truth => truthOf(compare(operator, operand, other), environment);
  environment.world.circuit.charge();
  switch (node.kind) {
    case "and":
    case "where":
    case "having":
    case "on":
      return all(operands(), environment);
    case "or":
      return any(operands(), environment);
    case "not":
      return flipped(truthOf(operand, environment));
    case "compare":
      return comparison(node, environment);
    case "between":
      if (!comparesOneByOne(node, environment.scope)) return asTruth(opaque(node, environment), environment);
      return all([against(">=", kid(node, 1)), against("<=", kid(node, 2))], environment);
    case "inList":
      if (!comparesOneByOne(node, environment.scope)) return asTruth(opaque(node, environment), environment);
      return any(
        entries(node, "members").map((member) => against("=", member)),
        environment,
      );
    case "inQuery":
      return quantifiedComparison(node, "= any", environment);
    case "quantified":
      return quantifiedComparison(node, node.label, environment);
    case "exists":
      return certain(someRow(operand, environment, "", [], () => YES));
    case "is": {
      if (operand.kind === "row") throw GIVE_UP;
      if (node.label === "null") return certain(valueOf(operand, environment).isNull);
      const { yes, no } = truthOf(operand, environment);
      if (node.label === "unknown") return certain(negate(environment.world.circuit.or([yes, no])));
      return certain(node.label === "true" ? yes : no);
    }
    case "like":
      return asTruth(patternMatch(node, environment), environment);
    default:
      if (isPredicate(node)) return certain(isConstant(node, "true") ? YES : NO);
      return asTruth(valueOf(node, environment), environment);
  }
}

function patternMatch(node: Node, environment: Environment): Value {
  const { circuit, values } = environment.world;
  const operands = node.kids.map((each) => valueOf(each, environment));
  const result = values.apply(node.label, operands, "integer");
  return operands.length > 2 ? result : { ...result, isNull: circuit.or(operands.map(({ isNull }) => isNull)) };
}
