import { integerOf } from "../../sql/build.js";
import { entries, kid, type Node } from "../../sql/node.js";
import type { Environment } from "./environment.js";
import { valueOf } from "./expressions.js";
import type { Literal } from "./solver.js";
import type { Value } from "./values.js";

/** Keeps every sum exact in a double, with room for the solver's fractions. */
const LARGEST = 2 ** 31;

/** A sum of whole multiples of values, which are whole numbers or dates. */
interface Sum {
  readonly terms: ReadonlyMap<number, number>;
  readonly constant: number;
  readonly nulls: readonly Literal[];
  /** 1 for a date, 0 for a number or a number of days between dates. */
  readonly dates: number;
}

function add(a: Sum | undefined, b: Sum | undefined, factor: number): Sum | undefined {
  if (!a || !b) return undefined;
  const terms = new Map(a.terms);
  for (const [point, times] of b.terms) {
    const total = (terms.get(point) ?? 0) + times * factor;
    if (total === 0) terms.delete(point);
    else terms.set(point, total);
  }
  const constant = a.constant + b.constant * factor;
  if ([constant, ...terms.values()].some((each) => Math.abs(each) > LARGEST)) return undefined;
  return { terms, constant, nulls: [...a.nulls, ...b.nulls], dates: a.dates + b.dates * factor };
}

const ZERO: Sum = { terms: new Map(), constant: 0, nulls: [], dates: 0 };

const DAY_SHIFTS = new Map([
  ["date_add", 1],
  ["adddate", 1],
  ["date_sub", -1],
  ["subdate", -1],
]);

/** A node's arithmetic, opened one level or more; nothing when its outermost operation is not linear. */
function opened(node: Node, environment: Environment): Sum | undefined {
  const { dialect } = environment.scope;
  const numeric = (operand: Node): Sum | undefined => typed(operand, 0, environment);
  const date = (operand: Node): Sum | undefined => typed(operand, 1, environment);
  const days = (operand: Node): Sum | undefined =>
    operand.kind === "interval" && operand.label === "day" && dialect === "mysql" ? numeric(kid(operand)) : undefined;
  if (node.kind === "prefix" && node.label === "-") return add(ZERO, numeric(kid(node)), -1);
  if (node.kind === "call" && dialect === "mysql") {
    const [first, second, third] = entries(node, "arguments");
    if (!first || !second || third) return undefined;
    if (node.label === "datediff") return add(date(first), date(second), -1);
    const direction = DAY_SHIFTS.get(node.label);
    const amount = direction && (days(second) ?? (node.label.endsWith("date") ? numeric(second) : undefined));
    return amount ? add(date(first), amount, direction) : undefined;
  }
  if (node.kind !== "operator") return undefined;
  const [left, right] = [kid(node, 0), kid(node, 1)];
  if (node.label === "*") {
    const [factor, other] = integerOf(left) === undefined ? [integerOf(right), left] : [integerOf(left), right];
    return factor === undefined ? undefined : add(ZERO, numeric(other), factor);
  }
  if (node.label !== "+" && node.label !== "-") return undefined;
  const sign = node.label === "+" ? 1 : -1;
  if (right.kind === "interval") return add(date(left), days(right), sign);
  const [a, b] = [sumOf(left, environment), sumOf(right, environment)];
  // Only PostgreSQL counts days when it adds to a date or subtracts two.
  const sum = dialect === "postgresql" || (a?.dates === 0 && b?.dates === 0) ? add(a, b, sign) : undefined;
  return sum && (sum.dates === 0 || sum.dates === 1) ? sum : undefined;
}

function typed(node: Node, dates: number, environment: Environment): Sum | undefined {
  const sum = sumOf(node, environment);
  return sum?.dates === dates ? sum : undefined;
}

function sumOf(node: Node, environment: Environment): Sum | undefined {
  const sum = opened(node, environment);
  if (sum || node.kind === "interval") return sum;
  const { type, point, offset, isNull } = valueOf(node, environment);
  if (type !== "integer" && type !== "date") return undefined;
  const terms = new Map(point === environment.world.circuit.origin ? [] : [[point, 1]]);
  return { terms, constant: offset, nulls: [isNull], dates: type === "date" ? 1 : 0 };
}

/** The value of whole-number or date arithmetic, which is exact and so may be regrouped. */
export function linearValue(node: Node, environment: Environment): Value | undefined {
  const sum = opened(node, environment);
  if (!sum) return undefined;
  const { circuit, values } = environment.world;
  const terms = [...sum.terms].sort(([a], [b]) => a - b);
  const [only = circuit.origin, times = 1] = terms[0] ?? [];
  const operands = terms.map(([point]) => ({ ...values.whole(0), point }));
  const name = `sum ${terms.map(([, factor]) => factor).join()}`;
  const point = terms.length <= 1 && times === 1 ? only : values.apply(name, operands, "integer").point;
  return {
    type: sum.dates === 1 ? "date" : "integer",
    isNull: circuit.or(sum.nulls),
    point,
    offset: sum.constant,
    computed: environment.scope.dialect === "sqlite",
  };
}

/** Two values that compare as `left` and `right` do, when moving terms across leaves one on each side. */
export function differenceOf(left: Node, right: Node, environment: Environment): [Value, Value] | undefined {
  const isCompound = ({ kind }: Node): boolean => kind === "operator" || kind === "call" || kind === "prefix";
  if (!isCompound(left) && !isCompound(right)) return undefined;
  const sum = add(sumOf(left, environment), sumOf(right, environment), -1);
  if (sum?.dates !== 0) return undefined;
  const { circuit, values } = environment.world;
  const side = (sign: number): number[] => [...sum.terms].flatMap(([point, times]) => (times === sign ? [point] : []));
  const [plus, minus] = [side(1), side(-1)];
  if (plus.length > 1 || minus.length > 1 || plus.length + minus.length < sum.terms.size) return undefined;
  return [
    { ...values.whole(sum.constant), point: plus[0] ?? circuit.origin, isNull: circuit.or(sum.nulls) },
    { ...values.whole(0), point: minus[0] ?? circuit.origin },
  ];
}
