import { same } from "../../sql/compare.js";
import { entries, withEntries } from "../../sql/node.js";
import { refersTo } from "../../sql/references.js";
import { contains, substitute } from "../../sql/walk.js";
import { splitsEqualValues } from "../facts/conversions.js";
import { foreignKeyInto, withoutLink } from "../facts/foreign-keys.js";
import { firstOf, hasMovableSources, placedAt, withoutSource } from "../surgery.js";
import { exchange } from "./guarded.js";

export const eliminateForeignKeyJoin = exchange({
  id: "eliminate-foreign-key-join",
  stage: "structure",
  kinds: ["select"],
  family: "needless",
  text: {
    en: "This join changes nothing: the foreign key gives every row exactly one partner, and nothing else of it is used.",
    de: "Dieser Join ändert nichts: Durch den Fremdschlüssel hat jede Zeile genau einen Partner, und sonst wird nichts von ihm benutzt.",
  },
  apply({ node, scope }) {
    const sources = entries(node, "from").filter(({ label }) => label === "inner");
    if (sources.length < 2 || !hasMovableSources(node)) return undefined;
    const conditions = entries(node, "where");
    return firstOf(sources, (source) => {
      const link = foreignKeyInto(source, conditions, scope);
      if (!link || contains(node, (each) => splitsEqualValues(each, scope))) return undefined;
      const rest = withoutSource(withEntries(node, "where", withoutLink(conditions, link, scope)), source);
      const result = substitute(rest, (each) => {
        const pair = each.kind === "column" ? link.pairs.find(({ key }) => same(key, each)) : undefined;
        return pair && placedAt(pair.reference, each);
      });
      return refersTo(result, source.ref) ? undefined : result;
    });
  },
});
