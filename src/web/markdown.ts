import MarkdownIt from "markdown-it";

// Without raw HTML, and without images, which would come from other hosts.
const markdown = new MarkdownIt({ html: false }).disable("image");

// A link must not replace the page that holds the student's draft.
markdown.renderer.rules.link_open = (tokens, index, options, _env, renderer) => {
  tokens[index]?.attrSet("target", "_blank");
  tokens[index]?.attrSet("rel", "noopener noreferrer");
  return renderer.renderToken(tokens, index, options);
};

/** Safe HTML for an author's text. */
export function renderMarkdown(text: string): string {
  return markdown.render(text);
}
