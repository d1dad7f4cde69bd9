import { compare, connect } from "../../sql/build.js";
import { kid } from "../../sql/node.js";
import { copyOf } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { comparesOneByOne } from "../facts/conversions.js";

export const expandBetween = equivalence({
  id: "expand-between",
  stage: "spread",
  kinds: ["between"],
  text: {
    en: "BETWEEN is short for >= and <=.",
    de: "BETWEEN ist die Kurzform von >= und <=.",
  },
  apply(site) {
    const { node } = site;
    if (!comparesOneByOne(node, site.scope)) return undefined;
    const again = copyOf(kid(node), () => site.newId());
    const bounds = [compare(">=", kid(node), kid(node, 1), node.note), compare("<=", again, kid(node, 2), node.note)];
    return connect("and", bounds, node.note);
  },
});
