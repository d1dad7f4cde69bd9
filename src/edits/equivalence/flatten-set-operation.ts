import { entries, withEntries } from "../../sql/node.js";
import { firstOf } from "../surgery.js";
import { elimination } from "./guarded.js";

export const flattenSetOperation = elimination({
  id: "flatten-set-operation",
  stage: "structure",
  kinds: ["compound"],
  text: {
    en: "Parentheses within a chain of UNION, or of INTERSECT, change nothing.",
    de: "Klammern innerhalb einer Kette von UNION oder von INTERSECT ändern nichts.",
  },
  apply({ node }) {
    const branches = entries(node, "branches");
    return firstOf(branches, (branch, index) => {
      const isBare =
        branch.kind === "compound" && branch.kids.every(({ kind, kids }) => kind === "branches" || kids.length === 0);
      const joinsIn = node.label.startsWith("except")
        ? index === 0 && branch.label === node.label
        : branch.label === node.label || branch.label === `${node.label} all`;
      return isBare && joinsIn
        ? withEntries(node, "branches", branches.toSpliced(index, 1, ...entries(branch, "branches")))
        : undefined;
    });
  },
});
