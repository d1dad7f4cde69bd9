import { compare, integerOf, isConstant } from "../../sql/build.js";
import { functionInfo, isAggregate, isWindowCall } from "../../sql/functions.js";
import { entries, isQuery, kid, type Node } from "../../sql/node.js";
import { freeReferences } from "../../sql/references.js";
import { comparesOneByOne } from "../facts/conversions.js";
import { formOf } from "../facts/forms.js";
import { holdsAggregate, holdsWindow } from "../facts/grouping.js";
import { holdsOutputName } from "../facts/scope.js";
import { isNumeric, isPredicate, typeOf, typeOfCall, typeOfOperation } from "../facts/value-types.js";
import { aggregateValue } from "./aggregates.js";
import { linearValue } from "./arithmetic.js";
import { GIVE_UP } from "./circuit.js";
import { truthAsValue, truthOf } from "./conditions.js";
import { columnsOf, type Environment } from "./environment.js";
import { fingerprint } from "./fingerprint.js";
import { scalarValue } from "./queries.js";
import { negate, NO } from "./solver.js";
import type { Value } from "./values.js";
import { windowValue } from "./windows.js";

/** These can tell apart strings that MySQL calls equal. */
const READS_BYTES = /^(ascii|ord|hex|md5|sha\d?|crc32|\w*length|replace|binary|to_base64)$/;

/** A tree as a name and the values that it depends on. */
export function callOf(node: Node, environment: Environment): { name: string; inputs: Value[] } {
  if (holdsOutputName(node)) throw GIVE_UP;
  const { key, parameters } = fingerprint(node);
  const inputs = parameters.map((column) => valueOf(column, environment));
  // A WITH query that is defined further out may read outer columns itself.
  const outside = freeReferences(node).filter(({ kind }) => kind === "cteName");
  const isCorrelated = (query: Node | undefined): boolean =>
    !query || freeReferences(query).some(({ kind, ref }) => kind !== "cteName" || !environment.scope.withQuery(ref));
  if (outside.some(({ ref }) => isCorrelated(environment.scope.withQuery(ref)))) throw GIVE_UP;
  return { name: environment.world.shortName(key), inputs };
}

/** A value of which we know only that it depends on nothing but the columns that it reads. */
export function opaque(node: Node, environment: Environment, describe?: (value: Value) => void): Value {
  const { scope, world } = environment;
  const readsOthers = (each: Node): boolean => holdsAggregate(each, scope.dialect) || holdsWindow(each);
  if (readsOthers(node)) throw GIVE_UP;
  const { name, inputs } = callOf(node, environment);
  return world.values.apply(name, inputs, typeOf(node, scope), true, describe);
}

export function valueOf(node: Node, environment: Environment): Value {
  const { circuit, values } = environment.world;
  circuit.charge();
  if (isPredicate(node)) return truthAsValue(truthOf(node, environment), environment);
  if (isQuery(node)) return scalarValue(node, environment);
  switch (node.kind) {
    case "column":
    case "field": {
      const columns = columnsOf(environment, node.ref);
      if (!columns) throw GIVE_UP;
      return columns(node.label);
    }
    case "outputName": {
      const expression = environment.scope.resolve(node);
      if (expression.kind === "outputName") throw GIVE_UP;
      return valueOf(expression, environment);
    }
    case "number":
      return numberValue(node, environment);
    case "string":
      return values.literal("text", node.label);
    case "constant":
    case "keyword":
      return isConstant(node, "null") ? values.null : { ...opaque(node, environment), isNull: NO };
    case "case":
    case "switch":
      return caseValue(node, environment);
    case "call":
      return callValue(node, environment);
    case "operator":
    case "prefix":
      return linearValue(node, environment) ?? operationValue(node, environment);
    case "cast":
    case "interval": {
      const operand = valueOf(kid(node), environment);
      if (
        node.kind === "cast" &&
        node.label === "date" &&
        operand.type === "date" &&
        environment.scope.dialect !== "sqlite"
      ) {
        return operand;
      }
      return values.apply(nameOf(node, environment), [operand], "unknown", !node.label.includes("binary"));
    }
    default:
      throw GIVE_UP;
  }
}

/** Operations of one name give equal results for equal operands. */
function nameOf(node: Node, { scope }: Environment): string {
  return `${node.kind} ${node.label} ${formOf(node, scope) ?? ""}`;
}

function numberValue(node: Node, environment: Environment): Value {
  const { values } = environment.world;
  const whole = integerOf(node);
  if (whole !== undefined) return values.whole(whole);
  if (!/^\d{0,9}\.\d{0,6}$/.test(node.label)) return { ...opaque(node, environment), isNull: NO };
  const number = Number(node.label);
  return Number.isInteger(number) ? values.whole(number, "decimal") : values.literal("decimal", String(number));
}

function caseValue(node: Node, environment: Environment): Value {
  const { values } = environment.world;
  if (node.kind === "switch" && !comparesOneByOne(node, environment.scope)) return opaque(node, environment);
  const arms = node.kind === "switch" ? node.kids.slice(1) : node.kids;
  return arms.reduceRight((otherwise, arm) => {
    if (arm.kind === "else") return valueOf(kid(arm), environment);
    const condition = node.kind === "switch" ? compare("=", kid(node), kid(arm)) : kid(arm);
    return values.choose(truthOf(condition, environment).yes, valueOf(kid(arm, 1), environment), otherwise);
  }, values.null);
}

function operationValue(node: Node, environment: Environment): Value {
  const { circuit, values } = environment.world;
  const operands = node.kids.map((operand) => valueOf(operand, environment));
  const types = operands.map(({ type }) => type);
  const type =
    node.kind === "prefix" ? typeOf(node, environment.scope) : typeOfOperation(node.label, types, environment.scope);
  if (isNumeric(type) && (node.label === "+" || node.label === "*")) operands.sort((a, b) => a.point - b.point);
  const result = values.apply(nameOf(node, environment), operands, type, !READS_BYTES.test(node.label));
  if (type === "unknown") return result;
  const anyNull = circuit.or(operands.map(({ isNull }) => isNull));
  const mayFail = node.label === "/" || node.label === "%";
  return { ...result, isNull: mayFail ? circuit.or([anyNull, result.isNull]) : anyNull };
}

function callValue(node: Node, environment: Environment): Value {
  const { scope, world } = environment;
  const { circuit, values } = world;
  if (isWindowCall(node)) return windowValue(node, environment);
  if (isAggregate(node, scope.dialect)) {
    if (!environment.group) throw GIVE_UP;
    return aggregateValue(node, environment.group);
  }
  const info = functionInfo(node.label, scope.dialect);
  if (info?.volatile !== false || entries(node, "flags").length > 0) throw GIVE_UP;
  if (entries(node, "arguments").length < info.minArguments) throw GIVE_UP;
  const linear = linearValue(node, environment);
  if (linear) return linear;
  const operands = entries(node, "arguments").map((operand) => valueOf(operand, environment));
  const [first = values.null, second = values.null] = operands;
  if (node.label === "coalesce")
    return operands.reduceRight((rest, each) => values.choose(negate(each.isNull), each, rest));
  if (node.label === "nullif") {
    // SQLite converts neither operand.
    const computed = scope.dialect === "sqlite";
    const kept = values.choose(
      values.compare("=", { ...first, computed }, { ...second, computed }).yes,
      values.null,
      first,
    );
    const types = [first.type, second.type];
    return types.every(isNumeric) ? { ...kept, type: typeOfCall("nullif", types, scope) } : kept;
  }
  if (scope.dialect === "mysql" && operands.length === 2 && first.type === second.type && first.type !== "unknown") {
    const operator = node.label === "least" ? "<" : node.label === "greatest" ? ">" : undefined;
    const picked = operator && values.choose(values.compare(operator, first, second).yes, first, second);
    if (picked) return { ...picked, isNull: circuit.or([first.isNull, second.isNull]) };
  }
  const type = typeOfCall(
    node.label,
    operands.map((each) => each.type),
    scope,
  );
  const result = values.apply(
    nameOf(node, environment),
    operands,
    type,
    scope.dialect !== "mysql" || !READS_BYTES.test(node.label),
  );
  const anyNull = circuit.or(operands.map(({ isNull }) => isNull));
  const ownNull = info.total ? circuit.and([anyNull, result.isNull]) : result.isNull;
  return { ...result, isNull: info.strict ? circuit.or([anyNull, ownNull]) : ownNull };
}
