import { expressionsOf, withoutKid } from "../../sql/build.js";
import { part, withPart } from "../../sql/node.js";
import { Closure, isLoose } from "../facts/dependencies.js";
import { keepsGrouping } from "../surgery.js";
import { elimination } from "./guarded.js";

export const eliminateDeterminedSortKey = elimination({
  id: "eliminate-determined-sort-key",
  stage: "structure",
  kinds: ["select"],
  family: "needless",
  text: {
    en: "The sort keys before this one leave it nothing to decide.",
    de: "Die Sortierschlüssel davor lassen diesem nichts zu entscheiden.",
  },
  apply(site) {
    const { node, scope } = site;
    const keys = expressionsOf(node, "orderBy").map((key) => scope.resolve(key));
    if (keys.length === 0 || isLoose(scope)) return undefined;
    const index = keys.findIndex((key, position) => new Closure(scope, keys.slice(0, position)).has(key));
    return index < 0
      ? undefined
      : keepsGrouping(site, withPart(node, "orderBy", withoutKid(part(node, "orderBy"), index)));
  },
});
