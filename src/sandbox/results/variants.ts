import { columnsOf } from "../../sql/bind/columns.js";
import { meaning } from "../../sql/bind/terms.js";
import { identical } from "../../sql/compare.js";
import { isAggregate, isWindowCall } from "../../sql/functions.js";
import {
  assemble,
  entries,
  isQuery,
  kid,
  make,
  part,
  withEntries,
  withKids,
  withPart,
  type Node,
} from "../../sql/node.js";
import { isColumn, leadingBranch, leafSources } from "../../sql/references.js";
import type { Schema } from "../../sql/schema.js";
import { collect, contains, mapKids, substitute } from "../../sql/walk.js";

type Direction = "asc" | "desc";

const READS_POSITION = /^(?:row_number|ntile|lag|lead|first_value|last_value|nth_value)$/;
const LISTS_VALUES =
  /^(?:group_concat|string_agg|array_agg|xmlagg|jsonb?_(?:agg|arrayagg|group_array|group_object|object_?agg))$/;
const TAKES_A_TABLE = new Set(["source", "cte", "branches", "exists"]);

function call(name: string, args: readonly Node[], flags: readonly Node[] = []): Node {
  return make("call", name, [make("arguments", "", args), make("flags", "", flags)]);
}

function sortKeys(terms: readonly Node[], direction: Direction): Node[] {
  return terms.map((term) => make("sortKey", direction, [term]));
}

/** Sorts whatever rows a query's own ORDER BY leaves tied by all of its columns. Its stars must be written out. */
export function breakTies(query: Node, direction: Direction): Node {
  const outputs = entries(leadingBranch(query), "outputs");
  if (query.kind === "values" || entries(query, "limits").some(({ label }) => label === "with ties")) return query;
  const terms = outputs
    .filter((output) => kid(output).kind !== "star")
    .map(({ ref }) => make("outputName", String(ref)));
  const own = entries(query, "orderBy");
  const distinctOn = own.length > 0 ? [] : entries(query, "flags").flatMap((flag) => flag.kids);
  return withEntries(query, "orderBy", [...own, ...sortKeys([...distinctOn, ...terms], direction)]);
}

/** Whether a select folds rows into groups. */
export function isGrouped(select: Node, { dialect }: Pick<Schema, "dialect">): boolean {
  const own = new Set(leafSources(part(select, "from")).map(({ ref }) => ref));
  const folds = (node: Node, nested: boolean): boolean => {
    if (isAggregate(node, dialect)) {
      const columns = collect(node, isColumn);
      if (
        nested
          ? columns.length > 0 && columns.every(({ ref }) => own.has(ref))
          : columns.length === 0 || columns.some(({ ref }) => own.has(ref)) || contains(node, isQuery)
      )
        return true;
    }
    return node.kids.some((child) => folds(child, nested || isQuery(node)));
  };
  return (
    entries(select, "groupBy").length > 0 ||
    (["outputs", "having", "orderBy"] as const).some((slot) => folds(part(select, slot), false))
  );
}

/** Rewrites a tree so that it makes one extreme choice wherever SQL leaves the engine a choice of rows. */
class Chooser {
  private readonly ctes: Node[];

  constructor(
    tree: Node,
    private readonly schema: Schema,
    private readonly direction: Direction,
  ) {
    this.ctes = collect(tree, ({ kind }) => kind === "cte");
  }

  /** `scalar`: SQLite takes the first row of a subquery that stands for a value. */
  visit(node: Node, scalar = false): Node {
    const { dialect } = this.schema;
    const isTable = (index: number): boolean =>
      TAKES_A_TABLE.has(node.kind) || (index === 1 && (node.kind === "inQuery" || node.kind === "quantified"));
    let result = mapKids(node, (child, index) => this.visit(child, dialect === "sqlite" && !isTable(index)));
    if (result.kind === "call" && !isWindowCall(result)) return this.aggregate(result);
    if (result.kind !== "select" && result.kind !== "compound") return result;
    if (result.kind === "select") result = this.select(result);
    const picks =
      scalar || entries(result, "limits").length > 0 || entries(result, "flags").some((flag) => flag.kids.length > 0);
    const recurses = contains(
      result,
      (each) => each.kind === "cteName" && this.ctes.some((cte) => cte.ref === each.ref && kid(cte) === node),
    );
    return picks && !recurses ? breakTies(result, this.direction) : result;
  }

  private aggregate(node: Node): Node {
    const args = entries(node, "arguments");
    if (node.label === "any_value") return this.extreme(kid(part(node, "arguments")));
    if (!LISTS_VALUES.test(node.label)) return node;
    const flags = entries(node, "flags");
    const given = flags.find(({ kind }) => kind === "sortedBy")?.kids ?? [];
    const values = args.filter((arg) => contains(arg, isColumn));
    if (values.length === 0) return node;
    const sorted = make("sortedBy", "", [...given, ...sortKeys(values, this.direction)]);
    return withEntries(node, "flags", [...flags.filter(({ kind }) => kind !== "sortedBy"), sorted]);
  }

  /** The least of a group's values, counting NULL, or the greatest. */
  private extreme(value: Node): Node {
    if (this.direction === "desc") return call("max", [value]);
    const noNulls = make("compare", "=", [call("count", [value]), call("count", [make("star")])]);
    return make("case", "", [make("when", "", [noNulls, call("min", [value])])]);
  }

  private select(select: Node): Node {
    const grouped = isGrouped(select, this.schema);
    const flatten = (term: Node): Node[] =>
      term.kind === "grouping" || term.kind === "row" ? term.kids.flatMap(flatten) : [meaning(term, select)];
    const keys = entries(select, "groupBy").flatMap((key) => flatten(kid(key)));
    const cteOf = (id: number): Node | undefined => this.ctes.find(({ ref }) => ref === id);
    const columns = leafSources(part(select, "from")).flatMap((source) => columnsOf(source, this.schema, cteOf) ?? []);
    const identity = grouped ? keys.filter((key) => contains(key, isColumn)) : columns.map(({ node }) => node);
    const windows = (node: Node): Node => (isQuery(node) ? node : this.window(mapKids(node, windows), identity));
    const result = mapKids(select, windows);
    return grouped && this.schema.dialect !== "postgresql" ? this.bareColumns(result, keys) : result;
  }

  private window(node: Node, identity: readonly Node[]): Node {
    if (!isWindowCall(node)) return node;
    const flags = mapKids(part(node, "flags"), (over) => {
      if (over.kind !== "over") return over;
      const frame = entries(over, "frames")[0];
      const byRows = frame?.label.startsWith("rows") === true;
      const sensitive =
        READS_POSITION.test(node.label) ||
        LISTS_VALUES.test(node.label) ||
        (byRows && !/rank|cume_dist/.test(node.label));
      if (!sensitive || (!byRows && frame?.kids.some((bound) => bound.kids.length > 0))) return over;
      return withEntries(over, "orderBy", [...entries(over, "orderBy"), ...sortKeys(identity, this.direction)]);
    });
    return withPart(node, "flags", flags);
  }

  private bareColumns(select: Node, keys: readonly Node[]): Node {
    const own = new Set(leafSources(part(select, "from")).map(({ ref }) => ref));
    const guards: Node[] = [];
    const replace = (root: Node, nested: boolean): Node =>
      substitute(root, (node) => {
        if (keys.some((key) => identical(key, node)) || (!nested && isAggregate(node, this.schema.dialect)))
          return node;
        if (isQuery(node) && !nested) return replace(node, true);
        if (!isColumn(node) || !own.has(node.ref)) return undefined;
        if (!nested) return this.extreme(node);
        // A subquery cannot hold the aggregate, so groups with a choice are dropped, which shows in the result.
        guards.push(make("compare", "<=>", [call("max", [node]), new Chooser(node, this.schema, "asc").extreme(node)]));
        return node;
      });
    let result = select;
    for (const slot of ["outputs", "having", "orderBy"] as const)
      result = withPart(result, slot, replace(part(select, slot), false));
    return guards.length === 0 ? result : withEntries(result, "having", [...entries(result, "having"), ...guards]);
  }
}

/** The tree itself if it leaves no choice. Its stars must be written out. */
export function choose(tree: Node, schema: Schema, direction: Direction): Node {
  return new Chooser(tree, schema, direction).visit(tree);
}

/** Rounds away the noise of floating-point arithmetic before a comparison or ROUND can magnify it. */
export function withoutNoise(tree: Node, schema: Schema): Node {
  const { dialect } = schema;
  // The translation of MySQL already calculates this way.
  if (dialect === "mysql") return tree;
  const fractional = new Set(
    schema.tables.flatMap(({ columns }) =>
      columns.filter(({ valueType }) => valueType === "float" || valueType === "decimal").map(({ name }) => name),
    ),
  );
  const hasFraction = (node: Node): boolean =>
    (node.kind === "column" && fractional.has(node.label)) ||
    (node.kind === "number" && /[.e]/i.test(node.label)) ||
    (node.kind === "cast" && /real|float|double|numeric|decimal/.test(node.label)) ||
    (node.kind === "call" && node.label === "avg");
  if (!contains(tree, hasFraction)) return tree;
  const calculates = (node: Node): boolean =>
    (node.kind === "operator" && /^[-+*/]$/.test(node.label)) ||
    (node.kind === "call" && /^(?:sum|avg|total)$/.test(node.label));
  const digits = make("number", "9");
  return substitute(tree, function tidy(node): Node | undefined {
    if (!calculates(node)) return undefined;
    const inner = withKids(
      node,
      node.kids.map((child) => substitute(child, (each) => (isQuery(each) ? substitute(each, tidy) : undefined))),
    );
    if (dialect === "postgresql")
      return contains(node, hasFraction) ? call("round", [make("cast", "numeric", [inner]), digits]) : inner;
    const isReal = make("compare", "=", [call("typeof", [inner]), make("string", "real")]);
    return make("case", "", [
      assemble("when", "", { condition: isReal, result: call("round", [inner, digits]) }),
      make("else", "", [inner]),
    ]);
  });
}
