import type { Edit, Move } from "../edits/edit.js";
import type { Pricing } from "../edits/pricing.js";
import type { Clause, Site } from "../edits/site.js";
import { entries, kid, part, type Node, type Span } from "../sql/node.js";
import type { Path } from "../sql/walk.js";

/** One place in one query. */
export interface Place {
  readonly tree: Node;
  readonly path: Path;
}

/** What a run of steps does to one condition, column, table or key. */
export interface Change {
  readonly clause: Clause;
  /** Missing for what is added. */
  before?: Place | undefined;
  /** Missing for what is removed. */
  after?: Place | undefined;
  /** Where in the answer's text, or where something is missing there. */
  readonly span: Span | undefined;
  /** The change of a larger part during which this one is made. */
  readonly within?: Change | undefined;
}

/** One edge of the graph. */
export interface Hop {
  readonly edit: Edit;
  readonly cost: number;
  readonly from: Node;
  readonly to: Node;
  readonly change: Change;
  /** It was found from the reference's end. */
  readonly backwards?: boolean;
}

/** A query together with how it was reached. */
export interface Form {
  readonly tree: Node;
  readonly hops: readonly Hop[];
  readonly cost: number;
}

export function startingAt(tree: Node): Form {
  return { tree, hops: [], cost: 0 };
}

export function costOf(hops: readonly Hop[]): number {
  return hops.reduce((sum, { cost }) => sum + cost, 0);
}

export function extended(form: Form, hops: readonly Hop[]): Form {
  const last = hops.at(-1);
  return last ? { tree: last.to, hops: [...form.hops, ...hops], cost: form.cost + costOf(hops) } : form;
}

/** The span of a node, or else of the nearest node around it that has one. */
export function spanAt(site: Site): Span | undefined {
  return site.node.note.span ?? (site.parent && spanAt(site.parent));
}

/** The one child in which two nodes differ, if they differ in nothing else. */
export function onlyDifference(a: Node, b: Node): number | undefined {
  if (a.kind !== b.kind || a.label !== b.label || a.kids.length !== b.kids.length) return undefined;
  const first = a.kids.findIndex((child, index) => child !== b.kids[index]);
  return first >= 0 && first === a.kids.findLastIndex((child, index) => child !== b.kids[index]) ? first : undefined;
}

/** Where a query's clauses lose something, if they do: a better place to point at than the whole query. */
function spanOfLoss(before: Node, after: Node): Span | undefined {
  if (before.kind !== "select" || after.kind !== "select") return undefined;
  const lists = (select: Node): Node[] => [
    ...select.kids,
    ...entries(select, "from").map((source) => part(source, "on")),
  ];
  const kept = lists(after);
  const lost = lists(before).flatMap((list, index) => {
    const now = kept[index]?.kids ?? [];
    return list.kids.length > now.length ? list.kids.filter((entry) => !now.includes(entry)) : [];
  });
  return lost[0]?.note.span;
}

/** Where mending a name begins: at a table if one is changed, as that other names now resolve only follows from it. */
function firstMended(site: Site, node: Node): [Site, Node] {
  const old = site.node;
  if (old.kind !== node.kind || old.kids.length !== node.kids.length) return [site, node];
  const found = old.kids.flatMap((child, index) =>
    child === kid(node, index) ? [] : [firstMended(site.child(index), kid(node, index))],
  );
  return found.find(([, { kind }]) => kind === "table" || kind === "from") ?? found[0] ?? [site, node];
}

/** The hop that puts a node in a site's place. Its change is told at the smallest node that holds all of it. */
export function hopAt(site: Site, node: Node, edit: Edit & Pick<Move, "mendsName" | "culprit">, price: Pricing): Hop {
  const [from, to] = [site.root.node, site.replacedBy(node)];
  const { mendsName } = edit;
  let [before, after] = mendsName ? firstMended(site, node) : [site, node];
  for (
    let index = onlyDifference(before.node, after);
    index !== undefined;
    index = onlyDifference(before.node, after)
  ) {
    [before, after] = [before.child(index), kid(after, index)];
  }
  const { path, clause } = before;
  const change: Change =
    mendsName && after.kids.length > before.node.kids.length
      ? { clause, after: { tree: to, path: [...path, after.kids.length - 1] }, span: before.node.note.span }
      : {
          clause,
          before: { tree: from, path },
          after: { tree: to, path },
          span: edit.culprit?.(site.node).note.span ?? spanOfLoss(before.node, after) ?? spanAt(before),
        };
  return { edit, cost: price(edit, clause), from, to, change };
}

/** The same hops from their other end. Steps that made up one change still do. */
export function walkedBack(hops: readonly Hop[]): Hop[] {
  const turned = new Map<Change, Change>();
  const turn = (change: Change): Change => {
    const { before, after, within } = change;
    const known = turned.get(change) ?? { ...change, before: after, after: before, within: within && turn(within) };
    turned.set(change, known);
    return known;
  };
  return hops.toReversed().map(({ edit, cost, from, to, change, backwards }) => {
    return { edit, cost, from: to, to: from, change: turn(change), backwards: !backwards };
  });
}
