import { entries, withEntries, withLabel, type Node } from "../../sql/node.js";
import { isColumn } from "../../sql/references.js";
import { rejectsNull, rowConditions } from "../facts/nullability.js";
import { firstOf, idsIn } from "../surgery.js";
import { elimination } from "./guarded.js";

export const tightenOuterJoin = elimination({
  id: "tighten-outer-join",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "This outer join acts as an inner join: WHERE drops the rows that have no partner.",
    de: "Dieser äußere Join wirkt wie ein innerer: WHERE verwirft die Zeilen ohne Partner.",
  },
  apply({ node, scope }) {
    const sources = entries(node, "from");
    const isRejected = (side: readonly Node[]): boolean => {
      const ids = side.flatMap(idsIn);
      return rowConditions(scope).some((condition) =>
        rejectsNull(condition, (each) => isColumn(each) && ids.includes(each.ref), scope),
      );
    };
    return firstOf(sources, (source, index) => {
      if (source.label === "inner" || index === 0) return undefined;
      const keepsLeft = source.label !== "right" && !isRejected([source]);
      const keepsRight = source.label !== "left" && !isRejected(sources.slice(0, index));
      const label = keepsLeft ? (keepsRight ? "full" : "left") : keepsRight ? "right" : "inner";
      // A later RIGHT or FULL join would pad the rows that lose their partner.
      if (
        label === source.label ||
        sources.slice(index + 1).some((later) => later.label === "right" || later.label === "full")
      )
        return undefined;
      return withEntries(node, "from", sources.with(index, withLabel(source, label)));
    });
  },
});
