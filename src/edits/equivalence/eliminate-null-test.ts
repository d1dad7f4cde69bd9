import { isConditionList, TRUE } from "../../sql/build.js";
import { kid } from "../../sql/node.js";
import { holdsAggregate } from "../facts/grouping.js";
import { isNeverNull } from "../facts/nullability.js";
import { conditionsPassed } from "../facts/position.js";
import { elimination } from "./guarded.js";

export const eliminateNullTest = elimination({
  id: "eliminate-null-test",
  stage: "structure",
  kinds: ["not"],
  dropsConditions: true,
  text: {
    en: "This value cannot be NULL here, so testing for it changes nothing.",
    de: "Dieser Wert kann hier nicht NULL sein, deshalb ändert die Prüfung nichts.",
  },
  apply(site) {
    const test = kid(site.node);
    if (
      test.kind !== "is" ||
      test.label !== "null" ||
      kid(test).kind === "row" ||
      !site.parent ||
      !isConditionList(site.parent.node)
    )
      return undefined;
    return !holdsAggregate(test, site.schema.dialect) && isNeverNull(kid(test), site.scope, conditionsPassed(site))
      ? TRUE
      : undefined;
  },
});
