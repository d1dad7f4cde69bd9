import type { Rewrite } from "../edit.js";
import { absorbCondition } from "./absorb-condition.js";
import { applyDeMorgan } from "./apply-de-morgan.js";
import { distributeCondition } from "./distribute-condition.js";
import { eliminateAggregateDistinct } from "./eliminate-aggregate-distinct.js";
import { eliminateDeterminedGroupKey } from "./eliminate-determined-group-key.js";
import { eliminateDeterminedSortKey } from "./eliminate-determined-sort-key.js";
import { eliminateDistinct } from "./eliminate-distinct.js";
import { eliminateDoubleNegation } from "./eliminate-double-negation.js";
import { eliminateForeignKeyJoin } from "./eliminate-foreign-key-join.js";
import { eliminateGrouping } from "./eliminate-grouping.js";
import { eliminateInnerOrder } from "./eliminate-inner-order.js";
import { eliminateLeftJoin } from "./eliminate-left-join.js";
import { eliminateNullTest } from "./eliminate-null-test.js";
import { eliminateRepeatedCondition } from "./eliminate-repeated-condition.js";
import { eliminateSelfJoin } from "./eliminate-self-join.js";
import { eliminateUnaskedOrder } from "./eliminate-unasked-order.js";
import { eliminateUnusedOutput } from "./eliminate-unused-output.js";
import { expandAsterisk } from "./expand-asterisk.js";
import { expandBetween } from "./expand-between.js";
import { expandInList } from "./expand-in-list.js";
import { expandYearTest } from "./expand-year-test.js";
import { factorCondition } from "./factor-condition.js";
import { flattenConditions } from "./flatten-conditions.js";
import { flattenNestedJoin } from "./flatten-nested-join.js";
import { flattenSetOperation } from "./flatten-set-operation.js";
import { foldConstants } from "./fold-constants.js";
import { inlineOutputName } from "./inline-output-name.js";
import { inlineWith } from "./inline-with.js";
import { liftDistinct } from "./lift-distinct.js";
import { liftGrouping } from "./lift-grouping.js";
import { mergeDerivedTable } from "./merge-derived-table.js";
import { mergeOuterQuery } from "./merge-outer-query.js";
import { moveHavingToWhere } from "./move-having-to-where.js";
import { moveJoinCondition } from "./move-join-condition.js";
import { negateComparison } from "./negate-comparison.js";
import { omitDateCast } from "./omit-date-cast.js";
import { omitNullOrder } from "./omit-null-order.js";
import { pushFilter } from "./push-filter.js";
import { reorderBranches } from "./reorder-branches.js";
import { respellAnyAsIn } from "./respell-any-as-in.js";
import { respellCase } from "./respell-case.js";
import { respellFunction } from "./respell-function.js";
import { simplifyCount } from "./simplify-count.js";
import { simplifyExists } from "./simplify-exists.js";
import { splitWindowFromGrouping } from "./split-window-from-grouping.js";
import { substituteCountedColumn } from "./substitute-counted-column.js";
import { substituteEqualColumn } from "./substitute-equal-column.js";
import { tightenForeignKeyJoin } from "./tighten-foreign-key-join.js";
import { tightenJoinUnderHaving } from "./tighten-join-under-having.js";
import { tightenOuterJoin } from "./tighten-outer-join.js";
import { turnAntiJoinIntoNotExists } from "./turn-anti-join-into-not-exists.js";
import { turnCaseIntoCoalesce } from "./turn-case-into-coalesce.js";
import { turnDivisionIntoCount } from "./turn-division-into-count.js";
import { turnExistsIntoJoin } from "./turn-exists-into-join.js";
import { turnFirstRowIntoExtreme } from "./turn-first-row-into-extreme.js";
import { turnGroupingIntoDistinct } from "./turn-grouping-into-distinct.js";
import { turnInIntoExists } from "./turn-in-into-exists.js";
import { turnLikeIntoEquality } from "./turn-like-into-equality.js";
import { turnPrefixIntoLike } from "./turn-prefix-into-like.js";
import { turnRankIntoExtreme } from "./turn-rank-into-extreme.js";
import { turnRightJoin } from "./turn-right-join.js";
import { turnRowNumberIntoLimit } from "./turn-row-number-into-limit.js";
import { turnSetOperationIntoExists } from "./turn-set-operation-into-exists.js";
import { turnSubqueryIntoGrouping } from "./turn-subquery-into-grouping.js";
import { turnUnionIntoLeftJoin } from "./turn-union-into-left-join.js";
import { turnUnionIntoOr } from "./turn-union-into-or.js";
import { turnWindowIntoSubquery } from "./turn-window-into-subquery.js";
import { unquoteNumber } from "./unquote-number.js";

/** In the order in which they are tried on a node. */
export const REWRITES: readonly Rewrite[] = [
  flattenConditions,
  eliminateDoubleNegation,
  eliminateRepeatedCondition,
  absorbCondition,
  respellFunction,
  respellCase,
  respellAnyAsIn,
  unquoteNumber,
  omitDateCast,
  omitNullOrder,
  simplifyCount,
  simplifyExists,
  eliminateUnaskedOrder,
  moveJoinCondition,
  turnRightJoin,
  flattenNestedJoin,
  expandAsterisk,
  inlineOutputName,
  inlineWith,
  foldConstants,
  turnCaseIntoCoalesce,
  turnLikeIntoEquality,
  turnPrefixIntoLike,
  eliminateNullTest,
  eliminateInnerOrder,
  eliminateDistinct,
  eliminateAggregateDistinct,
  eliminateUnusedOutput,
  moveHavingToWhere,
  eliminateGrouping,
  turnGroupingIntoDistinct,
  eliminateDeterminedGroupKey,
  eliminateDeterminedSortKey,
  splitWindowFromGrouping,
  mergeDerivedTable,
  pushFilter,
  mergeOuterQuery,
  liftDistinct,
  flattenSetOperation,
  tightenOuterJoin,
  tightenForeignKeyJoin,
  eliminateLeftJoin,
  eliminateSelfJoin,
  eliminateForeignKeyJoin,
  expandYearTest,
  turnFirstRowIntoExtreme,
  turnInIntoExists,
  turnAntiJoinIntoNotExists,
  turnSetOperationIntoExists,
  turnExistsIntoJoin,
  turnUnionIntoOr,
  turnUnionIntoLeftJoin,
  turnRankIntoExtreme,
  turnRowNumberIntoLimit,
  turnWindowIntoSubquery,
  turnDivisionIntoCount,
  liftGrouping,
  turnSubqueryIntoGrouping,
  tightenJoinUnderHaving,
  substituteCountedColumn,
  applyDeMorgan,
  negateComparison,
  expandBetween,
  expandInList,
  factorCondition,
  distributeCondition,
  substituteEqualColumn,
  reorderBranches,
];
