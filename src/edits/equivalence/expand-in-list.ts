import { compare, connect } from "../../sql/build.js";
import { entries, kid, type Node } from "../../sql/node.js";
import { copyOf, freeReferences } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { areComparable, typeOf } from "../facts/value-types.js";

const MOST_MEMBERS = 12;

/** SQLite converts a list's members differently from the operands of `=`, so a member must be a literal or need no conversion. */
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
    const isPlain = (member: Node): boolean =>
      freeReferences(member).length === 0 || areComparable(typeOf(operand, scope), typeOf(member, scope));
    if (members.length === 0 || members.length > MOST_MEMBERS || !members.every(isPlain)) return undefined;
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
