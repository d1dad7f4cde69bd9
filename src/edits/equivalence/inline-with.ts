import { entries, kid, withKid, withNote, type Node } from "../../sql/node.js";
import { copyOf } from "../../sql/references.js";
import { transform } from "../../sql/walk.js";
import { firstOf, withoutEntry } from "../surgery.js";
import { elimination } from "./guarded.js";

export const inlineWith = elimination({
  id: "inline-with",
  stage: "structure",
  kinds: ["select", "compound"],
  text: {
    en: "A WITH query does the same as writing it out where it is used.",
    de: "Eine WITH-Abfrage wirkt genauso, als stünde sie dort, wo sie benutzt wird.",
  },
  apply(site) {
    return firstOf(entries(site.node, "with"), (cte) => {
      if (cte.label === "recursive") return undefined;
      const isUse = (node: Node): boolean =>
        node.kind === "source" && kid(node).kind === "cteName" && kid(node).ref === cte.ref;
      return transform(withoutEntry(site.node, "with", cte), (node) => {
        if (!isUse(node)) return node;
        return withNote(
          withKid(
            node,
            0,
            copyOf(kid(cte), () => site.newId()),
          ),
          { alias: node.note.alias ?? cte.note.alias },
        );
      });
    });
  },
});
