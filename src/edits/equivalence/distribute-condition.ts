import { connect } from "../../sql/build.js";
import { includesSame } from "../../sql/compare.js";
import { withKids } from "../../sql/node.js";
import { equivalence } from "../edit.js";

/** The other distributive law: `(a OR b) AND (a OR c)` is `a OR (b AND c)`. */
export const distributeCondition = equivalence({
  id: "distribute-condition",
  stage: "spread",
  kinds: ["and", "where", "having", "on"],
  text: {
    en: "Two ORs that share an alternative can be written as one.",
    de: "Zwei ORs mit einer gemeinsamen Alternative lassen sich als eines schreiben.",
  },
  apply({ node }) {
    const choices = node.kids.filter(({ kind }) => kind === "or");
    const common = (choices[0]?.kids ?? []).filter((operand) =>
      choices.every(({ kids }) => includesSame(kids, operand)),
    );
    const rests = choices.map(({ kids }) => kids.filter((operand) => !includesSame(common, operand)));
    if (choices.length < 2 || common.length === 0 || rests.some((rest) => rest.length === 0)) return undefined;
    const merged = connect(
      "or",
      [
        ...common,
        connect(
          "and",
          rests.map((rest) => connect("or", rest)),
        ),
      ],
      node.note,
    );
    const operands = [...node.kids.filter(({ kind }) => kind !== "or"), merged];
    return node.kind === "and" ? connect("and", operands, node.note) : withKids(node, operands);
  },
});
