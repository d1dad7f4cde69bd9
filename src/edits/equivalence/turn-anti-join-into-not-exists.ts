import { exists, not, withConditions } from "../../sql/build.js";
import { entries, kid, withLabel } from "../../sql/node.js";
import { isColumn } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { isNeverNull, isStoredNotNull } from "../facts/nullability.js";
import {
  emptied,
  firstOf,
  hasMovableSources,
  idsIn,
  isReadElsewhere,
  withoutEntry,
  withoutSource,
} from "../surgery.js";

/** The tested column must not be NULL in a real partner. */
export const turnAntiJoinIntoNotExists = equivalence({
  id: "turn-anti-join-into-not-exists",
  stage: "subqueries",
  kinds: ["select"],
  text: {
    en: "LEFT JOIN with IS NULL keeps the rows without a partner, as NOT EXISTS does.",
    de: "LEFT JOIN mit IS NULL behält die Zeilen ohne Partner, genau wie NOT EXISTS.",
  },
  apply({ node, scope }) {
    return firstOf(entries(node, "where"), (test) => {
      const column = kid(test);
      if (test.kind !== "is" || test.label !== "null" || !isColumn(column)) return undefined;
      const source = entries(node, "from").find((each) => each.label === "left" && idsIn(each).includes(column.ref));
      if (!source || !hasMovableSources(node)) return undefined;
      const [conditions, side] = [entries(source, "on"), kid(source)];
      const isStored =
        isStoredNotNull(column, scope) &&
        (side.kind !== "from" || side.kids.every((each) => each.label === "inner" && kid(each).kind !== "from"));
      const rest = withoutEntry(node, "where", test);
      if ((!isStored && !isNeverNull(column, scope, conditions)) || isReadElsewhere(rest, source)) return undefined;
      const partners = side.kind === "from" ? side.kids : [emptied(withLabel(source, "inner"), "on")];
      return withConditions(withoutSource(rest, source), "where", [not(exists(partners, conditions, test.note))]);
    });
  },
});
