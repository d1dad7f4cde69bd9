import type { Dialect } from "../dialect.js";
import { isAggregate } from "../functions.js";
import { assemble, entries, isQuery, kid, make, part, withKids, type Node, type Note } from "../node.js";
import { leadingBranch, leafSources } from "../references.js";
import type { Schema } from "../schema.js";
import { contains, mapKids, walk } from "../walk.js";
import { positionalNames } from "./columns.js";
import { claim, Headings } from "./headings.js";
import { boundNote, findTable, implicitName, quoteFor, sameName, stored } from "./names.js";
import {
  isContested,
  outputSpelling,
  sourceName,
  type NamedOutput,
  type NamedSource,
  type Place,
  type Position,
} from "./place.js";
import { isOrdinal, isRefusedConstant, mapTerms } from "./terms.js";

function readsSource(node: Node): boolean {
  return node.kind === "column" || node.kind === "field" || (node.kind === "star" && node.ref !== 0);
}

/** A term of GROUP BY or ORDER BY, in a form that is taken for a value and not for an ordinal. */
function asValue(term: Node, dialect: Dialect): Node {
  if (term.kind === "prefix") return mapKids(term, (operand) => asValue(operand, dialect));
  if (isOrdinal(term)) return make("operator", "+", [term, make("number", "0")], term.note);
  if (!isRefusedConstant(term, dialect) || boundNote(term).flaw) return term;
  return assemble("call", "coalesce", { arguments: make("arguments", "", [term]) }, term.note);
}

class Unbinder {
  readonly dialect: Dialect;
  private readonly headings: Headings;
  private readonly cteNames = new Map<number, string>();

  constructor(
    tree: Node,
    private readonly schema: Schema,
  ) {
    this.dialect = schema.dialect;
    this.headings = new Headings(tree, schema);
    const taken = new Set(this.headings.tableNames);
    for (const [id, cte] of this.headings.ctes) this.cteNames.set(id, claim(cte.note.alias ?? "cte", taken));
  }

  node(node: Node, place: Place | undefined): Node {
    switch (node.kind) {
      case "select":
        return this.select(node, place);
      case "compound":
        return this.compound(node, place);
      case "with":
        return mapKids(node, (cte, index) => this.cte(cte, node.kids.slice(index), place));
      case "column":
      case "field":
        return this.column(node, place);
      case "outputName":
        return this.outputName(node, place, "inner");
      case "star": {
        const qualifier = node.ref === 0 ? undefined : (sourceName(node.ref, place) ?? node.note.qualifier);
        return make("star", "", undefined, { span: node.note.span, qualifier });
      }
      case "name":
        return node.label === "*" && node.note.quote === undefined ? make("star", "", undefined, node.note) : node;
      case "table":
        return this.table(node);
      case "cteName":
        return make("table", this.cteNames.get(node.ref) ?? node.note.alias ?? "cte", [], { span: node.note.span });
      default:
        return mapKids(node, (child) => this.node(child, place));
    }
  }

  private table(node: Node): Node {
    const table = this.schema.tables.find(({ name }) => name === node.label);
    const { span, qualifier } = node.note;
    if (!table) {
      const dot = node.note.quote ? -1 : node.label.lastIndexOf(".");
      return dot < 0
        ? node
        : make("table", node.label.slice(dot + 1), [], { span, qualifier: node.label.slice(0, dot) });
    }
    // A table that an edit brought in has no span, and needs its namespace unless that is the default one.
    const needed = span === undefined && this.dialect === "postgresql" && table.namespace !== "public";
    const fits = qualifier !== undefined && findTable(node, this.schema) === table;
    const namespace = fits ? qualifier : needed || qualifier !== undefined ? table.namespace : undefined;
    return make("table", node.label, [], { span, qualifier: namespace, quote: quoteFor(node.label, this.dialect) });
  }

  private cte(cte: Node, fromHere: readonly Node[], place: Place | undefined): Node {
    if (cte.kind !== "cte") return cte;
    const recursive = contains(cte, (node) => node.kind === "cteName" && fromHere.some(({ ref }) => ref === node.ref));
    const columnNames = leadingBranch(kid(cte)).kind === "values" ? cte.note.columnNames : undefined;
    const note = { span: cte.note.span, alias: this.cteNames.get(cte.ref), columnNames };
    return make("cte", recursive ? "recursive" : "", [this.node(kid(cte), place)], note);
  }

  private column(node: Node, place: Place | undefined): Node {
    const { span, qualifier: typed, alias } = node.note;
    const { text, quote } = this.headings.columnName(node) ?? { text: alias ?? `column${node.label}` };
    const home = sourceName(node.ref, place);
    const qualifies = home !== undefined && (typed !== undefined || isContested(node, text, place));
    return make("name", text, undefined, { span, quote, qualifier: qualifies ? home : typed });
  }

  private outputName(node: Node, place: Place | undefined, position: Position): Node {
    const { span, alias, ordinal } = boundNote(node);
    const index = place?.outputs.findIndex((output) => String(output.node.ref) === node.label) ?? -1;
    const output = place?.outputs[index];
    if (!place || !output) return make(alias === undefined ? "number" : "name", alias ?? node.label, [], { span });

    const { name, byOrdinal } = outputSpelling(node, output, place, position, this.dialect);
    if (name && !(ordinal && byOrdinal)) return make("name", name.text, undefined, { span, quote: name.quote });
    if (byOrdinal || place.compound) return make("number", String(index + 1), undefined, { span });
    const others = place.outputs.map((each) => (each === output ? { ...each, node: make("output") } : each));
    const expression = this.node(kid(output.node), { ...place, outputs: others });
    return position === "inner" ? expression : asValue(expression, this.dialect);
  }

  /** In MySQL's HAVING an output name wins against a column, outside aggregates and unless the column is grouped. */
  private having(select: Node, late: Place): Node {
    if (this.dialect !== "mysql") return this.node(part(select, "having"), late);
    const names = new Set<Node>();
    const nameOf = (key: string): string | undefined =>
      late.outputs.find((output) => String(output.node.ref) === key)?.name?.text;
    const grouped = entries(select, "groupBy").map((key) => {
      const term = kid(key);
      const output = late.outputs.find((each) => term.kind === "outputName" && String(each.node.ref) === term.label);
      return this.headings.columnName(output ? kid(output.node) : term)?.text;
    });
    walk(part(select, "having"), (node) => {
      if (node.kind === "outputName" && !grouped.some((name) => sameName(name, nameOf(node.label)))) names.add(node);
      return !isQuery(node) && !isAggregate(node, this.dialect);
    });
    return this.node(part(select, "having"), { ...late, winning: names });
  }

  private terms(clause: Node, place: Place, position: "group" | "sort"): Node {
    return mapTerms(clause, this.dialect, (term) =>
      term.kind === "outputName"
        ? this.outputName(term, place, position)
        : asValue(this.node(term, place), this.dialect),
    );
  }

  private namedOutputs(select: Node): NamedOutput[] {
    const { dialect } = this;
    const names = this.headings.of(select);
    return entries(select, "outputs").map((node, index) => {
      const name = names[index];
      const made = dialect === "postgresql" ? implicitName(kid(node), dialect) : undefined;
      if (!name) return { node, name: made === undefined ? undefined : { text: made, quote: '"' }, aliased: false };
      const own = this.headings.columnName(kid(node));
      const aliased = !own || stored(own.text, own.quote, dialect) !== stored(name.text, name.quote, dialect);
      return { node, name, aliased: aliased && (dialect === "postgresql" || !sameName(own?.text, name.text)) };
    });
  }

  /** Names a select's sources so that none clashes with another, or hides an outer one that is read inside. */
  private namedSources(select: Node, parent: Place | undefined): NamedSource[] {
    const sources = leafSources(part(select, "from"));
    const taken = new Set<string>();
    if (parent) {
      walk(select, (node) => {
        const outer = readsSource(node) ? sourceName(node.ref, parent) : undefined;
        if (outer !== undefined && !sources.some(({ ref }) => ref === node.ref)) taken.add(outer.toLowerCase());
      });
    }
    const wishes = sources.map((source) => this.unquoted(source.note.alias ?? this.ownName(kid(source))));
    const granted = wishes.map((wish) => (wish && !taken.has(wish.toLowerCase()) ? claim(wish, taken) : undefined));
    return sources.map((source, index) => ({
      id: source.ref,
      name: granted[index] ?? claim(wishes[index] ?? "sub", taken),
      columns: this.headings.namesOffered(source),
    }));
  }

  /** The name by which a relation can be referred to without an alias. */
  private ownName(relation: Node): string | undefined {
    if (relation.kind === "cteName") return this.cteNames.get(relation.ref);
    if (relation.kind === "call") return relation.label;
    return relation.kind === "table" ? this.table(relation).label : undefined;
  }

  /** A qualifier is printed in quotes when the same spelling is quoted elsewhere, and an alias must agree with it. */
  private unquoted(name: string | undefined): string | undefined {
    return name !== undefined && this.headings.quotedNames.has(name) ? name.toLowerCase() : name;
  }

  private from(from: Node, place: Place): Node {
    return mapKids(from, (source) => {
      if (source.kind !== "source") return source;
      const relation = kid(source);
      const on = part(source, "on");
      const name = place.sources.find(({ id }) => id === source.ref)?.name;
      const readsSibling = (node: Node): boolean =>
        readsSource(node) && place.sources.some(({ id }) => id === node.ref);
      const lateral = isQuery(relation) && contains(relation, readsSibling);
      const seen = isQuery(relation) && !lateral ? place.parent : place;
      const unbound = relation.kind === "from" ? this.from(relation, place) : this.node(relation, seen);
      const plain = relation.kind === "hole" || (!isQuery(relation) && name === unbound.label);
      const note: Note = {
        span: source.note.span,
        alias: plain && source.note.alias === undefined ? undefined : name,
        columnNames: this.columnList(source, name),
        written: source.note.written,
        lateral: lateral || undefined,
      };
      return make("source", source.label, [unbound, this.node(on, place)], note);
    });
  }

  private columnList(source: Node, name: string | undefined): readonly string[] | undefined {
    const { kind, label } = leadingBranch(kid(source));
    // A table function's column is called after its alias.
    const renamed = kind === "call" && this.dialect === "postgresql" && name !== (source.note.alias ?? label);
    if (renamed) return positionalNames(source, this.dialect);
    return kind === "call" || kind === "values" ? source.note.columnNames : undefined;
  }

  private select(select: Node, parent: Place | undefined): Node {
    const outputs = this.namedOutputs(select);
    const early: Place = { sources: this.namedSources(select, parent), outputs, late: false, compound: false, parent };
    const late = { ...early, late: true };
    const printed = outputs.map(({ node, name, aliased }) => {
      if (node.kind !== "output") return this.node(node, early);
      const note = aliased ? { span: node.note.span, alias: name?.text, quote: name?.quote } : { span: node.note.span };
      return make("output", "", [this.node(kid(node), early)], note);
    });
    return withKids(select, [
      this.node(part(select, "with"), parent),
      mapKids(part(select, "flags"), (flag) => this.terms(flag, late, "sort")),
      withKids(part(select, "outputs"), printed),
      this.from(part(select, "from"), early),
      this.node(part(select, "where"), early),
      this.terms(part(select, "groupBy"), late, "group"),
      this.having(select, late),
      this.terms(part(select, "orderBy"), late, "sort"),
      this.node(part(select, "limits"), parent),
    ]);
  }

  private compound(compound: Node, parent: Place | undefined): Node {
    const first = leadingBranch(compound);
    const outputs =
      first.kind === "values"
        ? kid(first).kids.map((cell, index) => ({
            node: make("output", "", [cell], undefined, index + 1),
            name: undefined,
            aliased: false,
          }))
        : this.namedOutputs(first);
    const place: Place = { sources: [], outputs, late: true, compound: true, parent };
    return mapKids(compound, (child) =>
      child.kind === "orderBy" ? this.terms(child, place, "sort") : this.node(child, parent),
    );
  }
}

/**
 * Gives a bound tree names again, such that its printed text means the same. Every path into the bound tree leads to
 * the corresponding node of the result. Aliases as written are kept unless they are missing, clash or hide another.
 */
export function unbind(tree: Node, schema: Schema): Node {
  return new Unbinder(tree, schema).node(tree, undefined);
}
