import { isQuery, kid, type Node } from "../node.js";
import { LEVEL } from "../parse/precedence.js";
import { printList, printOperand } from "./expressions.js";
import type { Speller } from "./names.js";

const SQLITE_TRIMS: Record<string, string> = { leading: "LTRIM", trailing: "RTRIM" };

export function printCall(node: Node, speller: Speller): string {
  const list = kid(node);
  const args = list.kind === "arguments" ? list.kids : [list];
  const flags = kid(node, 1).kind === "flags" ? kid(node, 1).kids : node.kids.slice(1);
  const worded = flags.length === 0 ? printWorded(node.label, args, speller) : undefined;
  if (worded !== undefined) return worded;
  let distinct = "";
  let separator = "";
  let order = "";
  let within = "";
  let filter = "";
  let rest = "";
  for (const flag of flags) {
    const text = printOperand(flag, speller);
    if (flag.kind === "distinct") distinct = `${text} `;
    else if (flag.kind === "separator")
      separator = speller.dialect === "mysql" ? ` ${text}` : `, ${printOperand(kid(flag), speller)}`;
    else if (flag.kind === "sortedBy" && flag.label === "") order = ` ${text}`;
    else if (flag.kind === "sortedBy") within = ` ${text}`;
    else if (flag.kind === "filter") filter = ` ${text}`;
    else rest += ` ${text}`;
  }
  const inner = speller.dialect === "mysql" ? order + separator : separator + order;
  const values = printList(args, speller) || (distinct || inner ? "_" : "");
  return `${speller.functionName(node.label)}(${distinct}${values}${inner})${within}${filter}${rest}`;
}

/** The calls whose arguments are separated by words. */
function printWorded(name: string, args: readonly Node[], speller: Speller): string | undefined {
  const [first, second, third] = args;
  if (!first) return undefined;
  const text = (node: Node): string => printOperand(node, speller, LEVEL.other);
  if (name === "array" && args.length === 1 && isQuery(first)) return `ARRAY${text(first)}`;
  if (!second || args.length > 3) return undefined;
  if (name === "trim" && first.kind === "keyword" && !first.label.startsWith("@")) {
    if (speller.dialect !== "sqlite")
      return `TRIM(${text(first)} ${third ? `${text(second)} ` : ""}FROM ${text(third ?? second)})`;
    return `${SQLITE_TRIMS[first.label] ?? "TRIM"}(${printList(third ? [third, second] : [second], speller)})`;
  }
  if (third) return undefined;
  if (name === "extract" && (first.kind === "keyword" || first.kind === "hole"))
    return `EXTRACT(${text(first)} FROM ${text(second)})`;
  if (name === "convert" && second.kind === "keyword") return `CONVERT(${text(first)} USING ${second.label})`;
  if (name !== "position") return undefined;
  return speller.dialect === "sqlite"
    ? `INSTR(${printList([second, first], speller)})`
    : `POSITION(${text(first)} IN ${text(second)})`;
}
