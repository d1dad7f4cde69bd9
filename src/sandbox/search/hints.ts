import { entries, isQuery, kid, type Node } from "../../sql/node.js";
import { leadingBranch } from "../../sql/references.js";
import { columnNamed, tableNamed, type Column, type Schema, type Table } from "../../sql/schema.js";
import { collect, walk } from "../../sql/walk.js";

export type Literal = string | number;

const TESTS = new Set(["compare", "between", "inList", "like", "inQuery", "quantified", "switch"]);

function literalsIn(root: Node): Literal[] {
  const found: Literal[] = [];
  walk(root, (node) => {
    const negative = node.kind === "prefix" && node.label === "-" && kid(node).kind === "number";
    if (negative) found.push(-Number(kid(node).label));
    else if (node.kind === "number") found.push(Number(node.label));
    else if (node.kind === "string") found.push(node.label);
    return !negative && (node === root || !isQuery(node));
  });
  return found;
}

/** What the queries and the schema say about the values that are worth trying. */
export class Hints {
  /** The tables and columns that the queries read. */
  readonly tables = new Set<Table>();
  readonly columns = new Set<Column>();
  /** Every literal of the queries. */
  readonly literals = new Set<Literal>();
  /** The literals that are patterns of LIKE and its kin. */
  readonly patterns = new Set<Literal>();
  /** Numbers of rows that may matter, from LIMIT and from comparisons with counts and ranks. */
  readonly counts = new Set<number>();
  readonly functions = new Set<string>();
  private readonly leaders = new Map<Column, Column>();
  private readonly tested: [Column, Literal[]][] = [];
  private readonly checked: [Column, Literal[]][] = [];

  constructor(
    private readonly schema: Schema,
    trees: readonly Node[],
  ) {
    for (const tree of trees) this.readQuery(tree);
    for (const table of schema.tables) {
      for (const key of table.foreignKeys) {
        const parent = tableNamed(schema, key.table);
        key.columns.forEach((name, index) =>
          this.unite([columnNamed(table, name), parent && columnNamed(parent, key.references[index] ?? "")]),
        );
      }
      for (const { condition } of table.checks) {
        for (const test of collect(condition, ({ kind }) => TESTS.has(kind))) {
          if (test.kind === "like") this.patterns.add(kid(test, 1).label);
          for (const { label } of collect(test, ({ kind }) => kind === "column")) {
            const column = columnNamed(table, label);
            if (column) this.checked.push([column, literalsIn(test)]);
          }
        }
      }
    }
  }

  /** Columns that are compared with each other have the same leader. */
  leaderOf(column: Column): Column {
    const next = this.leaders.get(column);
    return next ? this.leaderOf(next) : column;
  }

  /** The literals that the queries compare this column with, or a column of its class. */
  testsOf(column: Column): Literal[] {
    return this.ofClass(this.tested, column);
  }

  checksOf(column: Column): Literal[] {
    return this.ofClass(this.checked, column);
  }

  private ofClass(list: readonly [Column, Literal[]][], column: Column): Literal[] {
    return [
      ...new Set(list.flatMap(([other, literals]) => (this.leaderOf(other) === this.leaderOf(column) ? literals : []))),
    ];
  }

  private unite(columns: readonly (Column | undefined)[]): void {
    const [first, ...others] = new Set(columns.flatMap((column) => (column ? this.leaderOf(column) : [])));
    for (const other of others) if (first) this.leaders.set(other, first);
  }

  private readQuery(tree: Node): void {
    const owners = new Map(
      collect(tree, ({ kind }) => kind === "source" || kind === "cte").map((node) => [node.ref, node]),
    );
    const tableOf = (id: number): Table | undefined => {
      const relation = kid(owners.get(id) ?? tree);
      return relation.kind === "table" ? tableNamed(this.schema, relation.label) : undefined;
    };
    const outputsAt = (query: Node, position: number): Node[] =>
      query.kind === "compound"
        ? entries(query, "branches").flatMap((branch) => outputsAt(branch, position))
        : entries(query, "outputs").slice(position, position + 1);

    /** The columns that a value is made of; undefined stands for a count. */
    const origins = (node: Node, select: Node, seen: Set<Node>): (Column | undefined)[] => {
      if (seen.has(node)) return [];
      seen.add(node);
      const through = (nodes: readonly Node[], query = select): (Column | undefined)[] =>
        nodes.flatMap((each) => origins(each, query, seen));
      if (node.kind === "column") return tableOf(node.ref)?.columns.filter(({ name }) => name === node.label) ?? [];
      if (node.kind === "outputName")
        return through(entries(select, "outputs").filter(({ ref }) => String(ref) === node.label));
      if (node.kind === "field") {
        const relation = kid(owners.get(node.ref) ?? node);
        const query = relation.kind === "cteName" ? kid(owners.get(relation.ref) ?? node) : relation;
        const position = entries(leadingBranch(query), "outputs").findIndex(({ ref }) => String(ref) === node.label);
        return position < 0 ? [] : through(outputsAt(query, position), query);
      }
      if (isQuery(node)) return through(outputsAt(node, 0), node);
      if (node.kind === "call" && /^(?:count|row_number|rank|dense_rank|ntile)$/.test(node.label)) return [undefined];
      if (node.kind === "when") return through(node.kids.slice(1));
      return node.kind === "flags" ? [] : through(node.kids);
    };

    const visit = (node: Node, select: Node): void => {
      const table = node.kind === "table" ? tableNamed(this.schema, node.label) : undefined;
      if (table) this.tables.add(table);
      if (node.kind === "call") this.functions.add(node.label);
      if (node.kind === "like") for (const pattern of literalsIn(kid(node, 1))) this.patterns.add(pattern);
      if (node.kind === "column")
        for (const column of origins(node, select, new Set())) if (column) this.columns.add(column);
      if (node.kind === "limits")
        this.counts.add(literalsIn(node).reduce<number>((sum, each) => sum + Number(each), 0));
      if (isQuery(node)) for (const literal of literalsIn(node)) this.literals.add(literal);
      if (TESTS.has(node.kind)) {
        const literals = literalsIn(node);
        const columns = origins(node, select, new Set());
        for (const column of columns) if (column) this.tested.push([column, literals]);
        const sums = collect(node, ({ kind, label }) => kind === "call" && label === "sum").length > 0;
        if (sums || columns.includes(undefined)) for (const literal of literals) this.counts.add(Number(literal));
        const [left, right] = [kid(node), kid(node, 1)];
        const pairs =
          left.kind === "row"
            ? left.kids.map((each, at) => [each, ...(isQuery(right) ? outputsAt(right, at) : [kid(right, at)])])
            : [[left, right]];
        for (const pair of pairs) {
          const met = pair.flatMap((each) => origins(each, select, new Set()));
          this.unite(met.filter((column) => column?.valueType === met[0]?.valueType));
        }
      }
      for (const child of node.kids) visit(child, node.kind === "select" ? node : select);
    };
    visit(tree, tree);
  }
}
