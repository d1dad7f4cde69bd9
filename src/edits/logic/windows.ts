import { expressionsOf, flag } from "../../sql/build.js";
import { entries, withEntries, type Node } from "../../sql/node.js";
import { contains } from "../../sql/walk.js";
import { Closure } from "../facts/dependencies.js";
import { aggregateValue, overRows } from "./aggregates.js";
import { GIVE_UP } from "./circuit.js";
import type { Environment } from "./environment.js";
import { callOf, valueOf } from "./expressions.js";
import { filteredRows } from "./joins.js";
import { seesFilteredRows } from "./queries.js";
import { negate, NO, type Literal } from "./solver.js";
import type { Value } from "./values.js";

const AGGREGATES = new Set(["count", "sum", "avg", "min", "max"]);

/** Whether a row with one set of sort values comes strictly before a row with another. */
function comesBefore(
  sortKeys: readonly Node[],
  a: readonly Value[],
  b: readonly Value[],
  environment: Environment,
): Literal {
  const { circuit, values } = environment.world;
  return sortKeys.reduceRight((byLaterKeys, { label }, index) => {
    const [x = values.null, y = values.null] = [a[index], b[index]];
    const ascending = label.startsWith("asc");
    const nullsFirst = label.includes("nulls")
      ? label.endsWith("first")
      : ascending !== (environment.scope.dialect === "postgresql");
    const byNull = circuit.and(nullsFirst ? [x.isNull, negate(y.isNull)] : [negate(x.isNull), y.isNull]);
    const tied = circuit.and([values.identical(x, y), byLaterKeys]);
    return circuit.or([byNull, values.compare(ascending ? "<" : ">", x, y).yes, tied]);
  }, NO);
}

/** Follows an aggregate over a whole partition, and first place in a ranking. Of other windows it knows little. */
export function windowValue(call: Node, environment: Environment): Value {
  const { scope, world } = environment;
  const { circuit, values } = world;
  const over = flag(call, "over");
  if (!over || !seesFilteredRows(scope)) throw GIVE_UP;
  // SQLite hands a COLLATE on through a window function, but not through a subquery.
  if (contains(call, ({ kind }) => kind === "collate")) throw GIVE_UP;
  const evaluate = (nodes: readonly Node[], row: Environment): Value[] => nodes.map((node) => valueOf(node, row));
  const keys = entries(over, "partitionBy");
  const keyValues = evaluate(keys, environment);
  const sortKeys = entries(over, "orderBy");
  if (AGGREGATES.has(call.label) && sortKeys.length === 0 && entries(over, "frames").length === 0) {
    const plain = withEntries(
      call,
      "flags",
      entries(call, "flags").filter((each) => each !== over),
    );
    return aggregateValue(plain, { outer: environment, keys, keyValues });
  }
  const sorted = expressionsOf(over, "orderBy");
  const sortValues = evaluate(sorted, environment);
  const isRank = call.label === "rank" || call.label === "dense_rank";
  // With ties, any other window function depends on an order that the engine picks.
  if (!isRank && !new Closure(scope, [...keys, ...sorted]).hasAllRows) throw GIVE_UP;
  const whole = callOf(overRows(scope, keys, call), environment);
  const inputs = [...keyValues, ...sortValues, ...whole.inputs];
  if (!isRank && call.label !== "row_number") return values.apply(whole.name, inputs, "unknown");
  if (sortValues.some(({ type }) => type === "unknown" || type.startsWith("other"))) throw GIVE_UP;
  const rank = values.apply(whole.name, inputs, "integer", true, (result) => {
    const someoneBefore = world.exists(`before ${whole.name}`, inputs, (supply) =>
      filteredRows(environment, supply).map(({ present, environment: row }) =>
        circuit.and([
          present,
          values.allIdentical(keyValues, evaluate(keys, row)),
          comesBefore(sortKeys, evaluate(sorted, row), sortValues, environment),
        ]),
      ),
    );
    circuit.require(values.holds(">=", result, values.whole(1)));
    circuit.require(negate(circuit.differ(values.holds(">", result, values.whole(1)), someoneBefore)));
  });
  return { ...rank, isNull: NO };
}
