import { isContainer } from "../../edits/atomic/anatomy.js";
import { Site } from "../../edits/site.js";
import { headedLike } from "../../edits/surgery.js";
import { isConditionList, withoutKid } from "../../sql/build.js";
import type { Renaming } from "../../sql/compare.js";
import { isQuery, withKids, withLabel, withRef, type Node } from "../../sql/node.js";
import { declaresId, outputsOf } from "../../sql/references.js";
import { collect } from "../../sql/walk.js";
import { Alignment } from "./alignment.js";
import { NO_KEYS, pairFor, translated, type Matching, type Plan } from "./plan.js";
import { isUnit } from "./script.js";

/** One part of a plan carried out by itself. */
export interface Proposal {
  readonly site: Site;
  readonly node: Node;
  /** What the plan pays for it. */
  readonly cost: number;
  /** It is one condition, column, table or key, rather than several or a piece of one. */
  readonly isUnit: boolean;
}

/** The parts of a plan, larger before smaller. */
export function proposalsOf({ plan: whole, aligner }: Alignment): Proposal[] {
  const { offset, tariff, settings } = aligner;
  const found: Proposal[] = [];
  const visit = (plan: Plan, site: Site): void => {
    if (plan.cost === 0) return;
    const { a, b, renaming, cost } = plan;
    const translate = (node: Node): Node => translated(node, renaming, offset);
    if (site.parent && isQuery(a) && isQuery(b)) {
      found.push({
        site,
        node: headedLike(translated(b, outside(renaming, b), offset), outputsOf(a)),
        cost,
        isUnit: false,
      });
    } else if (site.parent && a.kind === "source") {
      const retyped = withLabel(a, b.label);
      if (a.label !== b.label)
        found.push({ site, node: retyped, cost: aligner.relabelCost(a, b, "from"), isUnit: true });
    } else if (
      site.parent &&
      a.kind !== "cte" &&
      !isQuery(a) &&
      (!isContainer(a) || isConditionList(a) || a.kind === "outputs")
    ) {
      const isOneCondition = isConditionList(a) && plan.type === "match" && differences(plan) === 1;
      const node = a.kind === "outputs" ? reordered(plan) : translate(b);
      if (node && !isOneCondition)
        found.push({
          site,
          node: a.kind === "output" ? withRef(node, a.ref) : node,
          cost,
          isUnit: isUnit(site) || a.kind === "outputs",
        });
    }
    if (plan.type !== "match") return;
    for (const pair of plan.pairs) visit(pair.plan, site.child(pair.from));
    if (!isContainer(a)) return;
    const { clause } = site;
    const isUnits = isUnit(site.child(0));
    a.kids.forEach((child, index) => {
      if (plan.pairs.some(({ from }) => from === index) || declaresId(child)) return;
      found.push({ site, node: withoutKid(a, index), cost: tariff.removeChild(a, child, clause), isUnit: isUnits });
    });
    b.kids.forEach((child, index) => {
      if (pairFor(plan, index) || declaresId(child)) return;
      const added = child.kind === "output" ? withRef(translate(child), child.ref + offset) : translate(child);
      found.push({
        site,
        node: withKids(a, a.kids.toSpliced(index, 0, added)),
        cost: tariff.write(child, clause),
        isUnit: isUnits,
      });
    });
  };
  visit(whole, Site.of(aligner.start, settings.schema));
  return found;
}

function differences({ a, b, pairs }: Matching): number {
  return a.kids.length + b.kids.length - 2 * pairs.length + pairs.filter(({ plan }) => plan.cost > 0).length;
}

/** The start's outputs in the target's order, if that is another. */
function reordered(plan: Plan): Node | undefined {
  if (plan.type !== "match" || plan.pairs.length !== plan.a.kids.length) return undefined;
  const sorted = plan.pairs.toSorted((x, y) => x.to - y.to);
  return sorted.some(({ from }, index) => from !== index)
    ? withKids(
        plan.a,
        sorted.map((pair) => pair.plan.a),
      )
    : undefined;
}

/** A renaming without what a query declares itself. */
function outside(renaming: Renaming, query: Node): Renaming {
  const own = new Set(collect(query, declaresId).map(({ ref }) => ref));
  const without = <T>(map: ReadonlyMap<number, T>): Map<number, T> => new Map([...map].filter(([id]) => !own.has(id)));
  return { ids: without(renaming.ids), fields: without(renaming.fields), outputs: NO_KEYS };
}
