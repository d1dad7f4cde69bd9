import { Budget } from "../../src/edits/budget.js";
import { REWRITES } from "../../src/edits/equivalence/rewrites.js";
import { isUnderstood } from "../../src/edits/facts/understood.js";
import { Site } from "../../src/edits/site.js";
import { slipsOf } from "../../src/edits/slips.js";
import { findFaults } from "../../src/sql/bind/faults.js";
import { toSql } from "../../src/sql/bind/to-sql.js";
import { treeOf } from "./shop.js";

/** A tree with one typical mistake more that still runs, or the tree itself if there is none to make. */
export function withSlip(random, tree, schema) {
  const slipped = [...slipsOf(Site.of(tree, schema))];
  return random.pick(slipped.filter((each) => findFaults(each, schema).length === 0)) ?? tree;
}

/** Every result of applying one rule once. */
export function rewritesOf(tree, target, side = "reference") {
  const root = Site.of(tree, target.settings.schema);
  const context = target.context(new Budget(Infinity), side);
  const rules = REWRITES.filter((rule) => rule.unconditional || isUnderstood(root.scope));
  return root.all().flatMap((site) =>
    rules.flatMap((rule) => {
      const node = rule.kinds.includes(site.node.kind) && rule.apply(site, context);
      return node ? [{ rule, tree: site.replacedBy(node) }] : [];
    }),
  );
}

/**
 * An answer made from a reference by some mistakes and then some free rewrites, with what it costs to undo the
 * mistakes one by one.
 */
export function slippedAnswer(random, target, slips) {
  const { schema } = target.settings;
  let [tree, cost] = [target.tree, 0];
  for (let count = 0; count < slips; count++) {
    const next = withSlip(random, tree, schema);
    cost += target.align(next, tree, new Budget(Infinity)).plan.cost;
    tree = next;
  }
  for (let count = random.below(5); count > 0; count--) tree = random.pick(rewritesOf(tree, target))?.tree ?? tree;
  const sql = toSql(tree, schema);
  return { sql, tree: treeOf(sql, schema.dialect), cost };
}
