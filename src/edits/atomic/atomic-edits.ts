import type { Kind } from "../../sql/kinds.js";
import type { Node } from "../../sql/node.js";
import type { Edit, Family } from "../edit.js";

function edit(id: string, family: Family, cost: number, en: string, de: string): Edit {
  return { id, family, cost, text: { en, de } };
}

/** The edits that add, remove or change one node, and those that only move nodes. */
export const ATOMIC = {
  addColumn: edit("add-column", "expression", 1, "Add a column.", "Ergänze eine Spalte."),
  addLiteral: edit("add-literal", "expression", 1, "Add a value.", "Ergänze einen Wert."),
  addOperator: edit("add-operator", "expression", 1, "Add an operator.", "Ergänze einen Operator."),
  addFunction: edit(
    "add-function",
    "expression",
    1,
    "Add a function or a part of one.",
    "Ergänze eine Funktion oder einen Teil davon.",
  ),
  addSubquery: edit(
    "add-subquery",
    "expression",
    1,
    "Add an empty subquery or set operation.",
    "Ergänze eine leere Unterabfrage oder Mengenoperation.",
  ),
  removeColumn: edit("remove-column", "expression", 1, "Remove a column.", "Entferne eine Spalte."),
  removeLiteral: edit("remove-literal", "expression", 1, "Remove a value.", "Entferne einen Wert."),
  removeOperator: edit("remove-operator", "expression", 1, "Remove an operator.", "Entferne einen Operator."),
  removeFunction: edit(
    "remove-function",
    "expression",
    1,
    "Remove a function or a part of one.",
    "Entferne eine Funktion oder einen Teil davon.",
  ),
  removeSubquery: edit(
    "remove-subquery",
    "expression",
    1,
    "Remove an emptied subquery or set operation.",
    "Entferne eine geleerte Unterabfrage oder Mengenoperation.",
  ),
  changeColumn: edit("change-column", "expression", 1, "Use another column.", "Verwende eine andere Spalte."),
  changeLiteral: edit("change-literal", "expression", 1, "Use another value.", "Verwende einen anderen Wert."),
  changeOperator: edit("change-operator", "expression", 1, "Use another operator.", "Verwende einen anderen Operator."),
  changeFunction: edit("change-function", "expression", 1, "Use another function.", "Verwende eine andere Funktion."),
  changeSetOperation: edit(
    "change-set-operation",
    "expression",
    1,
    "Use another set operation.",
    "Verwende eine andere Mengenoperation.",
  ),
  nestInCase: edit(
    "nest-in-case",
    "expression",
    2,
    "Make an expression one arm of a CASE.",
    "Mache einen Ausdruck zu einem Zweig eines CASE.",
  ),
  unnestFromCase: edit(
    "unnest-from-case",
    "expression",
    2,
    "Keep one arm of an emptied CASE.",
    "Behalte einen Zweig eines geleerten CASE.",
  ),
  nestQuery: edit(
    "nest-query",
    "expression",
    3,
    "Make a query the subquery of a new one.",
    "Mache eine Abfrage zur Unterabfrage einer neuen.",
  ),
  unnestQuery: edit(
    "unnest-query",
    "expression",
    3,
    "Keep the subquery of an emptied query.",
    "Behalte die Unterabfrage einer geleerten Abfrage.",
  ),

  addOutput: edit("add-output", "element", 1, "Add an element to SELECT.", "Ergänze ein Element in SELECT."),
  addGroupKey: edit("add-group-key", "element", 1, "Add an element to GROUP BY.", "Ergänze ein Element in GROUP BY."),
  addSortKey: edit("add-sort-key", "element", 1, "Add an element to ORDER BY.", "Ergänze ein Element in ORDER BY."),
  addLimit: edit("add-limit", "element", 1, "Add LIMIT or OFFSET.", "Ergänze LIMIT oder OFFSET."),
  removeOutput: edit(
    "remove-output",
    "element",
    1,
    "Remove an element from SELECT.",
    "Entferne ein Element aus SELECT.",
  ),
  removeGroupKey: edit(
    "remove-group-key",
    "element",
    2,
    "Remove an element from GROUP BY.",
    "Entferne ein Element aus GROUP BY.",
  ),
  removeSortKey: edit(
    "remove-sort-key",
    "element",
    1,
    "Remove an element from ORDER BY.",
    "Entferne ein Element aus ORDER BY.",
  ),
  removeLimit: edit("remove-limit", "element", 1, "Remove LIMIT or OFFSET.", "Entferne LIMIT oder OFFSET."),

  addTable: edit("add-table", "table", 2, "Add a table to FROM.", "Ergänze eine Tabelle in FROM."),
  removeTable: edit("remove-table", "table", 2, "Remove a table from FROM.", "Entferne eine Tabelle aus FROM."),
  changeTable: edit("change-table", "table", 2, "Use another table.", "Verwende eine andere Tabelle."),

  setDistinct: edit("set-distinct", "modifier", 2, "Add DISTINCT.", "Ergänze DISTINCT."),
  unsetDistinct: edit("unset-distinct", "modifier", 2, "Remove DISTINCT.", "Entferne DISTINCT."),
  setOutputName: edit(
    "set-output-name",
    "modifier",
    2,
    "Give a result column the name that is asked for.",
    "Gib einer Ergebnisspalte den verlangten Namen.",
  ),
  changeJoinType: edit(
    "change-join-type",
    "modifier",
    1,
    "Use another kind of join.",
    "Verwende eine andere Art von Join.",
  ),
  changeSortDirection: edit(
    "change-sort-direction",
    "modifier",
    1,
    "Sort in another direction.",
    "Sortiere in eine andere Richtung.",
  ),

  swapOutputs: edit("swap-outputs", "order", 1, "Swap two elements of SELECT.", "Vertausche zwei Elemente in SELECT."),
  swapSortKeys: edit(
    "swap-sort-keys",
    "order",
    1,
    "Swap two elements of ORDER BY.",
    "Vertausche zwei Elemente in ORDER BY.",
  ),
  swapTables: edit(
    "swap-tables",
    "order",
    1,
    "Swap two tables in FROM, where their order matters.",
    "Vertausche zwei Tabellen in FROM, deren Reihenfolge eine Rolle spielt.",
  ),
  swapOperands: edit(
    "swap-operands",
    "order",
    1,
    "Swap two operands whose order matters.",
    "Vertausche zwei Operanden, deren Reihenfolge eine Rolle spielt.",
  ),

  reorderOperands: edit(
    "reorder-operands",
    "equivalence",
    0,
    "The order of these parts does not matter.",
    "Die Reihenfolge dieser Teile spielt keine Rolle.",
  ),
  reorderTables: edit(
    "reorder-tables",
    "equivalence",
    0,
    "The order of these tables in FROM does not matter.",
    "Die Reihenfolge dieser Tabellen in FROM spielt keine Rolle.",
  ),
  reorderOutputs: edit(
    "reorder-outputs",
    "equivalence",
    0,
    "The order of these columns does not matter here.",
    "Die Reihenfolge dieser Spalten spielt hier keine Rolle.",
  ),
  mirrorOperands: edit(
    "mirror-operands",
    "equivalence",
    0,
    "A comparison, sum or product can be written the other way round.",
    "Ein Vergleich, eine Summe oder ein Produkt lässt sich auch andersherum schreiben.",
  ),
  keepOutputName: edit(
    "keep-output-name",
    "equivalence",
    0,
    "A selected column keeps its own name without AS.",
    "Eine ausgewählte Spalte behält auch ohne AS ihren Namen.",
  ),
} as const;

const { addColumn, addLiteral, addOperator, addFunction, addSubquery } = ATOMIC;
const { removeColumn, removeLiteral, removeOperator, removeFunction, removeSubquery } = ATOMIC;

type Verbs = readonly [add: Edit, remove: Edit, change: Edit];
const COLUMN: Verbs = [addColumn, removeColumn, ATOMIC.changeColumn];
const LITERAL: Verbs = [addLiteral, removeLiteral, ATOMIC.changeLiteral];
const OPERATOR: Verbs = [addOperator, removeOperator, ATOMIC.changeOperator];
const FUNCTION: Verbs = [addFunction, removeFunction, ATOMIC.changeFunction];
const SUBQUERY: Verbs = [addSubquery, removeSubquery, ATOMIC.changeSetOperation];
const TABLE: Verbs = [ATOMIC.addTable, ATOMIC.removeTable, ATOMIC.changeTable];
const LIMIT: Verbs = [ATOMIC.addLimit, ATOMIC.removeLimit, ATOMIC.changeOperator];

function forAll(verbs: Verbs, ...kinds: Kind[]): [Kind, Verbs][] {
  return kinds.map((kind) => [kind, verbs]);
}

/** Any other kind counts as an operator. */
const VERBS = new Map<Kind, Verbs>([
  ...forAll(COLUMN, "column", "field", "name", "outputName", "star"),
  ...forAll(LITERAL, "number", "string", "constant", "keyword"),
  ...forAll(FUNCTION, "call", "cast", "interval", "filter", "over", "frame", "frameBound", "sortedBy", "separator"),
  ...forAll(SUBQUERY, "select", "compound", "values", "cte"),
  ...forAll(TABLE, "table", "cteName"),
  ...forAll(LIMIT, "limit", "offset"),
  ["source", [ATOMIC.addTable, ATOMIC.removeTable, ATOMIC.changeJoinType]],
  ["output", [ATOMIC.addOutput, ATOMIC.removeOutput, ATOMIC.setOutputName]],
  ["groupKey", [ATOMIC.addGroupKey, ATOMIC.removeGroupKey, ATOMIC.changeColumn]],
  ["sortKey", [ATOMIC.addSortKey, ATOMIC.removeSortKey, ATOMIC.changeSortDirection]],
  ["distinct", [ATOMIC.setDistinct, ATOMIC.unsetDistinct, ATOMIC.changeOperator]],
]);

export function editAdding(node: Node): Edit {
  return (VERBS.get(node.kind) ?? OPERATOR)[0];
}

export function editRemoving(node: Node): Edit {
  return (VERBS.get(node.kind) ?? OPERATOR)[1];
}

/** The edit that gives a node the kind and label of this one. */
export function editChangingTo(node: Node): Edit {
  return (VERBS.get(node.kind) ?? OPERATOR)[2];
}

export function editSwappingIn(list: Node): Edit {
  if (list.kind === "outputs") return ATOMIC.swapOutputs;
  if (list.kind === "from") return ATOMIC.swapTables;
  return list.kind === "orderBy" || list.kind === "sortedBy" ? ATOMIC.swapSortKeys : ATOMIC.swapOperands;
}
