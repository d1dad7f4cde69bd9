import type { Edit, Family } from "./edit.js";
import type { Clause } from "./site.js";

/** The cost of one edit beats that of its family. A clause's factor then multiplies either. */
export interface CostOverrides {
  readonly edits?: Readonly<Record<string, number>> | undefined;
  readonly families?: Readonly<Partial<Record<Family, number>>> | undefined;
  readonly clauses?: Readonly<Partial<Record<Clause, number>>> | undefined;
}

export type Pricing = (edit: Edit, clause: Clause | undefined) => number;

export function pricingWith(overrides?: CostOverrides): Pricing {
  if (!overrides) return (edit) => edit.cost;
  const { edits = {}, families = {}, clauses = {} } = overrides;
  const byId = new Map(Object.entries(edits));
  return (edit, clause) =>
    (byId.get(edit.id) ?? families[edit.family] ?? edit.cost) * ((clause && clauses[clause]) ?? 1);
}
