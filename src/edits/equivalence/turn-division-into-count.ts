import { call, compare, output, withConditions, withDistinct } from "../../sql/build.js";
import { entries, make, withEntries, type Node } from "../../sql/node.js";
import { copyOf } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { Closure } from "../facts/dependencies.js";
import type { Scope } from "../facts/scope.js";
import { firstOf, withoutEntry } from "../surgery.js";
import { absentQuery, readsTablesOnly, rowKeys } from "./regrouping.js";

/** One column that tells all rows of a query apart and is never NULL. */
function keyColumn(scope: Scope): Node | undefined {
  return firstOf(entries(scope.query, "from"), (source) => {
    const [key, more] = rowKeys([source], scope) ?? [];
    return key && !more && new Closure(scope, [key]).hasAllRows ? key : undefined;
  });
}

/** Both counts are 0 where nothing is required, so a row passes then too. */
export const turnDivisionIntoCount = equivalence({
  id: "turn-division-into-count",
  stage: "groups",
  kinds: ["not"],
  text: {
    en: "That none is missing can be tested with NOT EXISTS twice, or by counting those that are there and all of them.",
    de: "Dass keines fehlt, lässt sich mit doppeltem NOT EXISTS prüfen oder durch Zählen der vorhandenen und aller.",
  },
  apply(site) {
    const query = absentQuery(site.node);
    if (!query) return undefined;
    const scope = site.scope.enter(query);
    return firstOf(entries(query, "where"), (test) => {
      const partners = absentQuery(test);
      if (!partners || !readsTablesOnly(scope) || !readsTablesOnly(scope.enter(partners))) return undefined;
      const required = withoutEntry(query, "where", test);
      const key = keyColumn(scope.instead(required));
      if (!key) return undefined;
      const counting = (select: Node, count: Node): Node => withEntries(select, "outputs", [output(count, 1)]);
      const joined = withEntries(required, "from", [...entries(required, "from"), ...entries(partners, "from")]);
      const met = counting(
        withConditions(joined, "where", entries(partners, "where")),
        withDistinct(call("count", [key]), true),
      );
      const all = copyOf(counting(required, call("count", [make("star")])), () => site.newId());
      return compare("=", met, all, site.node.note);
    });
  },
});
