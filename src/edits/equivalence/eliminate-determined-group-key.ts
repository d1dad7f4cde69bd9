import { expressionsOf, withoutKid } from "../../sql/build.js";
import { includesSame } from "../../sql/compare.js";
import { part, withPart } from "../../sql/node.js";
import { Closure } from "../facts/dependencies.js";
import { groupKeys } from "../facts/grouping.js";
import { elimination } from "./guarded.js";

/** The last key stays: without any, an empty table still has one group. */
export const eliminateDeterminedGroupKey = elimination({
  id: "eliminate-determined-group-key",
  stage: "structure",
  kinds: ["select"],
  family: "needless",
  text: {
    en: "The other grouping columns already determine this one.",
    de: "Die anderen Gruppierungsspalten legen diese bereits fest.",
  },
  apply({ node, scope }, { omitsSelectedKeys }) {
    const keys = groupKeys(scope);
    if (keys.length < 2) return undefined;
    const index = keys.findLastIndex((key, position) => {
      if (!omitsSelectedKeys && includesSame(expressionsOf(node, "outputs"), key)) return false;
      return new Closure(scope, keys.toSpliced(position, 1)).has(key);
    });
    return index < 0 ? undefined : withPart(node, "groupBy", withoutKid(part(node, "groupBy"), index));
  },
});
