import type { Budget } from "../edits/budget.js";
import type { Move } from "../edits/edit.js";
import { testMembership } from "../edits/horizontal/test-membership.js";
import { unnestAggregate } from "../edits/horizontal/unnest-aggregate.js";
import { writeOutAlias } from "../edits/horizontal/write-out-alias.js";
import { Site } from "../edits/site.js";
import type { Node } from "../sql/node.js";
import { tableNamed } from "../sql/schema.js";
import { collect } from "../sql/walk.js";
import { mismatchOf } from "./mismatch.js";
import { extended, hopAt, type Form } from "./path.js";
import type { Target } from "./target.js";

const MOST_MENDS = 8;
const MOST_TIES = 4;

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

/**
 * Few rewrites can see through a query that would not run. These are the answer with its broken names mended, and
 * then also its misplaced aliases, nested aggregates and each `=` before a subquery of many rows: each is worth a search of its own.
 */
export function mendedForms(start: Form, target: Target, budget: Budget): Form[] {
  const named = withNamesMended(start, target, budget);
  let form = named;
  while (form.hops.length < 2 * MOST_MENDS && !budget.exhausted) {
    const [next] = formsAfter(form, [writeOutAlias, unnestAggregate, testMembership], target, budget);
    if (!next) break;
    form = next;
  }
  return [...new Set([named, form])].filter((each) => each !== start);
}
