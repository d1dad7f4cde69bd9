import { entries } from "../../sql/node.js";
import { matchesAtMostOnce } from "../facts/dependencies.js";
import { ignoresRepeatedInput } from "../facts/position.js";
import { hasMovableSources, isReadElsewhere, withoutSource } from "../surgery.js";
import { elimination } from "./guarded.js";

export const eliminateLeftJoin = elimination({
  id: "eliminate-left-join",
  stage: "structure",
  kinds: ["select"],
  family: "needless",
  text: {
    en: "This LEFT JOIN changes nothing: none of its columns is used, and it neither drops nor adds rows.",
    de: "Dieser LEFT JOIN ändert nichts: Keine seiner Spalten wird benutzt, und es fallen weder Zeilen weg noch kommen welche hinzu.",
  },
  apply(site) {
    const { node, scope } = site;
    const optional = entries(node, "from").filter(({ label }) => label === "left");
    if (optional.length === 0 || !hasMovableSources(node)) return undefined;
    const source = optional.find(
      (each) => !isReadElsewhere(node, each) && (matchesAtMostOnce(each, scope) || ignoresRepeatedInput(site)),
    );
    return source && withoutSource(node, source);
  },
});
