import type { Budget } from "../edits/budget.js";
import type { Move } from "../edits/edit.js";
import { isLoose } from "../edits/facts/dependencies.js";
import { compareWithEach, listWithCommas } from "../edits/horizontal/lists.js";
import { testMembership } from "../edits/horizontal/test-membership.js";
import { unnestAggregate } from "../edits/horizontal/unnest-aggregate.js";
import { writeOutAlias } from "../edits/horizontal/write-out-alias.js";
import { Site } from "../edits/site.js";
import { emptied } from "../edits/surgery.js";
import type { Node } from "../sql/node.js";
import { entries } from "../sql/node.js";
import { tableNamed } from "../sql/schema.js";
import { collect, contains } from "../sql/walk.js";
import { mismatchOf } from "./mismatch.js";
import { extended, hopAt, type Form } from "./path.js";
import type { Target } from "./target.js";

const MOST_MENDS = 8;
const MOST_TIES = 4;
/** For what would not run, although it is plain what it means. */
const MENDS_OF_MEANING = [writeOutAlias, listWithCommas, compareWithEach, unnestAggregate, testMembership];

function formsAfter(form: Form, moves: readonly Move[], { tree, settings }: Target, budget: Budget): Form[] {
  const suited = moves.filter((move) => move.suits?.(form.tree, tree) !== false);
  const sites = suited.length > 0 ? Site.of(form.tree, settings.schema).all() : [];
  const forms = suited.flatMap((move) =>
    sites.flatMap((site) =>
      move.alternatives(site, tree).map((node) => extended(form, [hopAt(site, node, move, settings.price)])),
    ),
  );
  budget.spend((forms.length * form.tree.size) / 16);
  return forms;
}

function withNamesMended(start: Form, target: Target, budget: Budget): Form {
  const { schema, moves } = target.settings;
  const isBroken = ({ kind, label }: Node): boolean =>
    kind === "name" || (kind === "table" && !tableNamed(schema, label));
  const badness = ({ tree, cost }: Form): number => {
    const { missing, surplus } = mismatchOf(tree, target.tree);
    return cost + missing + surplus + collect(tree, isBroken).length;
  };
  const mends = moves.filter(({ mendsName }) => mendsName);
  let form = start;
  while (form.hops.length < MOST_MENDS && !budget.exhausted) {
    const broken = collect(form.tree, isBroken).length;
    const options = (broken > 0 ? formsAfter(form, mends, target, budget) : [])
      .filter(({ tree }) => collect(tree, isBroken).length < broken)
      .map((option) => ({ option, value: badness(option) }));
    const least = Math.min(badness(form), ...options.map(({ value }) => value));
    const good = options.filter(({ value }) => value === least);
    const cheapest = Math.min(...good.map(({ option }) => option.cost));
    const ties = good.filter(({ option }) => option.cost === cheapest).slice(0, MOST_TIES);
    // Words alone cannot tell which of two tables a column should come from.
    const [best] = ties
      .map(({ option }) => ({
        option,
        total: ties.length > 1 ? target.align(option.tree, target.tree, budget).plan.cost : 0,
      }))
      .sort((a, b) => a.total - b.total);
    if (!best) break;
    form = best.option;
  }
  return form;
}

/** People add GROUP BY only because an engine complains of an aggregate beside a column. */
function withoutFutileGrouping(form: Form, target: Target, budget: Budget): Form {
  const isGrouping = ({ kind }: Node): boolean => kind === "groupKey";
  const isFutile =
    entries(form.tree, "groupBy").length > 0 &&
    entries(form.tree, "having").length > 0 &&
    !contains(target.tree, isGrouping);
  if (!isFutile || !isLoose(Site.of(form.tree, target.settings.schema).scope)) return form;
  return extended(form, target.align(form.tree, emptied(form.tree, "groupBy"), budget).hops);
}

/**
 * Few rewrites can see through a query that would not run. These are the answer with its broken names mended, and
 * then also its other faults: each is worth a search of its own.
 */
export function mendedForms(start: Form, target: Target, budget: Budget): Form[] {
  const named = withNamesMended(start, target, budget);
  let form = named;
  while (form.hops.length < 2 * MOST_MENDS && !budget.exhausted) {
    const [next] = formsAfter(form, MENDS_OF_MEANING, target, budget);
    if (!next) break;
    form = next;
  }
  return [...new Set([named, withoutFutileGrouping(form, target, budget)])].filter((each) => each !== start);
}
