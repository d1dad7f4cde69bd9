import { entries, isQuery, kid, type Node } from "../node.js";
import { leadingBranch } from "../references.js";
import { tableNamed, type Schema } from "../schema.js";
import { walk } from "../walk.js";
import { positionalNames } from "./columns.js";
import { implicitName, quoteFor, sameName } from "./names.js";

export interface Spelling {
  readonly text: string;
  readonly quote: string | undefined;
}

/** `wanted`, or else the first of `wanted2`, `wanted3`, … that is free. `taken` is in lower case and gains it. */
export function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  const joint = /\d$/.test(wanted) ? "_" : "";
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${wanted}${joint}${count}`;
  taken.add(name.toLowerCase());
  return name;
}

/** Decides what the outputs of a bound tree's queries are called, so that each one in use has a name of its own. */
export class Headings {
  readonly sources = new Map<number, Node>();
  readonly ctes = new Map<number, Node>();
  /** In lower case. */
  readonly tableNames = new Set<string>();
  /** The names that PostgreSQL may need in quotes. */
  readonly quotedNames = new Set<string>();
  /** For each select whose outputs are read by name: the keys that are. */
  private readonly used = new Map<Node, Set<string>>();
  private readonly decided = new Map<Node, readonly (Spelling | undefined)[]>();

  constructor(
    tree: Node,
    private readonly schema: Schema,
  ) {
    const fields: Node[] = [];
    walk(tree, (node) => {
      if (schema.dialect === "postgresql" && (node.note.quote || node.kind === "table" || node.kind === "column")) {
        this.quotedNames.add(node.note.alias ?? node.label);
      }
      if (node.kind === "field") fields.push(node);
      else if (node.kind === "table") this.tableNames.add(node.label.toLowerCase());
      else if (node.kind === "source" || node.kind === "cte") {
        (node.kind === "cte" ? this.ctes : this.sources).set(node.ref, node);
        if (isQuery(kid(node))) this.usedOf(kid(node));
      } else if (node.kind === "compound") {
        // Only a whole term can be an ordinal.
        for (const key of entries(node, "orderBy")) {
          if (kid(key).kind === "outputName") continue;
          walk(key, (each) => void (each.kind === "outputName" && this.usedOf(node).add(each.label)));
        }
      }
    });
    for (const field of fields) {
      const owner = this.ownerOf(this.sources.get(field.ref));
      if (owner) this.usedOf(kid(owner)).add(field.label);
    }
  }

  private usedOf(query: Node): Set<string> {
    const branch = leadingBranch(query);
    const keys = this.used.get(branch) ?? new Set<string>();
    this.used.set(branch, keys);
    return keys;
  }

  /** The source itself, or the WITH query that it reads. */
  private ownerOf(source: Node | undefined): Node | undefined {
    return source && kid(source).kind === "cteName" ? this.ctes.get(kid(source).ref) : source;
  }

  /** The name of a `column`, `field` or `name`; undefined for anything else. */
  columnName(node: Node): Spelling | undefined {
    if (node.kind === "column") return { text: node.label, quote: quoteFor(node.label, this.schema.dialect) };
    if (node.kind === "name") return { text: node.label, quote: node.note.quote };
    const owner = node.kind === "field" ? this.ownerOf(this.sources.get(node.ref)) : undefined;
    const { alias } = node.note;
    if (!owner) return node.kind === "field" && alias !== undefined ? { text: alias, quote: undefined } : undefined;
    const branch = leadingBranch(kid(owner));
    const index =
      branch.kind === "select"
        ? entries(branch, "outputs").findIndex((output) => String(output.ref) === node.label)
        : Number(node.label) - 1;
    return this.offered(owner)[index];
  }

  private offered(owner: Node): readonly (Spelling | undefined)[] {
    const branch = leadingBranch(kid(owner));
    if (branch.kind === "select") return this.of(branch);
    if (branch.kind !== "values" && branch.kind !== "call") return [];
    return positionalNames(owner, this.schema.dialect).map((text) => ({ text, quote: undefined }));
  }

  /** Every name that a source answers to, or undefined when that is not known. */
  namesOffered(source: Node): string[] | undefined {
    const relation = kid(source);
    if (relation.kind === "table") return tableNamed(this.schema, relation.label)?.columns.map(({ name }) => name);
    const owner = this.ownerOf(source);
    if (!owner) return undefined;
    const branch = leadingBranch(kid(owner));
    if (branch.kind === "select" && entries(branch, "outputs").some((output) => kid(output).kind === "star")) {
      return undefined;
    }
    const made = entries(branch, "outputs").flatMap((output) => implicitName(kid(output), this.schema.dialect) ?? []);
    return [...this.offered(owner).flatMap((name) => name?.text ?? []), ...made];
  }

  /** The names of a select's outputs, by position. */
  of(select: Node): readonly (Spelling | undefined)[] {
    let names = this.decided.get(select);
    if (!names) {
      // A half-built WITH query may be named after its own columns.
      this.decided.set(select, []);
      names = this.decide(select);
      this.decided.set(select, names);
    }
    return names;
  }

  private decide(select: Node): (Spelling | undefined)[] {
    const { dialect } = this.schema;
    const outputs = entries(select, "outputs");
    const wanted = outputs.map((output) => {
      const { alias, quote } = output.note;
      if (kid(output).kind === "star") return undefined;
      if (output.label && !sameName(output.label, alias)) return { text: output.label, quote: undefined };
      return alias === undefined ? this.columnName(kid(output)) : { text: output.label || alias, quote };
    });
    const used = this.used.get(select);
    if (!used) return wanted;
    const isUsed = (output: Node): boolean => used.has(String(output.ref));
    const shown = outputs.map((output, index) => wanted[index]?.text ?? implicitName(kid(output), dialect));
    const taken = new Set(shown.flatMap((name) => name?.toLowerCase() ?? []));
    // Among outputs of one name, the first that is in use keeps it.
    const keepers = new Map<string | undefined, Node>();
    outputs.forEach((output, index) => {
      const keeper = keepers.get(shown[index]?.toLowerCase());
      if (!keeper || (!isUsed(keeper) && isUsed(output))) keepers.set(shown[index]?.toLowerCase(), output);
    });
    return outputs.map((output, index) => {
      const name = wanted[index];
      const keeper = (shown[index] !== undefined && keepers.get(shown[index].toLowerCase())) || output;
      const yields = keeper !== output && (dialect === "mysql" || isUsed(keeper));
      if (name) return yields ? { text: claim(`${name.text}_${index + 1}`, taken), quote: name.quote } : name;
      if (!yields && !isUsed(output)) return undefined;
      const made = kid(output).kind === "call" ? `${kid(output).label}_value` : `column${index + 1}`;
      return { text: claim(made, taken), quote: undefined };
    });
  }
}
