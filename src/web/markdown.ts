import MarkdownIt from "markdown-it";

// Without raw HTML, and without images, which would come from other hosts.
const markdown = new MarkdownIt({ html: false }).disable("image");

// A link must not replace the page that holds the student's draft.
markdown.renderer.rules.link_open = (tokens, index, options, _env, renderer) => {
  tokens[index]?.attrSet("target", "_blank");
  tokens[index]?.attrSet("rel", "noopener noreferrer");
  return renderer.renderToken(tokens, index, options);
};

markdown.core.ruler.push("fit-the-page", ({ tokens }) => {
  for (const token of tokens) {
    // The page has its own first two levels.
    if (token.type.startsWith("heading_")) token.tag = `h${Math.min(Number(token.tag.slice(1)) + 2, 6)}`;
    // The content security policy allows no style attribute.
    const alignment = /^text-align:(\w+)$/.exec(String(token.attrGet("style")))?.[1];
    if (alignment) token.attrs = [["class", `align-${alignment}`]];
  }
});

// A wide table scrolls by itself, by keyboard too.
markdown.renderer.rules.table_open = () => '<div class="scroll" tabindex="0"><table>';
markdown.renderer.rules.table_close = () => "</table></div>";

/** Safe HTML for an author's text. Put it in an element of the class `prose`. */
export function renderMarkdown(text: string): string {
  return markdown.render(text);
}
