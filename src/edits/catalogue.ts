import { ATOMIC } from "./atomic/atomic-edits.js";
import type { Edit, Move, Restatement, Rewrite } from "./edit.js";
import { restateCondition, restateExpression, restateQuery } from "./equivalence/restatements.js";
import { REWRITES } from "./equivalence/rewrites.js";
import { addMissingTable, changeTable, correctTableName } from "./horizontal/adopt-names.js";
import { aggregateInSubquery } from "./horizontal/aggregate-in-subquery.js";
import { changeJoinType } from "./horizontal/change-join-type.js";
import { changeConnective, regroupConditions } from "./horizontal/connectives.js";
import { correctColumnName, correctQualifier } from "./horizontal/correct-names.js";
import { handleDuplicates } from "./horizontal/handle-duplicates.js";
import { handleMissingPartners } from "./horizontal/handle-missing-partners.js";
import { handleNamesakes } from "./horizontal/handle-namesakes.js";
import { handleNulls } from "./horizontal/handle-nulls.js";
import { compareWithEach, listWithCommas } from "./horizontal/lists.js";
import { moveCondition } from "./horizontal/move-condition.js";
import { pickRowOfExtreme } from "./horizontal/pick-row-of-extreme.js";
import { separateColumns } from "./horizontal/separate-columns.js";
import { sortInsteadOfGrouping } from "./horizontal/sort-instead-of-grouping.js";
import { sortNullsLast } from "./horizontal/sort-nulls-last.js";
import { testForNull } from "./horizontal/test-for-null.js";
import { testMembership } from "./horizontal/test-membership.js";
import { setDistinct, unsetDistinct } from "./horizontal/toggle-distinct.js";
import { treatTies } from "./horizontal/treat-ties.js";
import { unnestAggregate } from "./horizontal/unnest-aggregate.js";
import { writeOutAlias } from "./horizontal/write-out-alias.js";
import type { Pricing } from "./pricing.js";
import { REPAIRS } from "./repairs.js";

export const MOVES: readonly Move[] = [
  correctTableName,
  addMissingTable,
  changeTable,
  separateColumns,
  listWithCommas,
  compareWithEach,
  sortInsteadOfGrouping,
  testForNull,
  treatTies,
  sortNullsLast,
  pickRowOfExtreme,
  aggregateInSubquery,
  changeJoinType,
  moveCondition,
  changeConnective,
  regroupConditions,
  setDistinct,
  unsetDistinct,
  testMembership,
  unnestAggregate,
  writeOutAlias,
  correctQualifier,
  correctColumnName,
];

export const RESTATEMENTS: readonly Restatement[] = [restateCondition, restateExpression, restateQuery];

/**
 * An answer that takes another route and overlooks one thing is close to right, however long the way from its route
 * to the reference's would be.
 */
export const NEAR_EQUIVALENCES: readonly Restatement[] = [
  handleDuplicates,
  handleNulls,
  handleNamesakes,
  handleMissingPartners,
];

const all: Edit[] = [
  ...MOVES,
  ...NEAR_EQUIVALENCES,
  ...Object.values(ATOMIC),
  ...Object.values(REPAIRS),
  ...REWRITES,
  ...RESTATEMENTS,
];

/** Every built-in edit by its id. */
export const CATALOGUE: ReadonlyMap<string, Edit> = new Map(all.map((each) => [each.id, each]));

/** The rewrites that a question has given a cost. */
export function pricedRewrites(price: Pricing): Rewrite[] {
  return REWRITES.filter((rule) => price(rule, undefined) > 0);
}
