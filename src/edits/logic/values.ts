import type { Dialect } from "../../sql/dialect.js";
import { compareLiterals, dayNumber } from "../facts/literals.js";
import { areComparable, isNumeric, isPadded, typeOfChoice, type Type } from "../facts/value-types.js";
import type { Circuit } from "./circuit.js";
import { negate, NO, YES, type Literal } from "./solver.js";

/** An SQL value in a proof: NULL, or else `offset` away from a point on its type's line. */
export interface Value {
  readonly type: Type;
  readonly isNull: Literal;
  readonly point: number;
  readonly offset: number;
  /** The text of a string literal, which takes the type of what it is compared with. */
  readonly text?: string;
  /** It may equal a column's value, but SQLite does not convert for it as for that column. */
  readonly computed?: boolean;
}

/** Three-valued: unknown is neither. */
export interface Truth {
  readonly yes: Literal;
  readonly no: Literal;
}

interface Application {
  readonly operands: readonly Value[];
  readonly result: Value;
}

/** Beyond this many uses of one function, further pairs are not related. That loses proofs, never soundness. */
const MOST_RELATED_USES = 24;

export function keyOf(values: readonly Value[]): string {
  return values
    .map(({ type, isNull, point, offset, computed }) => `${type}:${isNull}:${point}:${offset}${computed ? "c" : ""}`)
    .join();
}

/** Makes and compares values. Asking twice for the same thing gives the same value. */
export class Values {
  readonly null: Value;
  private readonly known = new Map<string, Value>();
  private readonly applications = new Map<string, Application[]>();
  private readonly literals = new Map<Type, { text: string; value: Value }[]>();

  constructor(
    private readonly circuit: Circuit,
    private readonly dialect: Dialect,
  ) {
    this.null = { type: "null", isNull: YES, point: circuit.origin, offset: 0 };
  }

  fresh(type: Type, isNull: Literal = this.circuit.fresh()): Value {
    const isWhole = type === "integer" || type === "date" || type === "boolean";
    const value = { type, isNull, point: this.circuit.point(isWhole), offset: 0 };
    if (type === "boolean")
      this.circuit.require(
        this.circuit.and([this.holds(">=", value, this.whole(0)), this.holds("<=", value, this.whole(1))]),
      );
    return value;
  }

  whole(offset: number, type: Type = "integer"): Value {
    return { type, isNull: NO, point: this.circuit.origin, offset };
  }

  /** A literal that has a point of its own, placed among the others of its type as far as that is certain. */
  literal(type: Type, text: string): Value {
    const others = this.literals.get(type) ?? [];
    this.literals.set(type, others);
    const found = others.find((other) => other.text === text);
    if (found) return found.value;
    const value = { ...this.fresh(type, NO), ...(type === "text" && { text }) };
    for (const other of others) {
      const order = compareLiterals(type, text, other.text, this.dialect);
      if (order === "unequal") this.circuit.require(negate(this.equal(value, other.value)));
      else if (order) this.circuit.require(this.holds(order, value, other.value));
    }
    if (isNumeric(type) && Number(text) < 1e9) {
      this.circuit.require(this.holds(">", value, this.whole(Math.floor(Number(text)))));
      this.circuit.require(this.holds("<", value, this.whole(Math.floor(Number(text)) + 1)));
    }
    others.push({ text, value });
    return value;
  }

  /** A comparison of two comparable values, neither NULL. */
  holds(operator: string, a: Value, b: Value): Literal {
    const atMost = (x: Value, y: Value): Literal => this.circuit.atMost(x.point, y.point, y.offset - x.offset);
    if (operator === "<=") return atMost(a, b);
    if (operator === ">=") return atMost(b, a);
    if (operator === "<") return negate(atMost(b, a));
    if (operator === ">") return negate(atMost(a, b));
    const equal = this.circuit.and([atMost(a, b), atMost(b, a)]);
    return operator === "=" ? equal : negate(equal);
  }

  private equal(a: Value, b: Value): Literal {
    return this.holds("=", a, b);
  }

  /** Whether two values are one and the same, NULL included. Across types that need a conversion, it is left open. */
  identical(a: Value, b: Value): Literal {
    const { circuit } = this;
    if (a.isNull === b.isNull && a.point === b.point && a.offset === b.offset && a.type === b.type) return YES;
    const bothNull = circuit.and([a.isNull, b.isNull]);
    if (a.isNull === YES || b.isNull === YES) return bothNull;
    const equal =
      a.type === b.type || areComparable(a.type, b.type)
        ? this.equal(a, b)
        : this.equal(this.apply("same", [a, b], "integer", false), this.whole(0));
    return circuit.or([bothNull, circuit.and([negate(a.isNull), negate(b.isNull), equal])]);
  }

  allIdentical(a: readonly Value[], b: readonly Value[]): Literal {
    if (a.length !== b.length) return NO;
    return this.circuit.and(a.map((value, index) => this.identical(value, b[index] ?? this.null)));
  }

  compare(operator: string, left: Value, right: Value): Truth {
    const { circuit } = this;
    if (operator === "<=>") {
      const yes = circuit.or([circuit.and([left.isNull, right.isNull]), this.compare("=", left, right).yes]);
      return { yes, no: negate(yes) };
    }
    const known = circuit.and([negate(left.isNull), negate(right.isNull)]);
    if (known === NO) return { yes: NO, no: NO };
    const holds = this.holdsAfterConversion(operator, this.convert(left, right.type), this.convert(right, left.type));
    return { yes: circuit.and([known, holds]), no: circuit.and([known, negate(holds)]) };
  }

  private holdsAfterConversion(operator: string, a: Value, b: Value): Literal {
    if (areComparable(a.type, b.type)) return this.holds(operator, a, b);
    // Whatever the conversion is, it puts the two in some order.
    const sign = (x: Value, y: Value): Value => this.apply("order", [x, y], "integer", this.dialect !== "sqlite");
    const zero = this.whole(0);
    // Between two columns, SQLite takes the collation of the left one.
    const isOneWay =
      this.dialect === "sqlite" &&
      [a, b].every(({ type, text }) => text === undefined && !isNumeric(type)) &&
      [a, b].some(({ type }) => type.startsWith("other"));
    return isOneWay || keyOf([a]) < keyOf([b])
      ? this.holds(operator, sign(a, b), zero)
      : this.holds(operator, zero, sign(b, a));
  }

  private convert(value: Value, wanted: Type): Value {
    if (value.text === undefined) return value;
    const day = wanted === "date" ? dayNumber(value.text, this.dialect) : undefined;
    if (day !== undefined) return this.whole(day, "date");
    return isPadded(wanted) || (wanted === "timestamp" && this.dialect !== "sqlite")
      ? this.literal(wanted, value.text)
      : value;
  }

  choose(condition: Literal, a: Value, b: Value): Value {
    const { circuit } = this;
    const type = typeOfChoice([a.type, b.type], this.dialect);
    const isNull = circuit.or([circuit.and([condition, a.isNull]), circuit.and([negate(condition), b.isNull])]);
    const computed = this.dialect === "sqlite";
    const key = `choose ${condition} ${keyOf([a, b])}`;
    // Mixed types are converted in ways that we do not follow.
    if (type === "unknown") return this.remember(key, () => this.fresh(type, isNull));
    if (condition === YES || b.isNull === YES) return { type, isNull, point: a.point, offset: a.offset, computed };
    if (condition === NO || a.isNull === YES) return { type, isNull, point: b.point, offset: b.offset, computed };
    return this.remember(key, () => {
      const result = this.fresh(type, isNull);
      circuit.require(negate(condition), this.equal(result, a));
      circuit.require(condition, this.equal(result, b));
      return result;
    });
  }

  /**
   * The result of a function of which nothing is known. With `byValue`, equal operands give equal results; without,
   * only the very same operands do. `describe` may state more about each new result.
   */
  apply(
    name: string,
    operands: readonly Value[],
    type: Type,
    byValue = true,
    describe?: (result: Value) => void,
  ): Value {
    const key = `${name}(${keyOf(operands)})`;
    const known = this.known.get(key);
    if (known) return known;
    const result = this.fresh(type);
    this.known.set(key, result);
    if (byValue) this.relate(`${name}(${operands.map((each) => each.type).join()})`, { operands, result });
    describe?.(result);
    return result;
  }

  private relate(signature: string, use: Application): void {
    // SQLite's 1 and 1.0 are equal, yet divide differently.
    if (this.dialect === "sqlite" && use.operands.some(({ type }) => type === "number" || type === "unknown")) return;
    const earlier = this.applications.get(signature) ?? [];
    this.applications.set(signature, earlier);
    for (const { operands, result } of earlier) {
      this.circuit.require(negate(this.allIdentical(operands, use.operands)), this.identical(result, use.result));
    }
    if (earlier.length < MOST_RELATED_USES) earlier.push(use);
  }

  remember(key: string, create: () => Value): Value {
    let value = this.known.get(key);
    if (!value) this.known.set(key, (value = create()));
    return value;
  }
}
