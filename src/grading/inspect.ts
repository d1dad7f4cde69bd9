import { Closure } from "../edits/facts/dependencies.js";
import { isSingleGroup } from "../edits/facts/grouping.js";
import { Site } from "../edits/site.js";
import { expressionsOf } from "../sql/build.js";
import { readSchema } from "../sql/ddl/read-schema.js";
import { QuerymarkError } from "../sql/errors.js";
import { entries, isQuery } from "../sql/node.js";
import { fieldKeys } from "../sql/references.js";
import { prepareQuestion } from "./question.js";
import { readQuery } from "./read.js";
import type { PreparedQuestion, QuestionSettings } from "./types.js";

/** Whether rows that tie under a query's ORDER BY look the same, so that it does not matter which a LIMIT keeps. */
function hasFixedOrder(site: Site): boolean {
  const { node, scope } = site;
  const keys = expressionsOf(node, "orderBy");
  if (site.parent?.node.kind === "exists" || entries(node, "limits").some(({ label }) => label === "with ties"))
    return true;
  if (node.kind !== "select")
    return fieldKeys(node).every((key) => keys.some(({ kind, label }) => kind === "outputName" && label === key));
  const closure = new Closure(
    scope,
    keys.map((key) => scope.resolve(key)),
  );
  return isSingleGroup(scope) || expressionsOf(node, "outputs").every((each) => closure.has(each));
}

/** Whether a reference has a LIMIT or OFFSET that leaves the choice of rows to the engine. */
export function hasUnorderedLimit(
  { schema: ddl, dialect }: Pick<QuestionSettings, "schema" | "dialect">,
  reference: string,
): boolean {
  const schema = readSchema(ddl, dialect);
  const reading = readQuery(reference, schema);
  if (!reading.ok) return false;
  const sites = Site.of(reading.bound, schema).all();
  return sites.some((site) => isQuery(site.node) && entries(site.node, "limits").length > 0 && !hasFixedOrder(site));
}

/** Each new group is compared with all before it, so their number is bounded. */
const MOST_COMPARED_GROUPS = 40;

/** The positions of the answers, in groups: accepting a group's first as a reference makes all of it right. */
export function equivalenceGroups(settings: QuestionSettings, answers: readonly string[]): number[][] {
  const groups: { members: number[]; leader: PreparedQuestion | undefined }[] = [];
  const byText = new Map<string, number[]>();
  const asReference = (answer: string): PreparedQuestion | undefined => {
    try {
      return prepareQuestion({ ...settings, references: [answer], constructs: [] });
    } catch (error) {
      if (error instanceof QuerymarkError) return undefined;
      throw error;
    }
  };
  answers.forEach((answer, position) => {
    let members = byText.get(answer) ?? groups.find(({ leader }) => leader?.grade(answer).distance === 0)?.members;
    if (!members)
      groups.push({
        members: (members = []),
        leader: groups.length < MOST_COMPARED_GROUPS ? asReference(answer) : undefined,
      });
    members.push(position);
    byText.set(answer, members);
  });
  return groups.map(({ members }) => members);
}
