import {
  acceptCompletion,
  autocompletion,
  currentCompletions,
  ifNotIn,
  selectedCompletionIndex,
  setSelectedCompletion,
  type Completion,
  type CompletionSource,
} from "@codemirror/autocomplete";
import { MySQL, PostgreSQL, schemaCompletionSource, SQLite } from "@codemirror/lang-sql";
import { Prec, type Extension } from "@codemirror/state";
import { keymap, type Command } from "@codemirror/view";
import type { Dialect } from "../../../sql/dialect.js";

export interface SqlContext {
  readonly dialect: Dialect;
  /** The columns of each table, for completion, with quotes where a query needs them. */
  readonly tables?: Readonly<Record<string, readonly string[]>>;
}

const DIALECTS = { sqlite: SQLite, postgresql: PostgreSQL, mysql: MySQL };

// A dialect's own list has hundreds of words, few of which belong in a query.
const KEYWORDS: readonly Completion[] = `SELECT,DISTINCT,FROM,WHERE,GROUP BY,HAVING,ORDER BY,ASC,DESC,LIMIT,OFFSET,AS,
JOIN,INNER JOIN,LEFT JOIN,RIGHT JOIN,FULL JOIN,CROSS JOIN,NATURAL JOIN,ON,USING,AND,OR,NOT,IN,EXISTS,BETWEEN,LIKE,
IS NULL,IS NOT NULL,NULL,CASE,WHEN,THEN,ELSE,END,UNION,ALL,INTERSECT,EXCEPT,WITH,RECURSIVE,OVER,PARTITION BY,
COUNT,SUM,AVG,MIN,MAX,ROUND,ABS,COALESCE,NULLIF,CAST,LOWER,UPPER,LENGTH,TRIM,ROW_NUMBER,RANK,DENSE_RANK,LAG,LEAD`
  .split(/,\s*/)
  .map((label) => ({ label, boost: -1 }));

const WORD = /[\w\u00c0-\uffff]*$/;
const QUALIFIED_WORD = /\.[\w\u00c0-\uffff]*$/;
const unquoted = (name: string): string => name.replace(/^["`]|["`]$/g, "");
const named = (name: string): Completion => ({ label: unquoted(name), apply: name });

/** Tables, columns and keywords, with the columns of the tables that the query names first. */
function bareWords(tables: NonNullable<SqlContext["tables"]>): CompletionSource {
  return (context) => {
    const word = context.matchBefore(WORD);
    const from = word?.from ?? context.pos;
    if (!context.explicit && (from === context.pos || /^\d/.test(word?.text ?? ""))) return null;
    if (context.state.sliceDoc(Math.max(from - 1, 0), from) === ".") return null;
    const used = new Set(
      context.state.doc
        .toString()
        .toLowerCase()
        .split(/[^\p{L}\p{N}_]+/u),
    );
    const wantsTable = /\b(from|join)\s+$/i.test(context.state.sliceDoc(Math.max(from - 40, 0), from));
    const options = Object.entries(tables).flatMap(([table, columns]) => {
      const detail = unquoted(table);
      const boost = used.has(detail.toLowerCase()) ? 2 : 0;
      const own = wantsTable ? [] : columns.map((column) => ({ ...named(column), detail, boost }));
      return [{ ...named(table), boost: 1 }, ...own];
    });
    return { from, options: wantsTable ? options : [...options, ...KEYWORDS] };
  };
}

/** A word that is complete needs no suggestion, and the list would only lie over the buttons. */
function whileIncomplete(source: CompletionSource): CompletionSource {
  return async (context) => {
    const result = context.view?.hasFocus ? await source(context) : null;
    if (!result) return null;
    const typed = context.state.sliceDoc(result.from, context.pos).toLowerCase();
    const isComplete = !context.explicit && result.options.some(({ label }) => label.toLowerCase() === typed);
    return isComplete ? null : { from: result.from, options: result.options };
  };
}

const acceptFirst: Command = (view) => {
  if (currentCompletions(view.state).length === 0) return false;
  if (selectedCompletionIndex(view.state) === null) view.dispatch({ effects: setSelectedCompletion(0) });
  return acceptCompletion(view);
};

export function sqlLanguage({ dialect, tables = {} }: SqlContext): Extension {
  const schema = Object.fromEntries(
    Object.entries(tables).map(([table, columns]) => [unquoted(table), columns.map(named)]),
  );
  const ofSchema = schemaCompletionSource({ dialect: DIALECTS[dialect], schema });
  const afterDot: CompletionSource = (context) => (context.matchBefore(QUALIFIED_WORD) ? ofSchema(context) : null);
  const prose = ["String", "QuotedIdentifier", "LineComment", "BlockComment"];
  return [
    DIALECTS[dialect].language,
    // With nothing selected, Enter after a short alias starts a line and completes nothing.
    autocompletion({
      override: [afterDot, bareWords(tables)].map((source) => whileIncomplete(ifNotIn(prose, source))),
      selectOnOpen: false,
      filterStrict: true,
      icons: false,
      activateOnTypingDelay: 30,
      interactionDelay: 0,
    }),
    Prec.high(keymap.of([{ key: "Tab", run: acceptFirst }])),
  ];
}
