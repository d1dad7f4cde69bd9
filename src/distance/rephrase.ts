import type { Budget } from "../edits/budget.js";
import { restateQuery } from "../edits/equivalence/restatements.js";
import { isFirstRowOnly } from "../edits/extremes.js";
import { handleNulls } from "../edits/horizontal/handle-nulls.js";
import { treatTies } from "../edits/horizontal/treat-ties.js";
import { rephrased } from "../edits/rephrasings.js";
import { Site } from "../edits/site.js";
import { firstOf } from "../edits/surgery.js";
import type { Node } from "../sql/node.js";
import type { Form } from "./path.js";
import { extended, hopAt } from "./path.js";
import { restatedAs } from "./restate.js";
import type { Target } from "./target.js";

const WORK_FOR_ONE_PROOF = 5_000;

/** What a form may be in other words. */
export function rephrasingOf(form: Form, { settings }: Target): Node | undefined {
  const tree = rephrased(Site.of(form.tree, settings.schema));
  return tree === form.tree ? undefined : tree;
}

/** The form as its rephrasing, if that is provably the same, or the same but for NULLs. */
export function provenAs(form: Form, rephrasing: Node, target: Target, budget: Budget): Form | undefined {
  return firstOf([restateQuery, handleNulls], (edit) =>
    restatedAs(edit, form, rephrasing, target, budget.share(WORK_FOR_ONE_PROOF)),
  );
}

/** A reference that ends in `LIMIT 1` as one that keeps ties, which is how every other route to an extreme works. */
export function withTies({ tree, ladder, settings }: Target): Form | undefined {
  const root = Site.of(tree, settings.schema);
  const node = isFirstRowOnly(tree) ? treatTies.alternatives(root, tree).at(-1) : undefined;
  return node && extended(ladder.at(0), [hopAt(root, node, treatTies, settings.price)]);
}
