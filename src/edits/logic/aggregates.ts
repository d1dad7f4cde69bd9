import { flag, integerOf, isConstant, isDistinct, ONE } from "../../sql/build.js";
import { entries, kid, make, part, type Node } from "../../sql/node.js";
import type { Scope } from "../facts/scope.js";
import { areComparable, isPredicate, typeOf } from "../facts/value-types.js";
import { truthOf } from "./conditions.js";
import type { Environment, Group } from "./environment.js";
import { callOf, valueOf } from "./expressions.js";
import { rowIdentity } from "./identity.js";
import { filteredRows } from "./joins.js";
import { negate, NO, YES, type Literal } from "./solver.js";
import { keyOf, type Value } from "./values.js";
import { asMembers } from "./world.js";

function withItsRows({ query }: Scope, parts: readonly Node[]): Node {
  return make("row", "", [part(query, "from"), part(query, "where"), ...parts]);
}

/** One tree for a call together with the rows that it sees, which names the call as a function. */
export function overRows(scope: Scope, keys: readonly Node[], call: Node): Node {
  return scope.factAbout(withItsRows, [...keys, call], call);
}

/** What one aggregate sees of one group: its argument, wherever that is not NULL. */
class Members {
  readonly name: string;
  readonly inputs: readonly Value[];
  readonly argument: Node;

  constructor(
    readonly call: Node,
    readonly group: Group,
  ) {
    const { outer, keys, keyValues } = group;
    const first = kid(part(call, "arguments"));
    this.argument = first.kind === "star" ? ONE : first;
    const { name, inputs } = callOf(overRows(outer.scope, keys, call), outer);
    this.name = name;
    this.inputs = [...keyValues, ...inputs];
  }

  /** Whether some member passes a test, whose name and inputs must tell it from every other. */
  some(testName: string, inputs: readonly Value[], test: (value: Value, row: Environment) => Literal): Literal {
    const { outer, keys, keyValues } = this.group;
    const { world } = outer;
    const filter = flag(this.call, "filter");
    return world.exists(`${testName} among ${this.name}`, [...inputs, ...this.inputs], (supply) =>
      filteredRows(outer, asMembers(supply)).map(({ present, environment }) => {
        const value = valueOf(this.argument, environment);
        const inGroup = world.values.allIdentical(
          keyValues,
          keys.map((key) => valueOf(key, environment)),
        );
        const passes = filter ? truthOf(kid(filter), environment).yes : YES;
        return world.circuit.and([present, inGroup, passes, negate(value.isNull), test(value, environment)]);
      }),
    );
  }
}

/** An aggregate as a function of a set of tuples, one for each member that counts. */
export interface Tally {
  readonly kind: string;
  readonly members: Members;
  readonly result: Value;
  readonly counts: (value: Value) => Literal;
  readonly tuple: (value: Value, row: Environment) => Value[];
}

const MOST_COMPARED_TALLIES = 6;

/** The whole numbers that an expression can give, where they can be read off it. */
function possibleValues(node: Node): number[] | undefined {
  if (isConstant(node, "null")) return [];
  if (isPredicate(node)) return [0, 1];
  const literal = integerOf(node);
  if (literal !== undefined) return [literal];
  const arms =
    node.kind === "case" ? node.kids.map((arm) => possibleValues(kid(arm, arm.kids.length - 1))) : [undefined];
  return arms.every((arm) => arm !== undefined) ? arms.flat() : undefined;
}

export function aggregateValue(call: Node, group: Group): Value {
  const { scope, world } = group.outer;
  const members = new Members(call, group);
  const [first, second] = entries(call, "arguments");
  // COUNT(t.*) leaves out the rows in which an outer join found no t.
  const skipsPadding = first?.kind === "star" && first.ref !== 0 && scope.find(first.ref)?.nullExtended !== false;
  const isWholeRow = first?.kind === "star" && isDistinct(call);
  const isPlain = first && !second && !skipsPadding && !isWholeRow && !flag(call, "sortedBy");
  const type = call.label === "count" ? "integer" : typeOf(call, scope);
  const result = world.values.apply(members.name, members.inputs, type, true, (value) => {
    if (isPlain) describe(members, value);
  });
  return call.label === "count" ? { ...result, isNull: NO } : result;
}

function describe(members: Members, result: Value): void {
  const { call, argument } = members;
  const { scope, world } = members.group.outer;
  const { circuit, values } = world;
  const iff = (a: Literal, b: Literal): void => circuit.require(negate(circuit.differ(a, b)));
  const anyMember = (): Literal => members.some("any", [], () => YES);
  const zero = values.whole(0);
  if (call.label === "min" || call.label === "max") {
    if (!areComparable(result.type, result.type) || result.type.startsWith("other")) return;
    const beyond = call.label === "min" ? "<" : ">";
    circuit.require(
      result.isNull,
      members.some("at", [result], (value) => values.identical(value, result)),
    );
    circuit.require(
      negate(
        members.some(beyond, [result], (value) =>
          circuit.or([result.isNull, values.compare(beyond, value, result).yes]),
        ),
      ),
    );
  } else if (call.label === "count") {
    circuit.require(negate(result.isNull));
    circuit.require(values.holds(">=", result, zero));
    iff(values.holds(">", result, zero), anyMember());
    for (let least = 2; least <= world.rowsToCount; least++) {
      const several = hasSeveral(members, least);
      if (several !== undefined) iff(values.holds(">=", result, values.whole(least)), several);
    }
    relate("count", members, result, () => YES, isDistinct(call));
  } else if (call.label === "sum" || call.label === "avg") {
    iff(negate(result.isNull), anyMember());
    const possible = call.label === "sum" && result.type === "integer" ? possibleValues(argument) : undefined;
    const isPositive = (value: Value): Literal => values.holds(">", value, zero);
    if (possible?.every((each) => each >= 0)) {
      circuit.require(values.holds(">=", result, zero));
      iff(isPositive(result), members.some("positive", [], isPositive));
    }
    // A sum of ones and zeros counts the ones; where it is NULL, its point stands for that count of 0.
    const countsOnes = possible?.every((each) => each === 0 || each === 1) && !isDistinct(call);
    if (countsOnes) relate("count", members, result, isPositive, false);
    else relate(`${call.label} ${typeOf(argument, scope)}`, members, result, () => YES, true);
  }
}

/** Whether a COUNT sees at least so many different rows, or under DISTINCT different values. */
function hasSeveral(members: Members, count: number): Literal | undefined {
  const { call, group } = members;
  const { scope, world } = group.outer;
  const identity = isDistinct(call) ? [members.argument] : scope.factAbout(rowIdentity, group.keys, call);
  if (!identity) return undefined;
  const besides = (earlier: readonly (readonly Value[])[]): Literal =>
    members.some(`${count - earlier.length} besides`, earlier.flat(), (_, row) => {
      const own = identity.map((each) => valueOf(each, row));
      const differs = earlier.map((other) => negate(world.values.allIdentical(own, other)));
      return world.circuit.and(earlier.length + 1 < count ? [...differs, besides([...earlier, own])] : differs);
    });
  return besides([]);
}

/** Two aggregates of one kind can differ only if a tuple is in one's set and not in the other's. */
function relate(kind: string, members: Members, result: Value, counts: Tally["counts"], byValue: boolean): void {
  const { scope, world } = members.group.outer;
  const { circuit, values } = world;
  const identity = isDistinct(members.call) ? [] : scope.factAbout(rowIdentity, members.group.keys, members.call);
  if (!identity) return;
  const tuple: Tally["tuple"] = (value, row) => [
    ...identity.map((each) => valueOf(each, row)),
    ...(byValue ? [value] : []),
  ];
  const own: Tally = { kind, members, result, counts, tuple };
  const earlier = world.tallies;
  const exceeds = (a: Tally, b: Tally): Literal =>
    a.members.some(`beyond ${b.members.name} ${keyOf(b.members.inputs)}`, [], (value, row) => {
      const wanted = a.tuple(value, row);
      const found = b.members.some("tuple", wanted, (other, otherRow) =>
        circuit.and([b.counts(other), values.allIdentical(wanted, b.tuple(other, otherRow))]),
      );
      return circuit.and([a.counts(value), negate(found)]);
    });
  for (const other of earlier) {
    if (other.kind !== kind || other.members.group.outer.scope === scope) continue;
    const agree = kind === "count" ? values.holds("=", result, other.result) : values.identical(result, other.result);
    circuit.require(agree, exceeds(own, other), exceeds(other, own));
  }
  if (earlier.length < MOST_COMPARED_TALLIES) earlier.push(own);
}
