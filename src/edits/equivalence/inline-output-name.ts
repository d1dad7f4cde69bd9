import { copyOf } from "../../sql/references.js";
import { transform } from "../../sql/walk.js";
import { equivalence } from "../edit.js";
import { placedAt } from "../surgery.js";

export const inlineOutputName = equivalence({
  id: "inline-output-name",
  stage: "structure",
  kinds: ["outputName"],
  text: {
    en: "A column's position or name stands for its expression.",
    de: "Die Position oder der Name einer Spalte steht für ihren Ausdruck.",
  },
  apply(site) {
    const expression = site.scope.resolve(site.node);
    if (expression.kind === "outputName" || expression.kind === "star") return undefined;
    return transform(
      copyOf(expression, () => site.newId()),
      (each) => placedAt(each, site.node),
    );
  },
});
