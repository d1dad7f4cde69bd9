import { withConditions, withDistinct } from "../../sql/build.js";
import { entries, kid } from "../../sql/node.js";
import { freeReferences } from "../../sql/references.js";
import { Closure, isDuplicateFree, isLoose } from "../facts/dependencies.js";
import { isRowWise } from "../facts/grouping.js";
import { ignoresRepeatedInput } from "../facts/position.js";
import { firstOf, hasMovableSources, isOpenToSurgery, withoutEntry, withSources } from "../surgery.js";
import { elimination } from "./guarded.js";

/** A join repeats a row for each partner, so there must be at most one, or the repeats must vanish. */
export const turnExistsIntoJoin = elimination({
  id: "turn-exists-into-join",
  stage: "joins",
  kinds: ["select"],
  text: {
    en: "A subquery after IN or EXISTS acts as a join here, because no row is repeated or repeats do not show.",
    de: "Die Unterabfrage nach IN oder EXISTS wirkt hier wie ein Join, weil keine Zeile doppelt vorkommt oder Duplikate nicht sichtbar werden.",
  },
  apply(site) {
    const { node, scope } = site;
    const tests = entries(node, "where").filter(({ kind }) => kind === "exists");
    if (tests.length === 0 || !isOpenToSurgery(node) || isLoose(scope)) return undefined;
    return firstOf(tests, (test) => {
      const query = kid(test);
      const inner = scope.enter(query);
      const sources = entries(query, "from");
      if (!isRowWise(inner) || !hasMovableSources(query)) return undefined;
      if (sources.some((source) => freeReferences(kid(source)).some(({ ref }) => scope.sources.has(ref))))
        return undefined;
      // Left joins keep their order, so that those of the subquery come after all that they read.
      const joined = withConditions(
        withSources(withoutEntry(node, "where", test), [...entries(node, "from"), ...sources]),
        "where",
        entries(query, "where"),
      );
      if (new Closure(inner, []).hasAllRows || ignoresRepeatedInput(site)) return joined;
      return isRowWise(scope) && isDuplicateFree(scope) ? withDistinct(joined, true) : undefined;
    });
  },
});
