// Prints docs/edits.md from the catalogue. Run it with: npm run docs
import { format, resolveConfig } from "prettier";
import { CATALOGUE } from "../dist/edits/catalogue.js";
import { FAMILIES } from "../dist/edits/edit.js";

const ABOUT = {
  expression: "One node of an expression.",
  element:
    "An element of a clause. A new one's expression costs on top; a removed one takes its expression along, except for any subquery in it.",
  table: "An item of FROM. Its conditions, and a derived table's query, cost on top.",
  modifier: "What is set on a query, a column or a join.",
  order: "Parts that are all there but in the wrong place.",
  repair: "What keeps a text from being a query that runs.",
  equivalence: "Differences that provably change nothing.",
  needless:
    "Constructs that change nothing. Under the `strict` preset, removing them from an answer costs what the edits above cost.",
};

const sections = FAMILIES.map((family) => {
  const rows = [...CATALOGUE.values()]
    .filter((edit) => edit.family === family)
    .map(({ id, cost, text }) => `| \`${id}\` | ${cost} | ${text.en.replace(/[*<>]/g, "\\$&")} |`);
  return [`## ${family}`, "", ABOUT[family], "", "| Edit | Cost | Meaning |", "|---|---|---|", ...rows, ""].join("\n");
});

const page = `# The edits

Every edit by family, with its default cost. A question can [override costs](marks.md#settings-of-a-question) by these names. \`npm run docs\` makes this page from the catalogue.

${sections.join("\n")}`;

process.stdout.write(await format(page, { ...(await resolveConfig("docs/edits.md")), parser: "markdown" }));
