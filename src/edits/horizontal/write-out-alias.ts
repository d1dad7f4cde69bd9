import { entries, kid } from "../../sql/node.js";
import { copyOf } from "../../sql/references.js";
import type { Move } from "../edit.js";
import { placedAt } from "../surgery.js";
import { hasUnresolvedNames } from "./correct-names.js";

export const writeOutAlias: Move = {
  id: "write-out-alias",
  family: "repair",
  cost: 1,
  text: {
    en: "A name that SELECT gives is not yet known here. Write out what it stands for.",
    de: "Ein Name, den SELECT vergibt, ist hier noch nicht bekannt. Schreibe aus, wofür er steht.",
  },
  explainsItself: true,
  suits: hasUnresolvedNames,
  alternatives(site) {
    const { node, scope, clause } = site;
    if (node.kind !== "name" || node.note.qualifier !== undefined || clause === "select") return [];
    const named = entries(scope.query, "outputs").find(
      ({ note }) => note.alias?.toLowerCase() === node.label.toLowerCase(),
    );
    return named && !hasUnresolvedNames(named)
      ? [
          placedAt(
            copyOf(kid(named), () => site.newId()),
            node,
          ),
        ]
      : [];
  },
};
