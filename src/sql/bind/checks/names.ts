import { functionInfo } from "../../functions.js";
import { entries, kid, type Node } from "../../node.js";
import { leadingBranch } from "../../references.js";
import { tableNamed } from "../../schema.js";
import { nearest } from "../../text/similar.js";
import { contains } from "../../walk.js";
import type { Wording } from "../../wording.js";
import { sameName } from "../names.js";
import { outwards, type FaultContext, type Site } from "./context.js";
import { ADVICE, inQuotes } from "./wording.js";

function guessAmong(name: string, candidates: Iterable<string>): Wording | undefined {
  const guess = nearest(name, candidates);
  return guess === undefined ? undefined : ADVICE.guess(guess);
}

export function checkTable(context: FaultContext, table: Node, site: Site): void {
  if (tableNamed(context.schema, table.label)) return;
  const known = [...context.schema.tables.map(({ name }) => name), ...site.ctes.flatMap((cte) => cte.note.alias ?? [])];
  context.report("unknown-table", table, table.label);
  context.advise(guessAmong(table.label, known));
}

/** A bound column or `t.*` must have its source in reach. */
export function checkReference(context: FaultContext, node: Node, site: Site): void {
  const source = visibleAt(site).find(({ ref }) => ref === node.ref);
  const columns = source && node.kind !== "star" ? context.columnsOf(source) : undefined;
  const isOffered = columns?.some((column) => column.node.kind === node.kind && column.node.label === node.label);
  if (!source || isOffered === false) context.report("dangling-ref", node);
}

function visibleAt(site: Site): Node[] {
  return outwards(site).flatMap(({ sources }) => sources);
}

function columnNames(context: FaultContext, sources: readonly Node[]): string[] {
  return sources.flatMap((source) => context.columnsOf(source) ?? []).flatMap((column) => column.name ?? []);
}

function qualifierAdvice(context: FaultContext, name: Node, qualifier: string, site: Site): Wording | undefined {
  const visible = visibleAt(site);
  const hidden = visible.find((source) => sameName(kid(source).label, qualifier))?.note.alias;
  if (hidden !== undefined) return ADVICE.guess(hidden);
  const swapped = visible.filter((source) => sameName(context.nameOf(source), name.label));
  if (columnNames(context, swapped).some((column) => sameName(column, qualifier))) {
    return ADVICE.guess(`${name.label}.${qualifier}`);
  }
  if (context.schema.tables.some((table) => sameName(table.name, qualifier))) return ADVICE.notInFrom();
  return guessAmong(
    qualifier,
    visible.flatMap((source) => context.nameOf(source) ?? []),
  );
}

function isComparedWith(name: Node, parent: Node | undefined): boolean {
  if (parent?.kind === "members") return true;
  return (parent?.kind === "compare" || parent?.kind === "like") && kid(parent, 1) === name;
}

/** For a bare name that no column in reach has or resembles. */
function nameAdvice(context: FaultContext, name: Node, site: Site, parent: Node | undefined): Wording | undefined {
  if (visibleAt(site).length === 0 && site.query.kind === "select" && site.clause !== "LIMIT") return ADVICE.noFrom();
  const isUnused = (table: string): boolean => ![...context.sources.values()].some((each) => kid(each).label === table);
  const [owner, ...others] = context.schema.tables.filter(({ columns }) =>
    columns.some((column) => sameName(column.name, name.label)),
  );
  if (owner) return others.length === 0 && isUnused(owner.name) ? ADVICE.columnOf(owner.name) : undefined;
  const role = functionInfo(name.label.toLowerCase(), context.dialect)?.role;
  if (role === "aggregate") return ADVICE.call(name.label.toUpperCase());
  return isComparedWith(name, parent) ? ADVICE.text(inQuotes(name.label)) : undefined;
}

/** Says why a name did not resolve, and what was probably meant. */
export function explainName(context: FaultContext, name: Node, site: Site, parent: Node | undefined): void {
  const { qualifier } = name.note;
  const bare = qualifier === undefined;
  const sources = visibleAt(site).filter((source) => bare || sameName(context.nameOf(source), qualifier));
  if (!bare && sources.length === 0) {
    context.report("unknown-qualifier", name, qualifier);
    return context.advise(qualifierAdvice(context, name, qualifier, site));
  }
  const columns = columnNames(context, sources);
  const outputs = entries(leadingBranch(site.query), "outputs").filter(
    (output) => bare && sameName(output.note.alias, name.label),
  );
  const typed = bare ? name.label : `${qualifier}.${name.label}`;
  const isAmbiguous =
    columns.filter((column) => sameName(column, name.label)).length > 1 ||
    (site.clause === "ORDER BY" && outputs.length > 1);
  if (isAmbiguous || name.label === "*") return context.report("ambiguous-name", name, typed);

  context.report("unknown-name", name, typed);
  const isAlias = (output: Node): boolean =>
    !contains(output, (each) => each.kind === "name" && sameName(each.label, name.label));
  if (outputs.some(isAlias) && site.query.kind === "select") return context.advise(ADVICE.outputName(site.clause));
  const guess = guessAmong(
    name.label,
    columns.filter((column) => column !== name.label),
  );
  const isTableUnknown = sources.some((source) => context.columnsOf(source) === undefined);
  context.advise(guess ?? (bare && !isTableUnknown ? nameAdvice(context, name, site, parent) : undefined));
}
