import { connect, operandsOf } from "../../sql/build.js";
import { includesSame } from "../../sql/compare.js";
import { equivalence } from "../edit.js";

/** Distributivity, which holds for unknown too. */
export const factorCondition = equivalence({
  id: "factor-condition",
  stage: "spread",
  kinds: ["or"],
  text: {
    en: "A condition that every alternative has can be stated once, outside the parentheses.",
    de: "Eine Bedingung, die in jeder Alternative steht, kann einmal außerhalb der Klammern stehen.",
  },
  apply({ node }) {
    const alternatives = node.kids.map((alternative) => operandsOf("and", alternative));
    const common = (alternatives[0] ?? []).filter((operand) =>
      alternatives.every((each) => includesSame(each, operand)),
    );
    const rests = alternatives.map((operands) => operands.filter((operand) => !includesSame(common, operand)));
    if (common.length === 0 || rests.some((rest) => rest.length === 0)) return undefined;
    return connect(
      "and",
      [
        ...common,
        connect(
          "or",
          rests.map((rest) => connect("and", rest)),
          node.note,
        ),
      ],
      node.note,
    );
  },
});
