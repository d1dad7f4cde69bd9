import { innerSource } from "../../sql/build.js";
import { entries, kid, make, withEntries, withKid, withNote, type Node } from "../../sql/node.js";
import { tableNamed, type Schema, type Table } from "../../sql/schema.js";
import { isNearMiss } from "../../sql/text/similar.js";
import { collect, substitute } from "../../sql/walk.js";
import { ATOMIC } from "../atomic/atomic-edits.js";
import type { Move } from "../edit.js";
import type { Scope } from "../facts/scope.js";
import { Site } from "../site.js";
import { hasUnresolvedNames } from "./correct-names.js";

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
  mendsName: true,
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

function withTable({ node, scope }: Site, source: Node, table: Table): Node {
  const typed = kid(source);
  const corrected = withKid(source, 0, make("table", table.name, [], { span: typed.note.span }));
  const renamed = substitute(node, (each) => (each === source ? corrected : undefined));
  const asTyped = withNote(corrected, { alias: source.note.alias ?? typed.label });
  return adopting(adopting(renamed, corrected, table, scope), asTyped, table, scope);
}

/** Subqueries first, so that each name goes to the nearest table that has it. */
function withTableEverywhere(root: Site, typed: string, table: Table): Node {
  const isTyped = (node: Node): boolean =>
    node.kind === "source" && kid(node).kind === "table" && lower(kid(node).label) === lower(typed);
  const uses = root.all().filter(({ node }) => isTyped(node));
  return uses
    .sort((a, b) => b.path.length - a.path.length)
    .reduce((tree, { path }) => {
      const source = Site.of(tree, root.schema).at(path);
      let select = source;
      while (select.parent && select.node.kind !== "select") select = select.parent;
      return select.replacedBy(withTable(select, source.node, table));
    }, root.node);
}

/** A table that does not exist is one mistake, however often it is read. */
function replacingUnknownTables(root: Site, target: Node, fits: (typed: string, table: Table) => boolean): Node[] {
  if (root.parent) return [];
  const unknown = collect(root.node, ({ kind, label }) => kind === "table" && !tableNamed(root.schema, label));
  return [...new Set(unknown.map(({ label }) => label.toLowerCase()))].flatMap((typed) =>
    tablesIn(target, root.schema)
      .filter((table) => fits(typed, table))
      .map((table) => withTableEverywhere(root, typed, table)),
  );
}

export const correctTableName: Move = {
  id: "correct-table-name",
  family: "repair",
  cost: 1,
  text: { en: "Correct the spelling of a table's name.", de: "Korrigiere die Schreibweise eines Tabellennamens." },
  mendsName: true,
  alternatives: (site, target) =>
    replacingUnknownTables(site, target, (typed, { name }) => typed === lower(name) || isNearMiss(typed, name)),
};

export const changeTable: Move = {
  ...ATOMIC.changeTable,
  mendsName: true,
  suits: hasUnresolvedNames,
  alternatives(site, target) {
    const sources = site.node.kind === "select" ? [...site.scope.sources.values()] : [];
    const ofKnown = sources.flatMap(({ source, table: current }) =>
      (current ? tablesIn(target, site.schema) : [])
        .filter((table) => table !== current)
        .map((table) => withTable(site, source, table)),
    );
    return [...replacingUnknownTables(site, target, () => true), ...ofKnown];
  },
};
