import { entries, withEntries, withLabel } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { foreignKeyInto, withoutLink } from "../facts/foreign-keys.js";
import { firstOf } from "../surgery.js";

export const tightenForeignKeyJoin = equivalence({
  id: "tighten-foreign-key-join",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "This outer join acts as an inner join: the foreign key gives every row a partner.",
    de: "Dieser äußere Join wirkt wie ein innerer: Durch den Fremdschlüssel hat jede Zeile einen Partner.",
  },
  apply({ node, scope }) {
    const sources = entries(node, "from");
    return firstOf(sources, (source, index) => {
      const conditions = entries(source, "on");
      const link = source.label === "left" ? foreignKeyInto(source, conditions, scope) : undefined;
      if (!link || withoutLink(conditions, link, scope).length > 0) return undefined;
      return withEntries(node, "from", sources.with(index, withLabel(source, "inner")));
    });
  },
});
