import { integerOf } from "../../sql/build.js";
import { entries, HOLE, kid, make, withLabel, type Node } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { firstOf } from "../surgery.js";
import { hasPlainText } from "./turn-like-into-equality.js";

/** How many characters from its first argument's start a call gives. */
function prefixLength(call: Node): number | undefined {
  const [, second = HOLE, third, more] = call.kind === "call" ? entries(call, "arguments") : [];
  if (!third) return call.label === "left" ? integerOf(second) : undefined;
  return ["substr", "substring"].includes(call.label) && !more && integerOf(second) === 1
    ? integerOf(third)
    : undefined;
}

/** SQLite's LIKE ignores case. MySQL's compares letter by letter, which only for one letter is what `=` does. */
export const turnPrefixIntoLike = equivalence({
  id: "turn-prefix-into-like",
  stage: "structure",
  kinds: ["compare"],
  text: {
    en: "Comparing the start of a text does the same as LIKE with % at the end.",
    de: "Den Anfang eines Texts zu vergleichen wirkt wie LIKE mit % am Ende.",
  },
  apply({ node, scope }) {
    if (node.label !== "=" || scope.dialect === "sqlite") return undefined;
    return firstOf([0, 1], (side) => {
      const [call, start] = [kid(node, side), kid(node, 1 - side)];
      const allowed = scope.dialect === "mysql" ? /^[a-z\d]$/i : /^[a-z\d ]+$/i;
      if (start.kind !== "string" || !allowed.test(start.label) || prefixLength(call) !== start.label.length)
        return undefined;
      const [text = HOLE] = entries(call, "arguments");
      return hasPlainText(text, scope)
        ? make("like", "like", [text, withLabel(start, `${start.label}%`)], node.note)
        : undefined;
    });
  },
});
