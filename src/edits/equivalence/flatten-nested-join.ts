import { entries, kid, withKids } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { isLeftDeep } from "../facts/position.js";
import { firstOf } from "../surgery.js";

export const flattenNestedJoin = equivalence({
  id: "flatten-nested-join",
  stage: "spelling",
  kinds: ["from"],
  unconditional: true,
  text: {
    en: "Parentheses around these joins change nothing.",
    de: "Die Klammern um diese Joins ändern nichts.",
  },
  apply({ node }) {
    return firstOf(node.kids, (source, index) => {
      const nested = kid(source);
      if (nested.kind !== "from" || source.label !== "inner" || entries(source, "on").length > 0) return undefined;
      return index === 0 || isLeftDeep(nested)
        ? withKids(node, node.kids.toSpliced(index, 1, ...nested.kids))
        : undefined;
    });
  },
});
