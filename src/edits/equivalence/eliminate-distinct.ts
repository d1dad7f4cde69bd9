import { isDistinct, withDistinct } from "../../sql/build.js";
import { hasDeterminedOrder, isDuplicateFree } from "../facts/dependencies.js";
import { picksRows } from "../facts/grouping.js";
import { ignoresDuplicates } from "../facts/position.js";
import { elimination } from "./guarded.js";

export const eliminateDistinct = elimination({
  id: "eliminate-distinct",
  stage: "structure",
  kinds: ["select"],
  family: "needless",
  text: {
    en: "DISTINCT changes nothing here: there are no duplicates, or they do not matter.",
    de: "DISTINCT ändert hier nichts: Es gibt keine Duplikate, oder sie spielen keine Rolle.",
  },
  apply(site) {
    if (!isDistinct(site.node)) return undefined;
    if (picksRows(site.node) && !hasDeterminedOrder(site.scope)) return undefined;
    const plain = withDistinct(site.node, false);
    return (!picksRows(plain) && ignoresDuplicates(site)) || isDuplicateFree(site.scope.instead(plain))
      ? plain
      : undefined;
  },
});
