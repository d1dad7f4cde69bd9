import { not } from "../../sql/build.js";
import { isQuery, kid, make } from "../../sql/node.js";
import { equivalence } from "../edit.js";

export const respellAnyAsIn = equivalence({
  id: "respell-any-as-in",
  stage: "spelling",
  kinds: ["quantified"],
  unconditional: true,
  text: {
    en: "= ANY is the same as IN, and <> ALL is the same as NOT IN.",
    de: "= ANY ist dasselbe wie IN, und <> ALL ist dasselbe wie NOT IN.",
  },
  apply({ node }) {
    if (!isQuery(kid(node, 1))) return undefined;
    const membership = make("inQuery", "", node.kids, node.note);
    return node.label === "= any" ? membership : node.label === "<> all" ? not(membership) : undefined;
  },
});
