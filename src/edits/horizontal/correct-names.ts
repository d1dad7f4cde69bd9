import { columnsOf, type SourceColumn } from "../../sql/bind/columns.js";
import { entries, HOLE, kid, make, withNote, type Node } from "../../sql/node.js";
import { isNearMiss } from "../../sql/text/similar.js";
import { collect, contains, replaceAt } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import type { Scope } from "../facts/scope.js";
import type { Site } from "../site.js";

/** Bounds the work on an answer that is written for another schema. */
const MOST_NAMES = 6;

export function hasUnresolvedNames(tree: Node): boolean {
  return contains(tree, ({ kind }) => kind === "name");
}

function lower(name: string | undefined): string | undefined {
  return name?.toLowerCase();
}

interface VisibleColumn extends SourceColumn {
  readonly source: Node;
}

function ownColumns(scope: Scope): VisibleColumn[] {
  const cteOf = (id: number): Node => make("cte", "", [scope.withQuery(id) ?? HOLE]);
  return [...scope.sources.values()].flatMap(({ source }) =>
    (columnsOf(source, scope.schema, cteOf) ?? []).map((column) => ({ ...column, source })),
  );
}

/** The columns that a name could mean in a query, the nearest first. */
export function visibleColumns(scope: Scope): VisibleColumn[] {
  const found = ownColumns(scope);
  for (let inner = scope; inner.parent; inner = inner.parent) {
    const { query, sources } = inner.parent;
    // A derived table or WITH query does not see the FROM clause that reads it.
    const holders = [...entries(query, "with"), ...[...sources.values()].map(({ source }) => source)];
    if (!holders.some((holder) => kid(holder) === inner.query)) found.push(...ownColumns(inner.parent));
  }
  return found;
}

/** The labels of one kind of node that the target has more often than the answer. */
export function labelsLacking(answer: Node, target: Node, kind: Node["kind"]): Set<string> {
  const labels = (tree: Node): string[] => collect(tree, (node) => node.kind === kind).map(({ label }) => label);
  const wanted = labels(target);
  for (const label of labels(answer)) if (wanted.includes(label)) wanted.splice(wanted.indexOf(label), 1);
  return new Set(wanted);
}

function answersTo(source: Node, qualifier: string, scope: Scope): boolean {
  const relation = kid(source);
  let name = source.note.alias ?? (relation.kind === "table" ? relation.label : undefined);
  for (let each: Scope | undefined = scope; each && name === undefined; each = each.parent)
    name = entries(each.query, "with").find(({ ref }) => ref === relation.ref)?.note.alias;
  return lower(name) === lower(qualifier);
}

/** The unresolved names of a query, grouped by what they have in common. */
function usesBy(root: Site, keyOf: (use: Site) => string | undefined): [Site, ...Site[]][] {
  const groups = new Map<string, [Site, ...Site[]]>();
  for (const site of root.all()) {
    const key = site.node.kind === "name" ? keyOf(site) : undefined;
    if (key === undefined) continue;
    if (!groups.get(key)?.push(site)) groups.set(key, [site]);
  }
  return [...groups.values()].slice(0, MOST_NAMES);
}

/** Binds each use to its column of this source, or else of another source that reads the same table. */
function binding(root: Site, uses: readonly Site[], source: Node, nameOf: (use: Node) => string | undefined): Node {
  return uses.reduce((tree, { node, scope, path }) => {
    const named = visibleColumns(scope).filter(({ name }) => lower(name) === lower(nameOf(node)));
    const column =
      named.find((each) => each.source.ref === source.ref) ??
      named.find((each) => kid(source).kind === "table" && kid(each.source).hash === kid(source).hash);
    return column ? replaceAt(tree, path, withNote(column.node, { span: node.note.span })) : tree;
  }, root.node);
}

/** Whether the target has a column in the same kind of place as a name. */
function standsAlike({ parent }: Site, column: string, target: Node): boolean {
  const isColumn = ({ kind, label }: Node): boolean => kind === "column" && label === column;
  return contains(target, ({ kind, kids }) => kind === parent?.node.kind && kids.some(isColumn));
}

export const correctColumnName: Move = {
  id: "correct-column-name",
  family: "repair",
  cost: 1,
  text: {
    en: "Correct a column name that is unknown or ambiguous, wherever it is used.",
    de: "Korrigiere einen unbekannten oder mehrdeutigen Spaltennamen überall, wo er vorkommt.",
  },
  mendsName: true,
  suits: hasUnresolvedNames,
  alternatives(root, target) {
    if (root.parent) return [];
    const lacking = labelsLacking(root.node, target, "column");
    return usesBy(root, ({ node }) => lower(`${node.note.qualifier ?? ""}.${node.label}`)).flatMap((uses) => {
      const [{ node, scope }] = uses;
      const { qualifier } = node.note;
      const visible = visibleColumns(scope);
      const offered = visible.filter(({ source }) => qualifier === undefined || answersTo(source, qualifier, scope));
      const namesakes = visible.filter(({ name }) => lower(name) === lower(node.label));
      // A name that is like no column is more often a text in the wrong quotes, or in none.
      const isMeant = (name: string): boolean =>
        !node.note.quote && lacking.has(name) && uses.some((use) => standsAlike(use, name, target));
      const alike = offered.filter(({ name = "" }) => isNearMiss(name, node.label) || isMeant(name));
      // An unknown qualifier is another mistake.
      return (offered.length > 0 ? [...new Set([...namesakes, ...alike])] : []).map(({ name, source }) =>
        binding(root, uses, source, () => name),
      );
    });
  },
};

export const correctQualifier: Move = {
  id: "correct-qualifier",
  family: "repair",
  cost: 1,
  text: {
    en: "Call a table by the name that it has in FROM, wherever it is used.",
    de: "Nenne eine Tabelle überall so, wie sie in FROM heißt.",
  },
  mendsName: true,
  suits: hasUnresolvedNames,
  alternatives(root) {
    if (root.parent) return [];
    const unknownQualifier = ({ node: { note }, scope }: Site): string | undefined =>
      visibleColumns(scope).some(({ source }) => answersTo(source, note.qualifier ?? "", scope))
        ? undefined
        : lower(note.qualifier);
    return usesBy(root, unknownQualifier).flatMap((uses) => {
      const sources = new Set(visibleColumns(uses[0].scope).map(({ source }) => source));
      return [...sources]
        .map((source) => binding(root, uses, source, ({ label }) => label))
        .filter((tree) => tree !== root.node);
    });
  },
};
