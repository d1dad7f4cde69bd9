import { ONE, output } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { entries, kid, part, withEntries, withKid } from "../../sql/node.js";
import { isLoose } from "../facts/dependencies.js";
import { isSingleGroup, picksRows, usesOutputNames } from "../facts/grouping.js";
import { elimination } from "./guarded.js";

/** An aggregate without GROUP BY always yields a row, and with OFFSET the number of rows counts. */
export const simplifyExists = elimination({
  id: "simplify-exists",
  stage: "spelling",
  kinds: ["exists"],
  text: {
    en: "EXISTS only asks whether there is a row, so what its subquery selects does not matter.",
    de: "EXISTS fragt nur, ob es eine Zeile gibt; was die Unterabfrage auswählt, ist deshalb egal.",
  },
  apply(site) {
    const { node: query, scope } = site.child(0);
    if (
      query.kind !== "select" ||
      picksRows(query) ||
      isSingleGroup(scope) ||
      usesOutputNames(query) ||
      (isLoose(scope) && entries(query, "having").length > 0)
    )
      return undefined;
    const outputs = entries(query, "outputs");
    if (outputs.length === 1 && same(kid(kid(part(query, "outputs"))), ONE)) return undefined;
    return withKid(site.node, 0, withEntries(query, "outputs", [output(ONE, 1)]));
  },
});
