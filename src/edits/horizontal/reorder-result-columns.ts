import { entries, kid, part, withEntries, type Node } from "../../sql/node.js";
import { outputsOf } from "../../sql/references.js";
import { naturalName } from "../atomic/anatomy.js";
import { ATOMIC } from "../atomic/atomic-edits.js";
import type { Move } from "../edit.js";
import { hasStar } from "../facts/position.js";

function permuted(query: Node, order: readonly number[]): Node | undefined {
  if (query.kind === "compound") {
    const branches = entries(query, "branches").map((branch) => permuted(branch, order));
    return branches.every((branch) => branch !== undefined) ? withEntries(query, "branches", branches) : undefined;
  }
  const outputs = part(query, "outputs");
  if (outputs.kids.length !== order.length || hasStar(query)) return undefined;
  return withEntries(
    query,
    "outputs",
    order.map((position) => kid(outputs, position)),
  );
}

/** The names by which a result column may be recognised in another query. */
function namesOf(output: Node): string[] {
  return [
    output.label,
    output.note.alias ?? "",
    naturalName(output) ?? "",
    kid(output).kind === "call" ? kid(output).label : "",
  ]
    .filter((name) => name !== "")
    .map((name) => name.toLowerCase());
}

/** For a question that waives column order: puts the result's columns, in all parts of a set operation, in the order that their names suggest. */
export const reorderResultColumns: Move = {
  ...ATOMIC.reorderOutputs,
  alternatives({ node, parent }, target) {
    const [own, wanted] = [outputsOf(node), outputsOf(target)];
    if (parent || own.length !== wanted.length) return [];
    const taken = new Set<number>();
    const claim = (fits: (each: Node) => boolean): number | undefined => {
      const position = own.findIndex((each, index) => !taken.has(index) && fits(each));
      if (position >= 0) taken.add(position);
      return position < 0 ? undefined : position;
    };
    const named = wanted.map((model) => claim((each) => namesOf(each).some((name) => namesOf(model).includes(name))));
    const order = named.map((position) => position ?? claim(() => true) ?? 0);
    return order.some((position, index) => position !== index) ? [permuted(node, order) ?? []].flat() : [];
  },
};
