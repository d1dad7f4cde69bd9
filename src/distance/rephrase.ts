import type { Budget } from "../edits/budget.js";
import { restateQuery } from "../edits/equivalence/restatements.js";
import { handleNulls } from "../edits/horizontal/handle-nulls.js";
import { rephrased } from "../edits/rephrasings.js";
import { Site } from "../edits/site.js";
import { firstOf } from "../edits/surgery.js";
import type { Node } from "../sql/node.js";
import type { Form } from "./path.js";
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
