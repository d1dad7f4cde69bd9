import type { Budget } from "../../edits/budget.js";
import type { Node } from "../../sql/node.js";
import type { Hop } from "../path.js";
import type { SearchSettings } from "../settings.js";
import { Aligner } from "./aligner.js";
import { NO_RENAMING, type Plan } from "./plan.js";
import { hopsOf } from "./script.js";
import { Tariff } from "./tariff.js";

/** A real path between two trees as they stand, and so an upper bound of their distance. */
export class Alignment {
  readonly plan: Plan;
  readonly aligner: Aligner;
  private written: Hop[] | undefined;

  constructor(start: Node, target: Node, settings: SearchSettings, tariff: Tariff, budget: Budget) {
    this.aligner = new Aligner(start, target, settings, tariff, budget);
    this.plan = this.aligner.align(start, target, NO_RENAMING, "select");
  }

  get hops(): readonly Hop[] {
    return (this.written ??= hopsOf(this.aligner, this.plan));
  }
}
