import { exactSearch } from "../distance/exact.js";
import { guidedSearch } from "../distance/guided.js";
import type { Hop } from "../distance/path.js";
import type { Route, Target } from "../distance/target.js";
import { REPAIRS } from "../edits/repairs.js";
import { findFaults, type Fault } from "../sql/bind/faults.js";
import type { Node } from "../sql/node.js";
import { print } from "../sql/print/print.js";
import type { Schema } from "../sql/schema.js";
import { isSameSpan } from "./as-written.js";
import { findingsIn } from "./findings.js";
import type { ReadQuery } from "./read.js";
import { withNamesThatMatter, type Reference } from "./reference.js";
import { RoutePrinter } from "./route-printer.js";
import { explainTextEdits, pricedRepairs } from "./text-edits.js";
import type { Finding, GradeOptions, Step } from "./types.js";

/** Enough for paths of two or three edits in queries of usual size. */
const MOST_EXACT_QUERIES = 20_000;

/** An answer's path to one reference. */
export interface Measurement {
  readonly distance: number;
  readonly optimal: boolean;
  /** Wording a path takes longer than finding it, so that is left to the one that counts. */
  explain(): { readonly steps: readonly Step[]; readonly findings: readonly Finding[] };
}

function search(tree: Node, target: Target, { exact, maxDistance }: GradeOptions): Route {
  const guided = guidedSearch(tree, target);
  if (!exact || guided.optimal) return guided;
  const limits = { maxDistance: Math.min(maxDistance ?? Infinity, guided.distance), maxQueries: MOST_EXACT_QUERIES };
  return exactSearch(tree, target, limits) ?? guided;
}

/** Whether one of the question's own edits takes a fault away, as it may allow a spelling that the engine does not. */
function isMendedByOwnEdit({ code, node }: Fault, hops: readonly Hop[], schema: Schema): boolean {
  const isIn = (tree: Node): boolean =>
    findFaults(tree, schema).some((each) => each.code === code && isSameSpan(each.node.note.span, node.note.span));
  return hops.some(({ edit, from, to }) => edit.isCustom && isIn(from) && !isIn(to));
}

export function measure(reading: ReadQuery, reference: Reference, options: GradeOptions = {}): Measurement {
  const { target } = reference;
  const { schema, price, givenNames } = target.settings;
  const tree = withNamesThatMatter(reading.bound, givenNames);
  const route = search(tree, target, options);
  const faults = (): Fault[] => findFaults(tree, schema).filter(({ code }) => !reference.faults.has(code));
  const repairs = pricedRepairs(reading.text, reading.repairs, target.settings);
  // Free rewrites can remove the very part that keeps a query from running, and such a query is not right.
  const isFree = route.distance === 0 && repairs.length === 0;
  const fault = isFree ? faults().find((each) => !isMendedByOwnEdit(each, route.hops, schema)) : undefined;
  if (fault) {
    const edit = REPAIRS["repair-invalid"];
    repairs.push({ edit, cost: price(edit, undefined), span: fault.node.note.span, text: fault.text });
  }
  const repairCost = repairs.reduce((sum, { cost }) => sum + cost, 0);
  return {
    distance: repairCost + route.distance,
    optimal: route.optimal && repairCost === 0,
    explain() {
      const printer = new RoutePrinter(schema);
      const ofText = explainTextEdits(
        repairs,
        reading.text,
        repairs.length > 0 ? print(reading.tree, schema.dialect) : "",
      );
      return {
        steps: [...ofText.steps, ...printer.steps(route.hops)],
        findings: [...ofText.findings, ...findingsIn(route.hops, route.distance > 0 ? faults() : [], printer)],
      };
    },
  };
}
