import { innerSource } from "../../sql/build.js";
import { entries, kid, make, part, withKids, withLabel, withPart } from "../../sql/node.js";
import { refersTo } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { hasBareStar } from "../facts/position.js";
import { emptied, idsIn } from "../surgery.js";

export const turnRightJoin = equivalence({
  id: "turn-right-join",
  stage: "spelling",
  kinds: ["from"],
  unconditional: true,
  text: {
    en: "A RIGHT JOIN is a LEFT JOIN with its sides exchanged.",
    de: "Ein RIGHT JOIN ist ein LEFT JOIN mit vertauschten Seiten.",
  },
  apply(site) {
    const { node } = site;
    const index = node.kids.findIndex(({ label }) => label === "right");
    if (index < 1 || hasBareStar(site.scope.query)) return undefined;
    const [before, source] = [node.kids.slice(0, index), kid(node, index)];
    if (before.flatMap(idsIn).some((id) => refersTo(kid(source), id))) return undefined;
    const side = index === 1 ? kid(node) : innerSource(make("from", "", before), site.newId());
    if (side.label !== "inner" || entries(side, "on").length > 0) return undefined;
    const optional = withPart(withLabel(side, "left"), "on", part(source, "on"));
    return withKids(node, [emptied(withLabel(source, "inner"), "on"), optional, ...node.kids.slice(index + 1)]);
  },
});
