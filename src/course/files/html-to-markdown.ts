import { DomUtils, parseDocument } from "htmlparser2";

type Node = ReturnType<typeof parseDocument>["children"][number];

const EMPHASIS: Readonly<Record<string, string>> = { b: "**", strong: "**", i: "*", em: "*" };

export const escapeMarkdown = (text: string): string => text.replace(/[\\`*_[\]<>|#~&]/g, "\\$&");

/** Longer than any run of backticks in the text. */
function fenceFor(text: string, least: number): string {
  return "`".repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)));
}

/** A marker must touch its words, so the spaces go outside. */
function marked(text: string, open: string, close = open): string {
  const core = text.trim();
  return core === "" ? text : text.replace(core, () => open + core + close);
}

function table(rows: readonly Node[]): string {
  const lines = rows.map((row) =>
    DomUtils.getElementsByTagName((name) => name === "td" || name === "th", row).map((cell) =>
      all(cell.children).replace(/\s+/g, " ").trim(),
    ),
  );
  lines.splice(1, 0, lines[0]?.map(() => "---") ?? []);
  return `\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n\n`;
}

function all(nodes: readonly Node[]): string {
  return nodes.reduce((text, node) => {
    const next = one(node);
    if (next.startsWith("\n\n")) return text.trimEnd() + next;
    return text + (text.endsWith("\n") ? next.trimStart() : next);
  }, "");
}

function one(node: Node): string {
  if (!("attribs" in node))
    return node.nodeType === 3 ? escapeMarkdown(DomUtils.textContent(node).replace(/\s+/g, " ")) : "";
  const { name, attribs, children } = node;
  if (name === "script" || name === "style") return "";
  if (name === "br") return "  \n";
  if (name === "img") return attribs.alt ? escapeMarkdown(`[${attribs.alt}]`) : "";
  if (name === "table") return table(DomUtils.getElementsByTagName("tr", children));
  if (name === "pre" || name === "code" || name === "tt") {
    const plain = (each: Node): string =>
      "attribs" in each ? (each.name === "br" ? "\n" : each.children.map(plain).join("")) : DomUtils.textContent(each);
    const code = plain(node).replaceAll("\u00a0", " ");
    const fence = fenceFor(code, name === "pre" ? 3 : 1);
    if (name !== "pre") return fence.length > 1 ? marked(code, `${fence} `, ` ${fence}`) : marked(code, fence);
    return `\n\n${fence}\n${code.replace(/^\n/, "").trimEnd()}\n${fence}\n\n`;
  }
  if (name === "ul" || name === "ol") {
    const items = DomUtils.getElementsByTagName("li", children, false).map((item, index) => {
      const bullet = name === "ul" ? "- " : `${index + 1}. `;
      return (
        bullet +
        all(item.children)
          .trim()
          .replace(/\n(?=.)/g, `\n${" ".repeat(bullet.length)}`)
      );
    });
    return `\n\n${items.join("\n")}\n\n`;
  }
  const inner = all(children);
  if (name === "a" && /^https?:/i.test(attribs.href ?? ""))
    return marked(inner, "[", `](<${attribs.href?.replace(/[<>\s]/g, encodeURIComponent)}>)`);
  if (/^h[1-6]$/.test(name)) return `\n\n${"#".repeat(Number(name[1]))} ${inner.trim()}\n\n`;
  if (["p", "div", "blockquote", "section"].includes(name)) return `\n\n${inner.trim()}\n\n`;
  return Object.hasOwn(EMPHASIS, name) ? marked(inner, EMPHASIS[name] ?? "") : inner;
}

/** For the HTML of Moodle's editor. Images become their description, and unknown elements their text. */
export function htmlToMarkdown(html: string): string {
  return all(parseDocument(html).children).trim();
}
