import { compare, connect } from "../../sql/build.js";
import { entries, kid } from "../../sql/node.js";
import { copyOf } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { comparesOneByOne } from "../facts/conversions.js";

const MOST_MEMBERS = 12;

export const expandInList = equivalence({
  id: "expand-in-list",
  stage: "spread",
  kinds: ["inList"],
  text: {
    en: "IN with a list is short for comparisons joined by OR.",
    de: "IN mit einer Liste ist die Kurzform von Vergleichen, die mit OR verbunden sind.",
  },
  apply(site) {
    const { node, scope } = site;
    const members = entries(node, "members");
    const operand = kid(node);
    if (members.length === 0 || members.length > MOST_MEMBERS || !comparesOneByOne(node, scope)) return undefined;
    return connect(
      "or",
      members.map((member) =>
        compare(
          "=",
          copyOf(operand, () => site.newId()),
          member,
          node.note,
        ),
      ),
      node.note,
    );
  },
});
