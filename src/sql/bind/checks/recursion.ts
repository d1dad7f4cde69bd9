import { entries, kid, part, type Node } from "../../node.js";
import { leadingBranch, leafSources } from "../../references.js";
import { collect, contains } from "../../walk.js";
import type { FaultContext } from "./context.js";
import { ownAggregates } from "./grouping.js";

/** Checks where a WITH query reads itself. */
export function checkRecursion(context: FaultContext, cte: Node): void {
  const isItself = (node: Node): boolean => node.kind === "cteName" && node.ref === cte.ref;
  const query = kid(cte);
  if (!contains(query, isItself)) return;
  const name = cte.note.alias ?? "WITH";
  if (contains(leadingBranch(query), isItself) || !query.label.startsWith("union")) {
    return context.report("circular-with", cte, name);
  }
  for (const branch of entries(query, "branches")) {
    const reads = branch.kind === "select" ? collect(branch, isItself).length : 0;
    if (reads === 0) continue;
    const isDirect = leafSources(part(branch, "from")).some((source) => isItself(kid(source)));
    // PostgreSQL also lets a subquery in FROM or a WITH query read it.
    const isNested =
      context.dialect === "postgresql" &&
      [part(branch, "from"), part(branch, "with")].some((each) => contains(each, isItself));
    const folds = isDirect && ownAggregates(context, branch, part(branch, "outputs")).length > 0;
    if (reads > 1 || !(isDirect || isNested) || folds) context.report("repeated-recursion", branch, name);
  }
}
