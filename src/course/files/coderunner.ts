import { DomUtils, parseDocument } from "htmlparser2";
import type { Wording } from "../../sql/wording.js";
import { refuse } from "./file-error.js";
import { escapeMarkdown, htmlToMarkdown } from "./html-to-markdown.js";
import type { FiledQuestion } from "./question-file.js";

type Element = ReturnType<typeof DomUtils.getElementsByTagName>[number];

/** Its schema and rows exist only as a SQLite file. */
interface CodeRunnerQuestion extends FiledQuestion {
  readonly sqliteBase64: string;
  readonly hasImages: boolean;
}

interface CodeRunnerExport {
  readonly questions: readonly CodeRunnerQuestion[];
  readonly skipped: readonly { readonly title: string; readonly reason: Wording }[];
}

const SQLITE_SIGNATURE = Buffer.from("SQLite format 3").toString("base64");
const REASONS = {
  type: { en: "It is not a CodeRunner question.", de: "Das ist keine CodeRunner-Frage." },
  prototype: { en: "It is a prototype, not a question.", de: "Das ist ein Prototyp, keine Frage." },
  answer: { en: "It has no sample answer to use as the reference.", de: "Sie hat keine Musterantwort." },
  file: {
    en: "It has no SQLite database among its support files.",
    de: "Unter ihren Dateien ist keine SQLite-Datenbank.",
  },
} satisfies Record<string, Wording>;

const childrenOf = (parent: Element | undefined, name: string): Element[] =>
  DomUtils.getElementsByTagName(name, parent?.children ?? [], false);

function textAt(parent: Element, ...path: string[]): string {
  const found = path.reduce<Element | undefined>((element, name) => childrenOf(element, name)[0], parent);
  return found ? DomUtils.textContent(found).trim() : "";
}

function wordingOf(entry: Element): string {
  const text = textAt(entry, "questiontext", "text");
  const format = childrenOf(entry, "questiontext")[0]?.attribs.format;
  if (format === "markdown") return text;
  return format === "plain_text" ? escapeMarkdown(text) : htmlToMarkdown(text);
}

function questionOf(entry: Element, title: string): CodeRunnerQuestion | keyof typeof REASONS {
  if (entry.attribs.type !== "coderunner") return "type";
  if (Number(textAt(entry, "prototypetype")) !== 0) return "prototype";
  const file = childrenOf(childrenOf(entry, "testcases")[0], "file")
    .map((each) => ({ name: each.attribs.name ?? title, data: DomUtils.textContent(each).replace(/\s/g, "") }))
    .find(({ data }) => data.startsWith(SQLITE_SIGNATURE));
  const reference = textAt(entry, "answer");
  if (!file) return "file";
  if (!reference) return "answer";
  const points = Number(textAt(entry, "defaultgrade").replace(",", "."));
  return {
    title,
    database: file.name,
    text: wordingOf(entry),
    starterSql: textAt(entry, "answerpreload") || undefined,
    grading: { references: [reference], maxPoints: points > 0 && Number.isFinite(points) ? points : 1 },
    sqliteBase64: file.data,
    hasImages: /<img\b/i.test(textAt(entry, "questiontext", "text")),
  };
}

/**
 * Reads a Moodle XML export. The parser knows no DTD, so it expands no entity of the file's own.
 *
 * @throws FileError
 */
export function readCodeRunner(xml: string): CodeRunnerExport {
  const [quiz] = DomUtils.getElementsByTagName("quiz", parseDocument(xml, { xmlMode: true }).children, false);
  if (!quiz) refuse("This XML is not a Moodle export of questions.", "Dieses XML ist kein Fragenexport aus Moodle.");
  if (!/<\/quiz\s*>/.test(xml))
    refuse("The file is cut short. Export it again.", "Die Datei ist unvollständig. Exportiere sie neu.");
  const questions: CodeRunnerQuestion[] = [];
  const skipped: { title: string; reason: Wording }[] = [];
  for (const entry of childrenOf(quiz, "question").filter(({ attribs }) => attribs.type !== "category")) {
    const title = textAt(entry, "name", "text").slice(0, 200) || String(questions.length + skipped.length + 1);
    const question = questionOf(entry, title);
    if (typeof question === "string") skipped.push({ title, reason: REASONS[question] });
    else questions.push(question);
  }
  return { questions, skipped };
}
