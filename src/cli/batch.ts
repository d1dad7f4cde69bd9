import { Command, Option } from "commander";
import { z } from "zod";
import { prepareQuestion } from "../grading/question.js";
import { PRESETS, type PreparedQuestion, type Preset } from "../grading/types.js";
import type { Sandbox } from "../sandbox/types.js";
import { DIALECTS } from "../sql/dialect.js";
import { QuerymarkError } from "../sql/errors.js";
import { readTextFile } from "./read-file.js";
import { gradeTimed } from "./result-line.js";

const MOST_PREPARED_QUESTIONS = 100;
const PROGRESS_EVERY_MS = 2000;

const CaseLine = z.object({
  id: z.unknown().optional(),
  dialect: z.enum(DIALECTS),
  schema: z.string(),
  reference: z.string(),
  answer: z.string(),
  maxPoints: z.number().positive().nullish(),
});
type CaseLine = z.infer<typeof CaseLine>;

interface Options {
  readonly preset: Preset;
  readonly ignoreColumnNames?: boolean;
  readonly exact?: boolean;
  readonly counterexamples?: boolean;
}

interface Failure {
  readonly id: unknown;
  readonly error: string;
}

function readCase(line: string, number: number): CaseLine | Failure {
  let data: unknown;
  try {
    data = JSON.parse(line);
  } catch {
    return { id: null, error: `Line ${number} is not JSON. Each case must be one JSON object on one line.` };
  }
  const parsed = CaseLine.safeParse(data);
  if (parsed.success) return parsed.data;
  const causes = parsed.error.issues.map(({ path, message }) => [...path, message].join(": "));
  return { id: (data as { id?: unknown } | null)?.id ?? null, error: `Line ${number}: ${causes.join("; ")}` };
}

function caseGrader({ preset, ignoreColumnNames, exact }: Options): (each: CaseLine) => object {
  const prepared = new Map<string, PreparedQuestion>();
  return ({ id = null, dialect, schema, reference, answer, maxPoints }) => {
    const key = JSON.stringify([dialect, schema, reference, maxPoints]);
    let question = prepared.get(key);
    try {
      question ??= prepareQuestion({
        dialect,
        schema,
        references: [reference],
        maxPoints: maxPoints ?? 1,
        preset,
        ignoreColumnNames,
      });
    } catch (error) {
      if (error instanceof QuerymarkError) return { id, error: error.message };
      throw error;
    }
    if (prepared.size >= MOST_PREPARED_QUESTIONS) prepared.clear();
    prepared.set(key, question);
    return gradeTimed(id, question, answer, { exact })[0];
  };
}

async function withCounterexample(result: object, each: CaseLine, sandbox: Sandbox | undefined): Promise<object> {
  if (!sandbox || "error" in result) return result;
  const { dialect, schema, reference, answer } = each;
  const found = await sandbox.findCounterexample({ dialect, schema, reference, answer });
  return { ...result, counterexample: found.outcome === "found" ? found.inserts : null };
}

const NOTES = `
A case's dialect is one of ${DIALECTS.join(", ")}; its schema, reference and answer are SQL, not file names.
A case that cannot be used prints {id, error}, and the batch goes on. It fails if none can be used.`;

export function batchCommand(): Command {
  return new Command("batch")
    .description("mark many answers, and print one line of JSON for each")
    .argument(
      "<cases-file>",
      "one JSON object a line: {id, dialect, schema, reference, answer, maxPoints?}; - for standard input",
    )
    .addOption(
      new Option("--preset <preset>", "strict charges for needless constructs").choices(PRESETS).default("standard"),
    )
    .option("--ignore-column-names", "do not charge for output names that differ from the reference's")
    .option("--counterexamples", "also search for rows on which answer and reference differ")
    .option("--exact", "also run the exact search, which is slow")
    .addHelpText("after", NOTES)
    .action(async (file: string, options: Options) => {
      const lines = readTextFile(file)
        .trimEnd()
        .split(/\r\n?|\n/);
      const gradeCase = caseGrader(options);
      const sandbox = options.counterexamples ? (await import("../sandbox/sandbox.js")).createSandbox() : undefined;
      const counts = { marked: 0, unusable: 0 };
      let reported = performance.now();
      for (const [index, line] of lines.entries()) {
        if (line.trim() === "") continue;
        const each = readCase(line, index + 1);
        const result = "error" in each ? each : await withCounterexample(gradeCase(each), each, sandbox);
        console.log(JSON.stringify(result));
        counts["error" in result ? "unusable" : "marked"]++;
        if (performance.now() - reported < PROGRESS_EVERY_MS) continue;
        reported = performance.now();
        console.error(`${index + 1} of ${lines.length} lines`);
      }
      await sandbox?.close();
      if (counts.marked === 0) throw new Error(`There is no usable case in ${file}.`);
      if (counts.unusable > 0) console.error(`${counts.marked} marked, ${counts.unusable} not usable`);
    });
}
