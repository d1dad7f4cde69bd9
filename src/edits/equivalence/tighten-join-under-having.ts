import { integerOf } from "../../sql/build.js";
import { mirroredLabel } from "../../sql/hash.js";
import { entries, kid, part, withEntries, withLabel, type Node } from "../../sql/node.js";
import { freeReferences } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import { equivalence } from "../edit.js";
import { comparesPlainly } from "../extremes.js";
import { splitsEqualValues } from "../facts/conversions.js";
import { Closure } from "../facts/dependencies.js";
import { groupKeys } from "../facts/grouping.js";
import { rejectsNull } from "../facts/nullability.js";
import { skipsPadding } from "../facts/partners.js";
import { isLeftDeep } from "../facts/position.js";
import type { Scope } from "../facts/scope.js";
import { firstOf, idsIn } from "../surgery.js";

/** Whether `0 operator bound` is false. */
function excludesZero(operator: string | undefined, bound: number | undefined): boolean {
  if (bound === undefined) return false;
  if (operator === ">") return bound >= 0;
  if (operator === "<>") return bound === 0;
  return (operator === ">=" || operator === "=") && bound > 0;
}

/** Whether a condition on groups fails for one whose rows have no partner in a left join. */
function dropsUnmatched(condition: Node, join: Node, scope: Scope): boolean {
  const isEmpty = (each: Node): boolean => skipsPadding(each, idsIn(join), scope);
  const isZero = (each: Node): boolean => each.label === "count" && isEmpty(each);
  const [left, right] = [kid(condition, 0), kid(condition, 1)];
  const needsRows =
    condition.kind === "compare" &&
    ((isZero(left) && excludesZero(condition.label, integerOf(right))) ||
      (isZero(right) && excludesZero(mirroredLabel("compare", condition.label), integerOf(left))));
  return needsRows || rejectsNull(condition, (each) => each.label !== "count" && isEmpty(each), scope);
}

/** Whether each group has partners in all of its rows or in none. Another collation may split a group's values. */
function matchesWholeGroups(join: Node, scope: Scope): boolean {
  const closure = new Closure(scope, groupKeys(scope));
  const maySplit = contains(join, (each) => splitsEqualValues(each, scope));
  const isUniform = (column: Node): boolean =>
    closure.hasRow(column.ref) || (closure.has(column) && !maySplit && comparesPlainly(column, scope));
  return freeReferences(join).every(isUniform);
}

export const tightenJoinUnderHaving = equivalence({
  id: "tighten-join-under-having",
  stage: "groups",
  kinds: ["select"],
  text: {
    en: "This outer join acts as an inner join: HAVING drops the groups that have no partner.",
    de: "Dieser äußere Join wirkt wie ein innerer: HAVING verwirft die Gruppen ohne Partner.",
  },
  apply({ node, scope }) {
    const [sources, conditions] = [entries(node, "from"), entries(node, "having")];
    if (conditions.length === 0 || entries(node, "groupBy").length === 0 || !isLeftDeep(part(node, "from")))
      return undefined;
    return firstOf(sources, (source, index) => {
      if (source.label !== "left" || !conditions.some((each) => dropsUnmatched(each, source, scope))) return undefined;
      if (!matchesWholeGroups(source, scope)) return undefined;
      return withEntries(node, "from", sources.with(index, withLabel(source, "inner")));
    });
  },
});
