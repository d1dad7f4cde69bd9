// What authors wait for and what can take seconds. It runs in the grading workers, so that it holds up no request.
import { equivalenceGroups, hasUnorderedLimit } from "../grading/inspect.js";
import { typicalMistakes } from "../grading/typical-mistakes.js";
import type { QuestionSettings } from "../grading/types.js";
import { bind } from "../sql/bind/bind.js";
import { findFaults } from "../sql/bind/faults.js";
import { guessDialect } from "../sql/ddl/guess-dialect.js";
import { readDatabase, type Skipped } from "../sql/ddl/read-database.js";
import { readSchema } from "../sql/ddl/read-schema.js";
import type { Dialect } from "../sql/dialect.js";
import type { Span } from "../sql/node.js";
import { parseQuery } from "../sql/parse/parse-query.js";
import type { Wording } from "../sql/wording.js";
import type { DatabaseContent } from "./databases.js";
import { readCodeRunner } from "./files/coderunner.js";
import { readCsvRows } from "./files/csv-rows.js";
import { readQuestionFile, writeQuestionFile } from "./files/question-file.js";

function readDump(text: string, chosen: Dialect | undefined): DatabaseContent & { skipped: readonly Skipped[] } {
  const dialect = chosen ?? guessDialect(text);
  const { ddl, rows, skipped } = readDatabase(text, dialect);
  return { dialect, schema: ddl, rows, skipped };
}

/** In both languages, which a QuerymarkError is not, and also those that do not keep a query from being a reference. */
function faultsOf({ schema: ddl, dialect }: QuestionSettings, sql: string): { text: Wording; span?: Span }[] {
  const reading = parseQuery(sql, dialect);
  if (!reading.ok) return [{ text: reading.text, span: reading.span }];
  if (reading.repairs.length > 0) return reading.repairs.map(({ text, span }) => ({ text, span }));
  const schema = readSchema(ddl, dialect);
  return findFaults(bind(reading.tree, schema), schema).map(({ text, node }) => ({ text, span: node.note.span }));
}

export const CHORES = {
  equivalenceGroups,
  faultsOf,
  hasUnorderedLimit,
  readCodeRunner,
  readCsvRows,
  readDump,
  readQuestionFile,
  typicalMistakes,
  writeQuestionFile,
};
export type Chores = typeof CHORES;
