import { innerSource } from "../../sql/build.js";
import { entries, kid, make, withEntries, withKid, withNote, type Node } from "../../sql/node.js";
import { tableNamed, type Schema, type Table } from "../../sql/schema.js";
import { isNearMiss } from "../../sql/text/similar.js";
import { collect, contains, substitute } from "../../sql/walk.js";
import { ATOMIC } from "../atomic/atomic-edits.js";
import type { Edit, Move } from "../edit.js";
import type { Scope } from "../facts/scope.js";

function hasUnresolvedNames(tree: Node): boolean {
  return contains(tree, ({ kind }) => kind === "name");
}

function lower(name: string | undefined): string | undefined {
  return name?.toLowerCase();
}

/** Binds the unresolved names that a source of this table would answer to. */
function adopting(select: Node, source: Node, table: Table, scope: Scope): Node {
  const exposed = lower(source.note.alias ?? table.name);
  const isOfferedElsewhere = (name: string): boolean =>
    [...scope.sources.values()].some((other) =>
      other.table?.columns.some((column) => lower(column.name) === lower(name)),
    );
  return substitute(select, ({ kind, label, note }) => {
    if (kind !== "name" || (note.qualifier ? lower(note.qualifier) !== exposed : isOfferedElsewhere(label)))
      return undefined;
    const column = table.columns.find(({ name }) => lower(name) === lower(label));
    return column && make("column", column.name, [], note, source.ref);
  });
}

function tablesIn(tree: Node, schema: Schema): Table[] {
  return [
    ...new Set(collect(tree, ({ kind }) => kind === "table").flatMap(({ label }) => tableNamed(schema, label) ?? [])),
  ];
}

/** Someone who forgot a table pays for the table, not for each of its columns too. */
export const addMissingTable: Move = {
  ...ATOMIC.addTable,
  suits: hasUnresolvedNames,
  alternatives(site, target) {
    const { node, scope, schema } = site;
    if (node.kind !== "select") return [];
    const qualifiers = new Set(collect(node, ({ kind }) => kind === "name").map(({ note }) => note.qualifier));
    const isTaken = (alias: string): boolean =>
      [...scope.sources.values()].some(({ source }) => lower(source.note.alias ?? kid(source).label) === lower(alias));
    return tablesIn(target, schema).flatMap((table) =>
      [...qualifiers].flatMap((alias) => {
        if (isTaken(alias ?? table.name)) return [];
        const source = withNote(innerSource(make("table", table.name), site.newId()), {
          alias: lower(alias) === lower(table.name) ? undefined : alias,
        });
        const adopted = adopting(node, source, table, scope);
        return adopted === node ? [] : [withEntries(adopted, "from", [...entries(adopted, "from"), source])];
      }),
    );
  },
};

function replacingTable(
  edit: Edit,
  fits: (typed: string, table: Table, schema: Schema) => boolean,
  suits: Move["suits"],
): Move {
  return {
    ...edit,
    suits,
    alternatives({ node, scope, schema }, target) {
      if (node.kind !== "select") return [];
      return [...scope.sources.values()].flatMap(({ source }) => {
        const typed = kid(source);
        const tables =
          typed.kind === "table" ? tablesIn(target, schema).filter((table) => fits(typed.label, table, schema)) : [];
        return tables.map((table) => {
          const corrected = withKid(source, 0, make("table", table.name, [], { span: typed.note.span }));
          const renamed = substitute(node, (each) => (each === source ? corrected : undefined));
          const asTyped = withNote(corrected, { alias: source.note.alias ?? typed.label });
          return adopting(adopting(renamed, corrected, table, scope), asTyped, table, scope);
        });
      });
    },
  };
}

export const correctTableName = replacingTable(
  {
    id: "correct-table-name",
    family: "repair",
    cost: 1,
    text: { en: "Correct the spelling of a table's name.", de: "Korrigiere die Schreibweise eines Tabellennamens." },
  },
  (typed, table, schema) =>
    !tableNamed(schema, typed) && (lower(typed) === lower(table.name) || isNearMiss(typed, table.name)),
  undefined,
);

export const changeTable = replacingTable(
  ATOMIC.changeTable,
  (typed, table) => typed !== table.name,
  hasUnresolvedNames,
);
