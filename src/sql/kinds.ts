/** The part a node plays. An edit puts a node only where its role is wanted. */
export type Role = "query" | "expression" | "relation" | "entry" | "container";

/**
 * What a node's children are: named single slots, an ordered list, or a bag whose order has no meaning.
 * A single slot named after a container kind always holds that container; any other may hold a hole.
 */
type Shape =
  | { readonly role: Role; readonly slots: readonly string[] }
  | { readonly role: Role; readonly many: "list" | "bag"; readonly least?: number };

const leaf = { role: "expression", slots: [] } as const;
const unary = { role: "expression", slots: ["operand"] } as const;
const binary = { role: "expression", slots: ["left", "right"] } as const;
const list = { role: "container", many: "list" } as const;
const bag = { role: "container", many: "bag" } as const;
const entry = { role: "entry", slots: ["operand"] } as const;

/** Every node kind. Traversal, atomic edits and alignment derive from this table. Labels are in lower case. */
export const KINDS = {
  /** Something left out, as in `AVG( )`. */
  hole: leaf,

  /** A query stands directly where a scalar subquery does. */
  select: {
    role: "query",
    slots: ["with", "flags", "outputs", "from", "where", "groupBy", "having", "orderBy", "limits"],
  },
  /** Label: `union`, `intersect` or `except`, with ` all` if written. A left-nested chain of one label is one node. */
  compound: { role: "query", slots: ["with", "branches", "orderBy", "limits"] },
  /** A list of `row`. */
  values: { role: "query", many: "list", least: 1 },

  with: list,
  /** Of a query: `distinct`. Of a call: `distinct`, `sortedBy`, `separator`, `filter`, `over`. */
  flags: bag,
  outputs: list,
  /** Sources, joined from left to right. Also stands as a source's relation, for a nested join. */
  from: list,
  /** `where`, `having` and `on` hold the operands of their outermost AND. */
  where: bag,
  having: bag,
  on: bag,
  groupBy: bag,
  orderBy: list,
  /** At most one `limit` and one `offset`, in that order. */
  limits: bag,
  branches: list,
  arguments: list,
  members: bag,
  partitionBy: bag,
  /** At most one `frame`. */
  frames: bag,

  /** Label: `recursive` when it reads itself. Its name is `note.alias`. */
  cte: { role: "entry", slots: ["query"] },
  /** Its children are the expressions of DISTINCT ON. */
  distinct: { role: "entry", many: "list" },
  /** `note.alias` is the name written after it. The label is that name only where the question cares about it. */
  output: entry,
  /** Label: `inner`, `left`, `right` or `full`. The first source, a comma and CROSS JOIN are `inner`. */
  source: { role: "entry", slots: ["relation", "on"] },
  /** Only before binding, in `on`: one for each name in USING. */
  using: { role: "entry", slots: [] },
  /** Only before binding, in `on`. */
  natural: { role: "entry", slots: [] },
  groupKey: entry,
  /** Label: `asc` or `desc`, with ` nulls first` or ` nulls last` if written. */
  sortKey: entry,
  /** Label: empty or `with ties`. */
  limit: entry,
  offset: entry,
  when: { role: "entry", slots: ["condition", "result"] },
  else: entry,
  filter: entry,
  /** The `sortKey`s inside an aggregate. Label: empty or `within group`. */
  sortedBy: { role: "entry", many: "list", least: 1 },
  separator: entry,
  /** A named window is written out at each use. */
  over: { role: "entry", slots: ["partitionBy", "orderBy", "frames"] },
  /** Label: `rows`, `range` or `groups`, with any ` exclude …`. Both bounds are always present. */
  frame: { role: "entry", slots: ["start", "end"] },
  /** Label: `unbounded preceding`, `current row` or `unbounded following`; or `preceding` or `following` with one child. */
  frameBound: { role: "entry", many: "list" },

  /** Label: the name, in the schema's spelling once bound. */
  table: { role: "relation", slots: [] },
  /** Only after binding. `ref` is the `cte`. */
  cteName: { role: "relation", slots: [] },

  /** A column's name before binding, and afterwards one that did not resolve. Label: as typed, without quotes. */
  name: leaf,
  /** A column of a table. `ref` is the source; the label is the schema's spelling. */
  column: leaf,
  /** A column of a derived table or WITH query. `ref` is the source; the label is the `ref` of that query's output. */
  field: leaf,
  /** An ordinal or output name in GROUP BY, HAVING or ORDER BY. Label: the `ref` of this same query's output. */
  outputName: leaf,
  /** `ref` is the source of `t.*`, and 0 for a bare `*`. Also the argument of COUNT(*). */
  star: leaf,
  /** Label: unsigned, as typed. */
  number: leaf,
  /** Label: the value, with quoting undone. */
  string: leaf,
  /** Label: `null`, `true`, `false`, `current_date` and the like. */
  constant: leaf,
  /** A fixed word among a call's arguments, as `year` in EXTRACT or `leading` in TRIM. */
  keyword: leaf,

  and: { role: "expression", many: "bag", least: 2 },
  or: { role: "expression", many: "bag", least: 2 },
  /** Also the NOT of NOT IN, NOT LIKE, NOT BETWEEN, IS NOT and IS DISTINCT FROM. */
  not: unary,
  /** Label: `=`, `<>`, `<`, `<=`, `>`, `>=`, or `<=>` for equality that takes NULL as a value. */
  compare: binary,
  /** Label: `+`, `-`, `*`, `/`, `%`, `div`, `||` (always concatenation), `xor`, or any other infix operator. */
  operator: binary,
  /** Label: `-`, `+`, `~` or another prefix operator. */
  prefix: unary,
  /** Label: `null`, `true`, `false` or `unknown`. */
  is: unary,
  between: { role: "expression", slots: ["operand", "low", "high"] },
  /** Operand, pattern and perhaps an escape. Label: `like`, `ilike`, `regexp`, `glob` or `similar to`. */
  like: { role: "expression", many: "list", least: 2 },
  inList: { role: "expression", slots: ["operand", "members"] },
  inQuery: { role: "expression", slots: ["operand", "query"] },
  /** Label: a comparison and `any` or `all`, as `>= all`. The right side may also be an array. */
  quantified: { role: "expression", slots: ["operand", "query"] },
  exists: { role: "expression", slots: ["query"] },
  /** `when`s, then perhaps an `else`. */
  case: { role: "expression", many: "list", least: 1 },
  /** CASE with an operand: the operand, `when`s, then perhaps an `else`. */
  switch: { role: "expression", many: "list", least: 2 },
  /** Label: the function's name. Also stands as a relation, for a table function. */
  call: { role: "expression", slots: ["arguments", "flags"] },
  /** Label: the type. Also `x::t` and `DATE '…'`. */
  cast: unary,
  /** Label: the unit in the singular, or empty when the operand's text names it. */
  interval: unary,
  /** Label: the collation. */
  collate: unary,
  row: { role: "expression", many: "list" },
  array: { role: "expression", many: "list" },
  /** Label: `rollup`, `cube` or `grouping sets`. Stands in a `groupKey`; also for WITH ROLLUP. */
  grouping: { role: "expression", many: "list" },
} as const satisfies Record<string, Shape>;

export type Kind = keyof typeof KINDS;

/** The names of a kind's single slots. */
export type SlotName = Extract<(typeof KINDS)[Kind], { slots: unknown }>["slots"][number];

const SHAPES = new Map(Object.entries<Shape>(KINDS));

export function shapeOf(kind: Kind): Shape {
  return SHAPES.get(kind) ?? leaf;
}

function isKind(name: string): name is Kind {
  return Object.hasOwn(KINDS, name);
}

/** The container that a slot of this name always holds, if any. */
export function containerOf(slot: string): Kind | undefined {
  return isKind(slot) && KINDS[slot].role === "container" ? slot : undefined;
}
