import { firstLabelOf, hasSlots, isBuiltIn, leavesWhole, naturalName } from "../../edits/atomic/anatomy.js";
import { ATOMIC, editAdding, editChangingTo, editRemoving } from "../../edits/atomic/atomic-edits.js";
import type { Edit } from "../../edits/edit.js";
import type { Pricing } from "../../edits/pricing.js";
import { clauseWithin, type Clause } from "../../edits/site.js";
import { isQuery, type Node } from "../../sql/node.js";
import type { Path } from "../../sql/walk.js";

/** What it costs to write or to remove a whole tree. */
export class Tariff {
  private readonly writing = new Map<Node, number>();
  private readonly removing = new Map<Node, number>();

  constructor(readonly price: Pricing) {}

  /** Giving `a` the kind and label of `b`, where they differ. */
  relabelling(a: Node | undefined, b: Node): Edit {
    if (b.kind !== "output") return editChangingTo(b);
    const isUnnamed = !a || a.note.alias === undefined || a.note.alias.toLowerCase() === (naturalName(a) ?? a.label);
    const comesByItself = isUnnamed && a?.label !== b.label && b.label === naturalName(b);
    return comesByItself || (b.label === "" && a !== undefined) ? ATOMIC.keepOutputName : ATOMIC.setOutputName;
  }

  write(node: Node, clause: Clause): number {
    let cost = this.writing.get(node);
    if (cost === undefined) {
      cost = isBuiltIn(node) || node.kind === "hole" ? 0 : this.price(editAdding(node), clause);
      if (node.label !== firstLabelOf(node)) cost += this.price(this.relabelling(undefined, node), clause);
      for (const child of node.kids) cost += this.write(child, clauseWithin(node, child, clause));
      this.writing.set(node, cost);
    }
    return cost;
  }

  /** Leaves a hole. */
  remove(node: Node, clause: Clause): number {
    let cost = this.removing.get(node);
    if (cost === undefined) {
      cost = isBuiltIn(node) || node.kind === "hole" ? 0 : this.price(editRemoving(node), clause);
      if (leavesWhole(node)) for (const query of outermostQueries(node)) cost += this.remove(query, clause);
      else for (const child of node.kids) cost += this.removeChild(node, child, clause);
      this.removing.set(node, cost);
    }
    return cost;
  }

  removeChild(parent: Node, child: Node, clause: Clause): number {
    const inner = clauseWithin(parent, child, clause);
    return child.kind === "hole" && !hasSlots(parent)
      ? this.price(editRemoving(child), inner)
      : this.remove(child, inner);
  }

  /** Writing or removing all of a node but the path to one opening. */
  around(verb: "write" | "remove", node: Node, path: Path, clause: Clause): number {
    const [index, ...rest] = path;
    if (index === undefined) return 0;
    const relabelled = verb === "write" && node.label !== firstLabelOf(node);
    return node.kids.reduce(
      (sum, child, position) => {
        const inner = clauseWithin(node, child, clause);
        if (position === index) return sum + this.around(verb, child, rest, inner);
        return sum + (verb === "write" ? this.write(child, inner) : this.removeChild(node, child, clause));
      },
      relabelled ? this.price(this.relabelling(undefined, node), clause) : 0,
    );
  }
}

function outermostQueries(node: Node): Node[] {
  return isQuery(node) ? [node] : node.kids.flatMap(outermostQueries);
}
