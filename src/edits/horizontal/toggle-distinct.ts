import { withDistinct } from "../../sql/build.js";
import { entries } from "../../sql/node.js";
import { ATOMIC } from "../atomic/atomic-edits.js";
import type { Edit, Move } from "../edit.js";
import { isDuplicateFree } from "../facts/dependencies.js";

function toggle(edit: Edit, inverse: Edit, wanted: boolean): Move {
  return {
    ...edit,
    inverse: inverse.id,
    enablesProof: true,
    alternatives({ node, parent, scope }, target) {
      if (parent || node.kind !== "select" || entries(node, "flags").length !== (wanted ? 0 : 1)) return [];
      const isNeeded = wanted
        ? !isDuplicateFree(scope) && isDuplicateFree(scope.instead(target))
        : !isDuplicateFree(scope.instead(target));
      return isNeeded ? [withDistinct(node, wanted)] : [];
    },
  };
}

/** The reference may be free of duplicates without saying DISTINCT, and DISTINCT unlocks other forms. */
export const setDistinct = toggle(ATOMIC.setDistinct, ATOMIC.unsetDistinct, true);
export const unsetDistinct = toggle(ATOMIC.unsetDistinct, ATOMIC.setDistinct, false);
