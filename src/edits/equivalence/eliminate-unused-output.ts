import { entries, withEntries } from "../../sql/node.js";
import { collect } from "../../sql/walk.js";
import { isLoose } from "../facts/dependencies.js";
import { usesOutputNames } from "../facts/grouping.js";
import { enclosingQuery, hasStar } from "../facts/position.js";
import { keepsGrouping } from "../surgery.js";
import { elimination } from "./guarded.js";

/** Not under DISTINCT, where every column tells rows apart. */
export const eliminateUnusedOutput = elimination({
  id: "eliminate-unused-output",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "A subquery's column that nothing uses changes nothing.",
    de: "Eine Spalte einer Unterabfrage, die nirgends benutzt wird, ändert nichts.",
  },
  apply(site) {
    const { node, scope, parent } = site;
    const outer = enclosingQuery(site);
    if (parent?.node.kind !== "source" || !outer || hasStar(outer.node) || entries(node, "flags").length > 0)
      return undefined;
    const outputs = entries(node, "outputs");
    const read = collect(
      outer.node,
      ({ ref, kind }) => ref === parent.node.ref && (kind === "field" || kind === "star"),
    );
    const used = outputs.filter(({ ref }) => read.some(({ kind, label }) => kind === "star" || label === String(ref)));
    if (used.length === outputs.length || outputs.length === 1 || usesOutputNames(node) || isLoose(scope))
      return undefined;
    return keepsGrouping(site, withEntries(node, "outputs", used.length > 0 ? used : outputs.slice(0, 1)));
  },
});
