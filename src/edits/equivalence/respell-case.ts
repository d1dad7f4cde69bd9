import { compare, isConstant, withoutKid } from "../../sql/build.js";
import { entries, kid, make, withKid, type Node } from "../../sql/node.js";
import { copyOf } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { comparesOneByOne } from "../facts/conversions.js";

export const respellCase = equivalence({
  id: "respell-case",
  stage: "spelling",
  kinds: ["call", "switch", "case"],
  text: {
    en: "IF, a CASE with a value and a CASE with conditions can say the same, and ELSE NULL goes without saying.",
    de: "IF, CASE mit einem Wert und CASE mit Bedingungen können dasselbe ausdrücken, und ELSE NULL gilt von selbst.",
  },
  apply(site) {
    const { node } = site;
    if (node.kind === "case") {
      const last = kid(node, node.kids.length - 1);
      return last.kind === "else" && isConstant(kid(last), "null") && node.kids.length > 1
        ? withoutKid(node, node.kids.length - 1)
        : undefined;
    }
    if (node.kind === "switch") {
      if (!comparesOneByOne(node, site.scope)) return undefined;
      const test = (value: Node): Node =>
        compare(
          "=",
          copyOf(kid(node), () => site.newId()),
          value,
          value.note,
        );
      const arms = node.kids.slice(1).map((arm) => (arm.kind === "when" ? withKid(arm, 0, test(kid(arm))) : arm));
      return make("case", "", arms, node.note);
    }
    const [condition, then, otherwise, more] = entries(node, "arguments");
    if ((node.label !== "if" && node.label !== "iif") || !condition || !then || !otherwise || more) return undefined;
    return make(
      "case",
      "",
      [make("when", "", [condition, then], node.note), make("else", "", [otherwise], otherwise.note)],
      node.note,
    );
  },
});
