import { identical } from "../compare.js";
import type { Dialect } from "../dialect.js";
import { kid, type Node } from "../node.js";
import type { Spelling } from "./headings.js";
import { sameName } from "./names.js";

export interface NamedSource {
  readonly id: number;
  readonly name: string;
  /** Undefined when it could have any column. */
  readonly columns: readonly string[] | undefined;
}

export interface NamedOutput {
  readonly node: Node;
  /** What it is called in the result, by alias or otherwise. */
  readonly name: Spelling | undefined;
  readonly aliased: boolean;
}

/** A place in the text, with the names that are in force there. */
export interface Place {
  readonly sources: readonly NamedSource[];
  readonly outputs: readonly NamedOutput[];
  /** Output names can hide columns here. */
  readonly late: boolean;
  readonly compound: boolean;
  /** The `outputName`s here that a column of the same name does not hide. */
  readonly winning?: ReadonlySet<Node>;
  readonly parent: Place | undefined;
}

/** A whole term of GROUP BY or ORDER BY, or a part of an expression. */
export type Position = "group" | "sort" | "inner";

export function sourceName(id: number, innermost: Place | undefined): string | undefined {
  for (let place = innermost; place; place = place.parent) {
    const source = place.sources.find((each) => each.id === id);
    if (source) return source.name;
  }
  return undefined;
}

/** Whether a column's bare name could mean something else at this place. */
export function isContested(column: Node, name: string, innermost: Place | undefined): boolean {
  for (let place = innermost; place; place = place.parent) {
    const has = ({ columns }: NamedSource): boolean => columns?.some((each) => sameName(each, name)) ?? false;
    if (place.sources.some((source) => source.id !== column.ref && has(source))) return true;
    const isHome = place.sources.some(({ id }) => id === column.ref);
    const hides = (output: NamedOutput): boolean =>
      sameName(output.name?.text, name) && (output.aliased || !identical(kid(output.node), column));
    if ((place.late || !isHome) && place.outputs.some(hides)) return true;
    if (isHome) break;
  }
  return false;
}

/** The name by which an `outputName` reaches its output from here, if one does, and whether its number would. */
export function outputSpelling(
  node: Node,
  output: NamedOutput,
  place: Place,
  position: Position,
  dialect: Dialect,
): { name: Spelling | undefined; byOrdinal: boolean } {
  const index = place.outputs.indexOf(output);
  const { name } = output;
  const isNamed = (text: string | undefined): boolean => sameName(text, name?.text);
  const hasStar = (each: NamedOutput): boolean => kid(each.node).kind === "star";
  const sharing = place.sources.filter(({ columns }) => columns?.some(isNamed));
  // SQLite takes the first output of a name; the others find a later one ambiguous.
  const rivals = dialect === "sqlite" ? place.outputs.slice(0, index) : place.outputs;
  const isRival = (other: NamedOutput): boolean =>
    hasStar(other)
      ? sharing.some(({ id }) => kid(other.node).ref === 0 || kid(other.node).ref === id)
      : other !== output && isNamed(other.name?.text);
  const byName =
    name !== undefined &&
    (output.aliased || (place.compound && dialect !== "sqlite")) &&
    !rivals.some(isRival) &&
    (position === "sort" || sharing.length === 0 || place.winning?.has(node) === true) &&
    (position !== "inner" || dialect !== "postgresql" || place.compound);
  const byOrdinal = position !== "inner" && !place.outputs.slice(0, index + 1).some(hasStar);
  return { name: byName ? name : undefined, byOrdinal };
}
