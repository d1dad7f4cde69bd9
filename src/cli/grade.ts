import { Command, InvalidArgumentError, Option } from "commander";
import { feedbackFor } from "../grading/feedback.js";
import { prepareQuestion } from "../grading/question.js";
import type { Grade, PreparedQuestion } from "../grading/types.js";
import { guessDialect } from "../sql/ddl/guess-dialect.js";
import { DIALECTS, type Dialect } from "../sql/dialect.js";
import { QuerymarkError } from "../sql/errors.js";
import { readTextFile } from "./read-file.js";
import { gradeTimed } from "./result-line.js";

interface Options {
  readonly schema: string;
  readonly reference: string;
  readonly dialect?: Dialect;
  readonly maxPoints?: number;
  readonly scale?: number;
  readonly json?: boolean;
}

function positiveNumber(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value) || value <= 0) throw new InvalidArgumentError("Give a number above 0, such as 2.5.");
  return value;
}

function report(grade: Grade): string {
  const { mistakes, equivalences } = feedbackFor(grade, "full");
  const rounded = (value: number): number => Math.round(value * 1000) / 1000;
  return [
    `${grade.points} of ${grade.maxPoints} points (distance ${rounded(grade.distance)}, difficulty ${rounded(grade.difficulty)}, scale ${rounded(grade.scale)})`,
    ...mistakes.map(({ text, cost }) => `  ${`-${rounded(cost)}`.padStart(5)}  ${text}`),
    ...equivalences.map(({ text }) => `   free  ${text}`),
  ].join("\n");
}

function readQuestion({ maxPoints, scale, ...options }: Options): PreparedQuestion {
  const schema = readTextFile(options.schema);
  const references = [readTextFile(options.reference)];
  const dialect = options.dialect ?? guessDialect(schema);
  try {
    return prepareQuestion({ dialect, schema, references, maxPoints, scale });
  } catch (error) {
    if (!(error instanceof QuerymarkError) || error.code === "ERR_SETTINGS_INVALID") throw error;
    const file = error.code === "ERR_SCHEMA_INVALID" ? options.schema : options.reference;
    throw new Error(`Cannot read ${file} as ${dialect}. ${error.message}`, { cause: error });
  }
}

export function gradeCommand(): Command {
  return new Command("grade")
    .description("mark one answer against a reference")
    .argument("<answer-file>", "file with the answer's SQL; - for standard input")
    .requiredOption("--schema <file>", "file with CREATE TABLE statements, a dump or the short form")
    .requiredOption("--reference <file>", "file with the reference query")
    .addOption(
      new Option("--dialect <dialect>", "the SQL dialect (default: guessed from the schema)").choices(DIALECTS),
    )
    .option("--max-points <number>", "points for a right answer (default: 1)", positiveNumber)
    .option(
      "--scale <number>",
      "points lost for each unit of distance (default: max points / difficulty)",
      positiveNumber,
    )
    .option("--json", "print the result as one line of JSON")
    .action((file: string, options: Options) => {
      if ([file, options.schema, options.reference].filter((path) => path === "-").length > 1) {
        throw new Error("Only one of the files can be standard input.");
      }
      const [line, grade] = gradeTimed(file, readQuestion(options), readTextFile(file));
      console.log(options.json ? JSON.stringify(line) : report(grade));
    });
}
