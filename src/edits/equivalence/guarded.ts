import type { Node } from "../../sql/node.js";
import { equivalence, type Rewrite } from "../edit.js";
import { formOf } from "../facts/forms.js";
import { riskAt } from "../facts/risks.js";
import { Site } from "../site.js";

type Trait = (site: Site) => string | undefined;

function traitsIn(site: Site, traitAt: Trait, found = new Set<string>()): Set<string> {
  const trait = traitAt(site);
  if (trait !== undefined) found.add(trait);
  site.node.kids.forEach(({ kids }, index) => kids.length > 0 && traitsIn(site.child(index), traitAt, found));
  return found;
}

/** Both ways round, since a free edit is also walked backwards from the reference. */
function agreeOn(traitAt: Trait, a: Site, b: Site): boolean {
  const [first, second] = [traitsIn(a, traitAt), traitsIn(b, traitAt)];
  return first.size === second.size && [...first].every((trait) => second.has(trait));
}

/** Looks only where two trees differ, which is enough for most changes. */
function haveSameRisks(a: Site, b: Site): boolean {
  const [first, second] = [a.node, b.node];
  if (first.kind !== second.kind || first.kids.length !== second.kids.length) return agreeOn(riskAt, a, b);
  return (
    first.kids.every((child, index) => child === second.kids[index] || haveSameRisks(a.child(index), b.child(index))) &&
    riskAt(a) === riskAt(b)
  );
}

function keepsRisks(site: Site, replacement: Node): boolean {
  const changed = Site.of(site.replacedBy(replacement), site.schema);
  return haveSameRisks(site, changed.at(site.path)) || agreeOn(riskAt, site.root, changed);
}

/** Whether the query could fail in the same ways with an equal value at a site, and could not show the difference. */
export function isFairExchange(site: Site, replacement: Node): boolean {
  const changed = Site.of(site.replacedBy(replacement), site.schema);
  return agreeOn(riskAt, site.root, changed) && agreeOn(({ node, scope }) => formOf(node, scope), site.root, changed);
}

type Rule = Parameters<typeof equivalence>[0];

function guarded(rule: Rule, allows: (site: Site, replacement: Node) => boolean): Rewrite {
  return equivalence({
    ...rule,
    apply(site, context) {
      const node = rule.apply(site, context);
      return node && allows(site, node) ? node : undefined;
    },
  });
}

/** An equivalence that can leave something out. It does not fire where only that part could make the query fail. */
export function elimination(rule: Rule): Rewrite {
  return guarded(rule, keepsRisks);
}

/** An equivalence that puts a value in the place of an equal one. It fires only for a fair exchange. */
export function exchange(rule: Rule): Rewrite {
  return guarded(rule, isFairExchange);
}
