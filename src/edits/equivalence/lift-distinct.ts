import { isDistinct, withDistinct } from "../../sql/build.js";
import { entries, kid, withEntries, withKid } from "../../sql/node.js";
import { isDuplicateFree } from "../facts/dependencies.js";
import { isRowWise } from "../facts/grouping.js";
import { elimination } from "./guarded.js";

/** Only where the whole result has no duplicates, so that DISTINCT at the end drops no row that belongs in it. */
export const liftDistinct = elimination({
  id: "lift-distinct",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "Duplicates can be removed in the subquery or at the end.",
    de: "Duplikate lassen sich in der Unterabfrage oder erst am Ende entfernen.",
  },
  apply(site) {
    const { node, scope } = site;
    const sources = entries(node, "from");
    const index = sources.findIndex(
      (source) => kid(source).kind === "select" && isDistinct(kid(source)) && isRowWise(scope.enter(kid(source))),
    );
    const source = sources[index];
    if (!source || isDistinct(node) || !isRowWise(scope) || !isDuplicateFree(scope)) return undefined;
    return withDistinct(
      withEntries(node, "from", sources.with(index, withKid(source, 0, withDistinct(kid(source), false)))),
      true,
    );
  },
});
