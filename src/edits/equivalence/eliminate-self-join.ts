import { entries, withEntries } from "../../sql/node.js";
import { renumber } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { columnOf, keysOf } from "../facts/dependencies.js";
import { linkBetween, partnersOf, withoutLink } from "../facts/foreign-keys.js";
import { isGrouped } from "../facts/grouping.js";
import { firstOf, hasMovableSources, withoutSource } from "../surgery.js";

export const eliminateSelfJoin = equivalence({
  id: "eliminate-self-join",
  stage: "structure",
  kinds: ["select"],
  family: "needless",
  text: {
    en: "Joining a table with itself on its key pairs each row with itself.",
    de: "Ein Join einer Tabelle mit sich selbst über ihren Schlüssel verbindet jede Zeile mit sich selbst.",
  },
  apply({ node, scope }) {
    const sources = entries(node, "from").filter(({ label }) => label === "inner");
    if (sources.length < 2 || !hasMovableSources(node)) return undefined;
    const conditions = entries(node, "where");
    return firstOf(sources.toReversed(), (source) => {
      const table = scope.sources.get(source.ref)?.table;
      const twins = partnersOf(source, conditions, scope).filter(
        (other) => other.table === table && !other.nullExtended,
      );
      return firstOf(twins, (twin) =>
        firstOf(table ? keysOf(table) : [], (key) => {
          const link = linkBetween(
            conditions,
            key.map((name) => ({ key: columnOf(source, name), reference: columnOf(twin.source, name) })),
            scope,
          );
          // An aggregate over nothing but an outer query's columns would move to that query.
          if (!link || (twin.owner !== scope && isGrouped(scope))) return undefined;
          const rest = withoutSource(withEntries(node, "where", withoutLink(conditions, link, scope)), source);
          return renumber(rest, new Map([[source.ref, twin.source.ref]]));
        }),
      );
    });
  },
});
