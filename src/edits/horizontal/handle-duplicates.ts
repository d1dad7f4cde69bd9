import type { Restatement } from "../edit.js";
import { haveSameHeading } from "../equivalence/restatements.js";
import { isDuplicateFree } from "../facts/dependencies.js";
import { picksRows } from "../facts/grouping.js";
import { provesSameQuery } from "../logic/prove.js";

export const handleDuplicates: Restatement = {
  id: "handle-duplicates",
  family: "modifier",
  cost: 2,
  text: {
    en: "Your query finds the right rows, but not each of them as often as it should.",
    de: "Deine Abfrage findet die richtigen Zeilen, aber nicht jede so oft, wie sie sollte.",
  },
  explainsItself: true,
  suits: ({ parent, node }) => !parent && !picksRows(node),
  allows(site, proposed, { budget }) {
    if (isDuplicateFree(site.scope) && isDuplicateFree(site.scope.instead(proposed))) return false;
    return haveSameHeading(site.node, proposed) && provesSameQuery(site, proposed, budget, true);
  },
};
