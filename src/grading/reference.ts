import { guidedSearch } from "../distance/guided.js";
import type { SearchSettings } from "../distance/settings.js";
import { Target } from "../distance/target.js";
import { naturalName } from "../edits/atomic/anatomy.js";
import { givenNames } from "../sql/bind/bind.js";
import { findFaults, type FaultCode } from "../sql/bind/faults.js";
import { QuerymarkError } from "../sql/errors.js";
import { EMPTY_QUERY, withLabel, withNote, type Node, type Span } from "../sql/node.js";
import { withLeadingOutputs } from "../sql/references.js";
import { transform } from "../sql/walk.js";
import { readQuery } from "./read.js";

/** Faults that no engine or extension could excuse. Others, such as a function we do not know, may be our ignorance. */
const FATAL: ReadonlySet<string> = new Set<FaultCode>([
  "hole",
  "empty-select",
  "incomplete",
  "unknown-name",
  "ambiguous-name",
  "ordinal-range",
  "column-count",
  "unknown-table",
]);

export interface Reference {
  readonly text: string;
  readonly target: Target;
  readonly difficulty: number;
  readonly faults: ReadonlySet<FaultCode>;
}

/** Makes the output names that matter a part of the tree; all others stay mere notes. */
export function withNamesThatMatter(tree: Node, names: ReadonlySet<string>): Node {
  const labelled = withLeadingOutputs(tree, (each) => {
    const name = each.note.alias?.toLowerCase();
    return name !== undefined && names.has(name) ? withLabel(each, name) : each;
  });
  return transform(labelled, withoutOwnName);
}

/** A column's own name should not outlive a change of the column. */
export function withoutOwnName(node: Node): Node {
  const isOwnName =
    node.kind === "output" && node.note.alias !== undefined && node.note.alias.toLowerCase() === naturalName(node);
  return isOwnName ? withNote(node, { alias: undefined }) : node;
}

export function prepareReference(
  text: string,
  position: number,
  settings: Omit<SearchSettings, "givenNames">,
  { ignoreColumnNames, takesRepaired }: { readonly ignoreColumnNames: boolean; readonly takesRepaired: boolean },
): Reference {
  const { schema } = settings;
  const refuse = (cause: string, span: Span | undefined): never => {
    const before = text.slice(0, span?.start).split("\n");
    const place = span ? ` at line ${before.length}, column ${(before.at(-1)?.length ?? 0) + 1}` : "";
    throw new QuerymarkError("ERR_REFERENCE_INVALID", `The reference has a fault${place}. ${cause}`, span, position);
  };
  const reading = readQuery(text, schema);
  if (!reading.ok) return refuse(reading.text.en, reading.span);
  const [repair] = reading.repairs;
  if (repair && !takesRepaired) return refuse(repair.text.en, repair.span);
  const { bound } = reading;
  const faults = findFaults(bound, schema);
  const fatal = faults.find(({ code, node }) => FATAL.has(code) || node.kind === "name");
  if (fatal) return refuse(fatal.text.en, fatal.node.note.span);

  const names = new Set(ignoreColumnNames ? [] : givenNames(reading.tree).map((name) => name.toLowerCase()));
  // A span always means a place in the answer.
  const tree = transform(withNamesThatMatter(bound, names), (node) => withNote(node, { span: undefined }));
  const target = new Target(tree, { ...settings, givenNames: names });
  const difficulty = guidedSearch(EMPTY_QUERY, target).distance;
  if (difficulty === 0)
    throw new QuerymarkError("ERR_SETTINGS_INVALID", "With these costs, even the empty answer would be right.");
  return { text, target, difficulty, faults: new Set(faults.map(({ code }) => code)) };
}
