import { entries, isQuery, kid, type Node } from "../../node.js";
import type { Wording } from "../../wording.js";
import type { FaultContext } from "./context.js";
import { mayBeReadAs } from "./literals.js";
import {
  ARITHMETIC,
  arithmeticType,
  CHOICES,
  commonType,
  familyOf,
  MATCHES,
  resultsOf,
  rowsOf,
  typeOf,
  type Type,
} from "./type-of.js";
import { ADVICE, inQuotes, MISMATCH, type KnownType } from "./wording.js";

type Mismatch = Wording | undefined;
/** The types that a place takes. A quoted literal is read as the first. */
type Wanted = readonly [KnownType, ...KnownType[]];

const TEXT: Wanted = ["text"];
const INTEGER: Wanted = ["integer", "number"];
const NUMBER: Wanted = ["number", "integer", "decimal", "float"];
const AMOUNT: Wanted = [...NUMBER, "interval", "time"];
const TEMPORAL: Wanted = ["moment", "date", "timestamp", "time", "interval"];

/** What common functions take, by position. A gap takes anything. */
const SIGNATURES = new Map(
  (
    [
      ["lower upper initcap length char_length character_length reverse ascii md5 substring", TEXT],
      ["trim ltrim rtrim btrim replace translate position strpos starts_with string_agg to_date", TEXT, TEXT, TEXT],
      ["substr left right repeat", TEXT, INTEGER, INTEGER],
      ["lpad rpad", TEXT, INTEGER, TEXT],
      ["split_part", TEXT, TEXT, INTEGER],
      ["abs ceil ceiling floor sign sqrt exp ln log mod power pow stddev variance", NUMBER, NUMBER],
      ["round trunc", NUMBER, INTEGER],
      ["sum avg", AMOUNT],
      ["extract date_part date_trunc", TEXT, TEMPORAL],
      ["to_char", [...TEMPORAL, ...NUMBER], TEXT],
      ["bool_and bool_or every", ["boolean"]],
      ["date", [...TEMPORAL, "text"]],
      ["ntile", INTEGER],
      ["lag lead nth_value", undefined, INTEGER],
    ] satisfies [string, ...(Wanted | undefined)[]][]
  ).flatMap(([names, ...wanted]) => names.split(" ").map((name) => [name, wanted] as const)),
);

/** Other engines' types. Any further unknown name may be one that the schema defines. */
const FOREIGN_TYPE = /^(?:datetime|double|number|string|signed|unsigned|tinyint|varchar2|nvarchar)(?:\(|$| int)/;

function firstOf<Item>(items: readonly Item[], check: (item: Item, index: number) => Mismatch): Mismatch {
  for (const [index, item] of items.entries()) {
    const mismatch = check(item, index);
    if (mismatch) return mismatch;
  }
  return undefined;
}

function unreadable(node: Node, type: Type): Mismatch {
  if (node.kind !== "string" || !type || mayBeReadAs(node.label, type)) return undefined;
  return MISMATCH.unreadable(inQuotes(node.label), type);
}

function unwanted(context: FaultContext, taker: string, node: Node, wanted: Wanted | undefined): Mismatch {
  const type = typeOf(context, node);
  if (!type || !wanted) return unreadable(node, wanted?.[0]);
  if (wanted.includes(type)) return undefined;
  return (wanted[0] === "boolean" ? MISMATCH.noCondition : MISMATCH.unwanted)(taker.toUpperCase(), type);
}

function noCondition(context: FaultContext, taker: string, nodes: readonly Node[]): Mismatch {
  return firstOf(nodes, (node) => unwanted(context, taker, node, ["boolean"]));
}

/** Values that must be brought to one type. Rows are compared place by place. */
function unlike(context: FaultContext, nodes: readonly Node[]): Mismatch {
  if (nodes.some(({ kind }) => kind === "row")) {
    return unlikeRows(
      context,
      nodes.flatMap((node) => (node.kind === "row" ? [node.kids] : isQuery(node) ? rowsOf(node) : [])),
    );
  }
  const common = commonType(context, nodes);
  return firstOf(nodes, (node) => {
    const type = typeOf(context, node);
    const clashes = common && type && familyOf(type) !== familyOf(common);
    return clashes ? MISMATCH.unlike(common, type) : unreadable(node, common);
  });
}

function unlikeRows(context: FaultContext, rows: readonly (readonly Node[])[]): Mismatch {
  const [first = []] = rows;
  const isUneven = rows.some((row) => row.length !== first.length || row.some(({ kind }) => kind === "star"));
  if (isUneven) return undefined;
  return firstOf(first, (_, index) =>
    unlike(
      context,
      rows.flatMap((row) => row[index] ?? []),
    ),
  );
}

function unlikeFirst(context: FaultContext, first: Node, others: readonly Node[]): Mismatch {
  // A time of day can be compared with an interval.
  const isSpan = (node: Node): boolean => ["time", "interval"].includes(typeOf(context, node) ?? "");
  return firstOf(others, (other) => (isSpan(first) && isSpan(other) ? undefined : unlike(context, [first, other])));
}

function inOperator(context: FaultContext, node: Node): Mismatch {
  const { label, kids } = node;
  const [left, right] = kids.map((operand) => typeOf(context, operand));
  if (MATCHES.has(label)) return firstOf(kids, (operand) => unwanted(context, label, operand, TEXT));
  if (label === "||") {
    return left && right && left !== "text" && right !== "text" ? MISMATCH.unwanted(label, left) : undefined;
  }
  if (!ARITHMETIC.has(label)) return undefined;
  // A text can be taken from a JSON value.
  if (left === "text" || (right === "text" && label !== "-")) return MISMATCH.unwanted(label, "text");
  if (left && right) return arithmeticType(left, label, right) === null ? MISMATCH.unlike(left, right) : undefined;
  const type = left ?? right;
  if (type === "boolean") return MISMATCH.unwanted(label, type);
  const literal = kids.find(({ kind }) => kind === "string");
  // Too many operators add something to a date for one to be chosen.
  if (literal && type === "date" && label === "+") return MISMATCH.unlike(type, "text");
  return literal && (familyOf(type) === "number" || type === "date") ? unreadable(literal, type) : undefined;
}

function inCall(context: FaultContext, call: Node): Mismatch {
  const args = entries(call, "arguments");
  if (CHOICES.has(call.label)) return unlike(context, args);
  const first = args[0] && typeOf(context, args[0]);
  const isRefused =
    (first === "float" && args.length === 2 && ["round", "trunc"].includes(call.label)) ||
    (first === "boolean" && ["min", "max"].includes(call.label));
  if (isRefused) return MISMATCH.unwanted(call.label.toUpperCase(), first);
  const signature = SIGNATURES.get(call.label) ?? [];
  return firstOf(args, (argument, index) => unwanted(context, call.label, argument, signature[index]));
}

function inQuantified(context: FaultContext, node: Node): Mismatch {
  const [left, right] = [kid(node), kid(node, 1)];
  if (isQuery(right)) return unlike(context, node.kids);
  if (right.kind === "array") return unlike(context, [left, ...right.kids]);
  const type = typeOf(context, right);
  return type && MISMATCH.unwanted(node.label.toUpperCase(), type);
}

function mismatchIn(context: FaultContext, node: Node): Mismatch {
  const { kind, label, kids } = node;
  const tests = (): Node[] => kids.flatMap((arm) => (arm.kind === "when" ? [kid(arm)] : []));
  switch (kind) {
    case "compare":
    case "between":
    case "inQuery":
      return unlikeFirst(context, kid(node), kids.slice(1));
    case "quantified":
      return inQuantified(context, node);
    case "inList":
      // Values that have no common type are compared one by one.
      return (
        unlike(context, [kid(node), ...entries(node, "members")]) &&
        unlikeFirst(context, kid(node), entries(node, "members"))
      );
    case "array":
      return kids.some((each) => each.kind === "string") ? undefined : unlike(context, kids);
    case "like":
      return firstOf(kids, (child) => unwanted(context, label, child, TEXT));
    case "and":
    case "or":
    case "not":
    case "where":
    case "having":
    case "on":
    case "filter":
      return noCondition(context, kind, kids);
    case "is":
      return label === "null" ? undefined : noCondition(context, `IS ${label}`, kids);
    case "case":
      return noCondition(context, "WHEN", tests()) ?? unlike(context, resultsOf(node));
    case "switch":
      return unlikeFirst(context, kid(node), tests()) ?? unlike(context, resultsOf(node));
    case "operator":
      return inOperator(context, node);
    case "prefix":
      return label === "-" || label === "+" ? unwanted(context, label, kid(node), AMOUNT) : undefined;
    case "limit":
    case "offset":
      return unwanted(context, kind, kid(node), NUMBER);
    case "cast":
    case "interval":
      return unreadable(kid(node), typeOf(context, node));
    case "call":
      return inCall(context, node);
    case "branches":
      return unlikeRows(context, kids.flatMap(rowsOf));
    case "values":
      return unlikeRows(context, rowsOf(node));
    default:
      return undefined;
  }
}

function isUnquotedDate(node: Node): boolean {
  const year = kid(kid(node));
  return node.label === "-" && kid(node).label === "-" && year.kind === "number" && year.label.length === 4;
}

/** Reports where a node plainly mixes types in a way that PostgreSQL refuses. The other engines convert. */
export function checkTypes(context: FaultContext, node: Node): void {
  if (context.dialect !== "postgresql" || node.kids.length === 0) return;
  if (node.kind === "cast" && FOREIGN_TYPE.test(node.label)) {
    return context.report("unsupported", node, `CAST(… AS ${node.label.toUpperCase()})`);
  }
  const mismatch = mismatchIn(context, node);
  if (!mismatch) return;
  context.report("type-mismatch", node, mismatch);
  const isText = (operand: Node): boolean => operand.kind === "string" || typeOf(context, operand) === "text";
  if (node.kids.some(isUnquotedDate)) context.advise(ADVICE.date());
  else if (node.kind === "operator" && node.label === "+" && node.kids.every(isText))
    context.advise(ADVICE.concatenation());
}
