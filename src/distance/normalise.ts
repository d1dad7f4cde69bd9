import { isContainer } from "../edits/atomic/anatomy.js";
import { STAGES, type EditContext, type Rewrite, type Stage } from "../edits/edit.js";
import { REWRITES } from "../edits/equivalence/rewrites.js";
import { isUnderstood } from "../edits/facts/understood.js";
import { Site } from "../edits/site.js";
import type { Kind } from "../sql/kinds.js";
import { kid, type Node } from "../sql/node.js";
import { extended, hopAt, type Form, type Hop } from "./path.js";
import type { SearchSettings } from "./settings.js";

/** Rewriting stops where inlining would make a query this many times its size. */
const MOST_GROWTH = 4;
const MOST_HOPS = 200;

type RulesByKind = ReadonlyMap<Kind, readonly Rewrite[]>;

function rulesOf(stages: readonly Stage[]): RulesByKind {
  const byKind = new Map<Kind, Rewrite[]>();
  for (const rule of REWRITES.filter(({ stage }) => stages.includes(stage))) {
    for (const kind of rule.kinds) byKind.set(kind, [...(byKind.get(kind) ?? []), rule]);
  }
  return byKind;
}

/** A stage starts where those before it have nothing left to do, so they join in only once it has changed something. */
const RULES = new Map<Stage, { own: RulesByKind; all: RulesByKind }>([
  ...STAGES.map(
    (stage, index) => [stage, { own: rulesOf([stage]), all: rulesOf(STAGES.slice(0, index + 1)) }] as const,
  ),
  ["spread", { own: rulesOf(["spread"]), all: rulesOf(["spelling", "spread"]) }],
]);

export interface Normaliser {
  readonly settings: SearchSettings;
  readonly context: EditContext;
  /** Also applies the rules that the question has given a cost. */
  readonly paying?: boolean | undefined;
  /** Paid hops to take in place of a free one. */
  readonly charge?: ((hop: Hop, stage: Stage) => readonly Hop[] | undefined) | undefined;
}

/** Applies a stage's free rules until none fires. */
function normalise(start: Form, stage: Stage, { settings, context, charge, paying }: Normaliser): Form {
  const { schema, price } = settings;
  let rules = RULES.get(stage)?.own;
  const largest = start.tree.size * MOST_GROWTH + 100;
  const hops: Hop[] = [];
  let root = Site.of(start.tree, schema);
  let understood: boolean | undefined;

  const rewrite = (site: Site): boolean => {
    for (const rule of rules?.get(site.node.kind) ?? []) {
      if (hops.length >= MOST_HOPS || context.budget.exhausted) return false;
      const node = rule.apply(site, context);
      if (!node || !(rule.unconditional || (understood ??= isUnderstood(root.scope)))) continue;
      const hop = hopAt(site, node, rule, price);
      if ((hop.cost > 0 && !paying) || hop.to.size > largest) continue;
      hops.push(...(charge?.(hop, stage) ?? [hop]));
      root = Site.of(hops.at(-1)?.to ?? hop.to, schema);
      rules = RULES.get(stage)?.all;
      if (understood === false) understood = undefined;
      context.budget.spend(4 + hop.to.size / 8 + (hop.to.size / 100) ** 2);
      return true;
    }
    return false;
  };

  /** Returns the site as it is afterwards: every rewrite makes a new tree, whose facts must be derived anew. */
  const visit = (first: Site): Site => {
    let site = first;
    const refresh = (): void => void (site = site.root === root ? site : root.at(site.path));
    while (rewrite(site)) refresh();
    for (let index = 0; index < site.node.kids.length; index++) {
      const child = kid(site.node, index);
      if (child.kids.length === 0 && (isContainer(child) || !rules?.has(child.kind))) continue;
      visit(site.child(index));
      refresh();
    }
    return site;
  };

  for (let before = -1; before !== hops.length;) {
    before = hops.length;
    context.budget.spend(root.node.size / 8);
    visit(root);
  }
  // Writing an outer query's column into an aggregate hands the aggregate to that query.
  const hasLeftTheRules = understood === true && !isUnderstood(root.scope);
  return hasLeftTheRules ? start : extended(start, hops);
}

/** A query at each stage of rewriting, worked out when first asked for. Rung 0 is the query as it stands. */
export class Ladder {
  static readonly RUNGS = STAGES.length + 1;
  private readonly forms: Form[];
  private distinct: readonly Form[] | undefined;
  private readonly spreads = new Map<Node, Form>();

  constructor(
    start: Form,
    private readonly normaliser: Normaliser,
  ) {
    this.forms = [start];
  }

  at(rung: number): Form {
    const known = this.forms[rung];
    if (known) return known;
    return (this.forms[rung] = normalise(this.at(rung - 1), STAGES[rung - 1] ?? "groups", this.normaliser));
  }

  /** The form that suits the prover best: WITH and `*` are written out, and subqueries are not yet flattened. */
  get forProof(): Form {
    return this.at(STAGES.indexOf("subqueries") + 1);
  }

  get top(): Form {
    return this.at(Ladder.RUNGS - 1);
  }

  spreadAt(rung: number): Form {
    return this.spread(this.at(rung));
  }

  private spread(form: Form): Form {
    let spread = this.spreads.get(form.tree);
    if (!spread) this.spreads.set(form.tree, (spread = normalise(form, "spread", this.normaliser)));
    return spread;
  }

  /** A subquery's own EXISTS becomes a join while it is in WHERE, but not once regrouping has put it into ON. */
  private regroupedEarly(): Form[] {
    const joined = this.at(STAGES.indexOf("joins") + 1);
    if (joined === this.forProof || joined === this.top) return [];
    const form = normalise(this.forProof, "groups", this.normaliser);
    return [form, this.spread(form)];
  }

  /** Each different form once. */
  get all(): readonly Form[] {
    return (this.distinct ??= this.distinctForms());
  }

  private distinctForms(): Form[] {
    const rungs = [...Array(Ladder.RUNGS).keys()];
    const forms = [
      ...rungs.map((rung) => this.at(rung)),
      ...rungs.slice(1).map((rung) => this.spreadAt(rung)),
      ...this.regroupedEarly(),
    ];
    return forms.filter((form, index) => forms.findIndex(({ tree }) => tree === form.tree) === index);
  }
}

/** Whether a form has left the shape of what was written for that of a join with GROUP BY. */
export function isRegrouped({ hops }: Form): boolean {
  return hops.some(({ edit }) => "stage" in edit && edit.stage === "groups");
}
