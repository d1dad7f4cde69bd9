import { exists, expressionsOf, innerSource, ONE, output, withConditions } from "../../sql/build.js";
import { entries, make, withEntries, type Node, type Note } from "../../sql/node.js";
import { fieldKeys, fieldOf } from "../../sql/references.js";
import { isRowWise } from "../facts/grouping.js";
import { hasStar } from "../facts/position.js";
import type { Site } from "../site.js";

/** EXISTS for a row of a query whose columns each meet a condition. */
export function existsMatching(query: Site, conditionFor: (column: Node, position: number) => Node, note: Note): Node {
  const { node, scope } = query;
  if (isRowWise(scope) && !hasStar(node) && entries(node, "orderBy").length === 0) {
    const matching = withConditions(node, "where", expressionsOf(node, "outputs").map(conditionFor));
    return make("exists", "", [withEntries(matching, "outputs", [output(ONE, 1)])], note);
  }
  const source = innerSource(node, query.newId());
  return exists(
    [source],
    fieldKeys(node).map((key, position) => conditionFor(fieldOf(source, key), position)),
    note,
  );
}
