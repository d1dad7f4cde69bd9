import { Document, isNode, isSeq, parseDocument, visit } from "yaml";
import { z } from "zod";
import { CLAUSES, CONSTRUCTS, FAMILIES, PRESETS } from "../../grading/types.js";
import { DIALECTS } from "../../sql/dialect.js";
import type { Wording } from "../../sql/wording.js";
import type { DatabaseContent } from "../databases.js";
import type { QuestionContent } from "../questions.js";
import { lineAt, refuse } from "./file-error.js";

/** Rises when a file can hold what an older release would misread. Every earlier version stays readable. */
const FORMAT_VERSION = 1;

export interface FiledDatabase extends DatabaseContent {
  readonly name: string;
}
export interface FiledQuestion extends Omit<QuestionContent, "databaseId"> {
  /** A database's name. */
  readonly database: string;
}
/** Questions on their way in or out. Schemas and references have not been checked. */
export interface QuestionSet {
  readonly databases: readonly FiledDatabase[];
  readonly questions: readonly FiledQuestion[];
  /** What the reader left out, and why. */
  readonly skipped?: readonly { readonly title: string; readonly reason: Wording }[];
}

/** YAML takes the title 2030 for a number. */
const words = z.union([z.string(), z.number().transform(String)]);
const name = words.pipe(z.string().trim().min(1).max(200));
const block = words.transform((text) => text.trimEnd());
const amount = z.number().min(0);

const databaseSchema = z.strictObject({
  name,
  dialect: z.enum(DIALECTS),
  schema: z.string(),
  rows: z.record(z.string(), z.array(z.array(z.union([z.string(), z.number(), z.boolean(), z.null()])))).default({}),
});

const questionSchema = z.strictObject({
  title: name,
  database: name,
  points: z.number().positive().optional(),
  text: block,
  references: z.array(block).min(1),
  starter: block.optional(),
  scale: z.number().positive().optional(),
  preset: z.enum(PRESETS).optional(),
  ignoreColumnNames: z.boolean().optional(),
  ignoreColumnOrder: z.boolean().optional(),
  costs: z
    .strictObject({
      edits: z.record(z.string(), amount).optional(),
      families: z.partialRecord(z.enum(FAMILIES), amount).optional(),
      clauses: z.partialRecord(z.enum(CLAUSES), amount).optional(),
    })
    .optional(),
  constructs: z
    .array(
      z.strictObject({ construct: z.enum(CONSTRUCTS), rule: z.enum(["required", "forbidden"]), deduction: amount }),
    )
    .optional(),
  customEdits: z
    .array(
      z.strictObject({
        id: z.string(),
        cost: amount,
        text: z.strictObject({ en: z.string(), de: z.string() }),
        from: z.string(),
        to: z.string(),
      }),
    )
    .optional(),
});

const fileSchema = z.strictObject({
  querymark: z.literal(FORMAT_VERSION),
  databases: z.array(databaseSchema),
  questions: z.array(questionSchema),
});

/** The same set always gives the same text, with SQL as it was typed and a line for each row. */
export function writeQuestionFile({ databases, questions }: QuestionSet): string {
  const document = new Document(
    {
      querymark: FORMAT_VERSION,
      databases: databases.map(({ name, dialect, schema, rows }) => ({ name, dialect, schema, rows })),
      questions: questions.map(({ title, database, text, starterSql, grading }) => {
        const all: Record<string, unknown> = { ...grading, title, database, text };
        Object.assign(all, { points: grading.maxPoints, starter: starterSql });
        return Object.fromEntries(Object.keys(questionSchema.shape).map((key) => [key, all[key]]));
      }),
    },
    { aliasDuplicateObjects: false },
  );
  visit(document, {
    Seq(_, node, path) {
      if (isSeq(path.at(-1))) node.flow = true;
    },
    Scalar(_, node, path) {
      const parent = path.at(-1);
      // Written out, it would be read as an integer that a double cannot hold.
      if (Number.isInteger(node.value) && !Number.isSafeInteger(node.value)) node.format = "EXP";
      if (isSeq(parent) && parent.flow && typeof node.value === "string") node.type = "QUOTE_DOUBLE";
    },
  });
  return document.toString({
    lineWidth: 0,
    blockQuote: "literal",
    flowCollectionPadding: false,
    doubleQuotedAsJSON: true,
  });
}

function checkVersion(version: unknown): void {
  if (version === undefined) {
    refuse(
      `This is not a question file: it lacks the line "querymark: ${FORMAT_VERSION}".`,
      `Das ist keine Fragendatei: Die Zeile „querymark: ${FORMAT_VERSION}“ fehlt.`,
    );
  }
  if (typeof version === "number" && version > FORMAT_VERSION) {
    refuse(
      `The file has format version ${version}, and this Querymark reads up to ${FORMAT_VERSION}. Ask for an upgrade.`,
      `Die Datei hat Formatversion ${version}, dieses Querymark liest bis ${FORMAT_VERSION}. Bitte um ein Update.`,
    );
  }
}

/** @throws FileError */
export function readQuestionFile(text: string): QuestionSet {
  const document = parseDocument(text, { prettyErrors: false });
  const [fault] = document.errors;
  if (fault && /^\W*querymark\b/m.test(text)) {
    refuse(
      `This is not valid YAML: ${fault.message}.`,
      `Das ist kein gültiges YAML: ${fault.message}.`,
      lineAt(text, fault.pos[0]),
    );
  }
  checkVersion(fault ? undefined : document.get("querymark"));
  visit(document, {
    Alias(_, { range }) {
      refuse("YAML aliases are not supported.", "YAML-Aliase werden nicht unterstützt.", lineAt(text, range?.[0] ?? 0));
    },
    Scalar(_, node) {
      // "List the #1 hits" would silently lose its end.
      if (
        node.type === "PLAIN" &&
        typeof node.value === "string" &&
        /^\S/.test(node.comment ?? "") &&
        node.range &&
        /^ +#/.test(text.slice(node.range[1], node.range[2]))
      ) {
        refuse(
          'YAML takes " #" for the start of a comment. Put this text in quotes.',
          "YAML hält „ #“ für den Beginn eines Kommentars. Setz diesen Text in Anführungszeichen.",
          lineAt(text, node.range[0]),
        );
      }
      // As in a dump, an integer with more digits than a double holds stays text.
      const inexact =
        typeof node.value === "number" && /^-?\d+$/.test(node.source ?? "") && !Number.isSafeInteger(node.value);
      if (inexact) node.value = node.source;
    },
  });
  const lineOf = (path: readonly PropertyKey[]): number => {
    const node: unknown = document.getIn(path, true);
    if (isNode(node) && node.range) return lineAt(text, node.range[0]);
    return path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };

  const { data: file, error } = fileSchema.safeParse(document.toJS());
  if (!file) {
    const issue = error.issues.find(({ code }) => code === "unrecognized_keys") ?? error.issues[0];
    const path = [...(issue?.path ?? []), ...(issue?.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [])];
    const key = String(path.findLast((part) => typeof part === "string"));
    if (issue?.code === "unrecognized_keys")
      refuse(`"${key}" is not a known key.`, `„${key}“ ist kein bekannter Schlüssel.`, lineOf(path));
    if (!document.hasIn(path)) refuse(`"${key}" is missing.`, `„${key}“ fehlt.`, lineOf(path));
    return refuse(
      `"${key}" has a wrong value. ${issue?.message}.`,
      `„${key}“ hat einen falschen Wert. ${issue?.message}.`,
      lineOf(path),
    );
  }

  const names = file.databases.map((database) => database.name);
  names.forEach((each, at) => {
    if (names.indexOf(each) < at)
      refuse(`Two databases are called "${each}".`, `Zwei Datenbanken heißen „${each}“.`, lineOf(["databases", at]));
  });
  const questions = file.questions.map(({ title, database, text: wording, starter, points, ...grading }, at) => {
    if (!names.includes(database)) {
      refuse(
        `The file has no database "${database}".`,
        `Die Datei hat keine Datenbank „${database}“.`,
        lineOf(["questions", at, "database"]),
      );
    }
    return { title, database, text: wording, starterSql: starter, grading: { ...grading, maxPoints: points } };
  });
  return { databases: file.databases, questions };
}
