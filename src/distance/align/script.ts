import {
  bareNode,
  firstLabelOf,
  hasSlots,
  isBuiltIn,
  isContainer,
  leavesWhole,
  spineAround,
} from "../../edits/atomic/anatomy.js";
import { ATOMIC, editAdding, editRemoving, editSwappingIn } from "../../edits/atomic/atomic-edits.js";
import type { Edit } from "../../edits/edit.js";
import { hasStar } from "../../edits/facts/position.js";
import { Site } from "../../edits/site.js";
import { withoutKid } from "../../sql/build.js";
import { identical, type Renaming } from "../../sql/compare.js";
import { mirroredLabel } from "../../sql/hash.js";
import { HOLE, isQuery, kid, make, withKids, withLabel, withRef, type Node } from "../../sql/node.js";
import { declaresId } from "../../sql/references.js";
import type { Path } from "../../sql/walk.js";
import { nodeAt } from "../../sql/walk.js";
import { hopAt, spanAt, type Change, type Hop } from "../path.js";
import { Aligner } from "./aligner.js";
import { swapsToSort } from "./assignment.js";
import { keysOfQuery, NO_RENAMING, translated, type Matching, type Nesting, type Pair, type Plan } from "./plan.js";

/** Whether what stands at a site is something that a student would call one thing: a condition, a column, a table. */
export function isUnit({ parent }: Site): boolean {
  return (
    parent !== undefined &&
    (parent.node.kind === "on" ||
      (isContainer(parent.node) && parent.parent !== undefined && isQuery(parent.parent.node)))
  );
}

/** Carries out a plan, one edit at a time. */
class Script {
  readonly hops: Hop[] = [];
  tree: Node;
  private change: Change | undefined;

  constructor(private readonly aligner: Aligner) {
    this.tree = aligner.start;
  }

  private at(path: Path): Site {
    return Site.of(this.tree, this.aligner.settings.schema).at(path);
  }

  /** Puts a node at a path, as a step that concerns the node at `subject`. */
  private put(path: Path, node: Node, edit: Edit): void {
    const hop = hopAt(this.at(path), node, edit, this.aligner.price);
    this.hops.push({ ...hop, change: this.change ?? hop.change });
    this.tree = hop.to;
  }

  /** Groups the hops of an action. */
  private asOneChange(path: Path, verb: "add" | "remove" | "change", action: () => void): void {
    const outer = this.change;
    const site = this.at(path);
    const isWhole = verb !== "change";
    if (outer && !isUnit(site)) return action();
    const place = isWhole && verb === "add" && site.parent ? site.parent : site;
    // A clause that is missing altogether has no place.
    const span = verb === "add" && place.node.kind !== "on" ? place.node.note.span : spanAt(place);
    const change: Change = {
      clause: place.clause,
      span,
      within: outer,
      before: verb === "add" ? undefined : { tree: this.tree, path },
    };
    this.change = change;
    action();
    if (verb !== "remove") change.after = { tree: this.tree, path };
    this.change = outer;
  }

  follow(plan: Plan, path: Path): void {
    if (plan.type === "keep") return;
    const isLocal = isUnit(this.at(path)) || (plan.type !== "match" && path.length === 0);
    if (isLocal) this.asOneChange(path, "change", () => this.carryOut(plan, path));
    else this.carryOut(plan, path);
  }

  private carryOut(plan: Plan, path: Path): void {
    const { offset } = this.aligner;
    if (plan.type === "match")
      return hasSlots(plan.a) || hasSlots(plan.b) ? this.followSlots(plan, path) : this.followList(plan, path);
    if (plan.type === "unwrap") {
      this.empty(path, plan.opening.path);
      this.put(path, plan.opening.inner, plan.opening.unwrap);
      return this.follow(plan.inner, path);
    }
    if (plan.type === "wrap") {
      const { opening, inner } = plan;
      const target = translated(plan.b, renamingAround(plan), offset, isQuery(plan.b));
      this.put(path, spineAround(plan.a, target, opening.path), opening.wrap);
      // Each list on the way holds just the one entry so far.
      const inSpine = opening.path.map((index, depth) =>
        hasSlots(nodeAt(target, opening.path.slice(0, depth))) ? index : 0,
      );
      this.follow(inner, [...path, ...inSpine]);
      return this.fill(path, target, opening.path);
    }
    this.clear(path);
    this.write(path, translated(plan.b, plan.renaming, offset));
  }

  private relabel(plan: Matching, path: Path): void {
    const { a, b } = plan;
    const current = this.at(path).node;
    const isLeaf = hasSlots(b) && b.kids.length === 0;
    if (!isLeaf && current.kind === b.kind && current.label === b.label) return;
    const model = isLeaf ? translated(b, plan.renaming, this.aligner.offset) : b;
    const note = isLeaf
      ? { ...model.note, span: a.note.span }
      : b.kind === "output"
        ? { ...current.note, alias: b.note.alias }
        : current.note;
    this.put(
      path,
      make(model.kind, model.label, current.kids, note, isLeaf ? model.ref : current.ref),
      this.aligner.tariff.relabelling(a, b),
    );
  }

  private followSlots(plan: Matching, path: Path): void {
    // Tables come before what uses them, unless a `*` would show their order.
    const isEarly = ({ plan: { a } }: Pair): boolean =>
      a.kind === "with" || a.kind === (hasStar(plan.a) ? "outputs" : "from");
    for (const pair of [...plan.pairs.filter(isEarly), ...plan.pairs.filter((each) => !isEarly(each))])
      this.follow(pair.plan, [...path, pair.from]);
    if (plan.pairs[0]?.to === 1) {
      const { node } = this.at(path);
      const label = plan.reorder ? (mirroredLabel(node.kind, node.label) ?? node.label) : node.label;
      this.put(path, withLabel(withKids(node, node.kids.toReversed()), label), plan.reorder ?? ATOMIC.swapOperands);
    }
    this.relabel(plan, path);
  }

  private followList(plan: Matching, path: Path): void {
    const { a, b, pairs, renaming } = plan;
    const { offset } = this.aligner;
    const kept = new Set(pairs.map(({ from }) => from));
    const slots = pairs.map(({ to }) => to).sort((x, y) => x - y);
    // What is new in a FROM list must be there before an ON can use it.
    const addMissing = (): void =>
      b.kids.forEach((child, index) => {
        if (slots.includes(index)) return;
        const node = translated(child, renaming, offset);
        this.asOneChange([...path, index], "add", () =>
          this.insert(path, index, child.kind === "output" ? withRef(node, child.ref + offset) : node),
        );
      });
    for (let index = a.kids.length - 1; index >= 0; index--) {
      if (!kept.has(index)) this.asOneChange([...path, index], "remove", () => this.delete(path, index));
    }
    if (!isContainer(a)) this.relabel(plan, path);
    addMissing();
    pairs.forEach((pair, position) => this.follow(pair.plan, [...path, slots[position] ?? 0]));
    let { kids } = this.at(path).node;
    const swaps = swapsToSort(pairs.map(({ to }) => to));
    swaps.forEach((swap, count) => {
      const [first = 0, second = 0] = swap.map((position) => slots[position]);
      kids = kids.with(first, kids[second] ?? HOLE).with(second, kids[first] ?? HOLE);
      if (!plan.reorder || count === swaps.length - 1)
        this.put(path, withKids(this.at(path).node, kids), plan.reorder ?? editSwappingIn(b));
    });
  }

  /** Fills a hole. */
  private write(path: Path, node: Node): void {
    if (node.kind === "hole") return;
    if (!isBuiltIn(node)) this.put(path, bareNode(node), editAdding(node));
    this.fill(path, node);
  }

  private insert(path: Path, index: number, node: Node): void {
    const list = this.at(path).node;
    this.put(path, withKids(list, list.kids.toSpliced(index, 0, bareNode(node))), editAdding(node));
    this.fill([...path, index], node);
  }

  /** Completes a bare node, all but the part at `skip`, which is already there. */
  private fill(path: Path, node: Node, skip?: Path): void {
    if (skip?.length === 0) return;
    const isFrom = (index: number): number =>
      Number(kid(node, index).kind === "from" || kid(node, index).kind === "with");
    for (const index of [...node.kids.keys()].sort((x, y) => isFrom(y) - isFrom(x))) {
      if (index === skip?.[0]) this.fill([...path, index], kid(node, index), skip.slice(1));
      else if (hasSlots(node)) this.write([...path, index], kid(node, index));
      else this.insert(path, index, kid(node, index));
    }
    if (node.label !== firstLabelOf(node))
      this.put(path, withLabel(this.at(path).node, node.label), this.aligner.tariff.relabelling(undefined, node));
  }

  /** Leaves a hole. */
  private clear(path: Path): void {
    const { node } = this.at(path);
    this.empty(path);
    if (node.kind !== "hole" && !isBuiltIn(node)) this.put(path, HOLE, editRemoving(node));
  }

  private delete(path: Path, index: number): void {
    const doomed = this.at([...path, index]);
    if (!leavesWhole(doomed.node)) this.empty(doomed.path);
    else for (const query of queriesIn(doomed)) this.clear(query.path);
    this.put(path, withoutKid(this.at(path).node, index), editRemoving(doomed.node));
  }

  /** Removes a node's children, all but the part at `skip`. */
  private empty(path: Path, skip?: Path): void {
    if (skip?.length === 0) return;
    const { node } = this.at(path);
    const isFrom = (index: number): number => Number(kid(node, index).kind === "from");
    for (const index of [...node.kids.keys()].reverse().sort((x, y) => isFrom(x) - isFrom(y))) {
      if (index === skip?.[0]) this.empty([...path, index], skip.slice(1));
      else if (hasSlots(node)) this.clear([...path, index]);
      else this.delete(path, index);
    }
  }
}

function queriesIn(site: Site): Site[] {
  return isQuery(site.node) ? [site] : site.node.kids.flatMap((_, index) => queriesIn(site.child(index)));
}

/** A new outer query reads the wrapped one by the keys that it will have. */
function renamingAround(plan: Nesting): Renaming {
  const { b, renaming, opening, inner } = plan;
  if (!isQuery(b)) return renaming;
  const holder = nodeAt(b, opening.path.slice(0, -1));
  const fields = declaresId(holder) ? new Map(renaming.fields).set(holder.ref, keysOfQuery(inner)) : renaming.fields;
  return { ids: renaming.ids, fields, outputs: keysOfQuery(plan) };
}

/** The hops of a plan. They are checked to arrive, and where they would not, all is removed and written anew. */
export function hopsOf(aligner: Aligner, plan: Plan): Hop[] {
  const script = new Script(aligner);
  script.follow(plan, []);
  if (identical(script.tree, aligner.target)) return script.hops;
  const anew = new Script(aligner);
  anew.follow(aligner.replacement(plan.a, plan.b, NO_RENAMING, "select"), []);
  return anew.hops;
}
