import type { Database, SqlValue } from "sql.js";
import { findFaults } from "../../sql/bind/faults.js";
import { entries, kid, type Node } from "../../sql/node.js";
import { leadingBranch } from "../../sql/references.js";
import type { Schema, Table } from "../../sql/schema.js";
import { collect } from "../../sql/walk.js";
import { fold, isAscii, type Contents } from "../database.js";
import { quoted } from "../engines/session.js";
import { SqliteSession } from "../engines/sqlite.js";
import { Stop } from "../failures.js";
import { expandStars, type Query } from "../query.js";
import type { Cell, ResultTable, Row } from "../types.js";
import type { Relation } from "./context.js";
import { registerFunctions, roundTo } from "./runtime.js";
import { cellStore } from "./stored.js";
import { translate, translateCheck } from "./translate.js";
import { columnType, type Alphabet, type Type } from "./values.js";

const ANY_TEXT: Alphabet = { accents: true, clashes: true, storedClashes: false };

/** What is known of a query whatever the rows are. */
interface Prepared {
  readonly tree: Node;
  readonly columns: readonly string[];
  readonly literals: readonly string[];
  readonly translations: Map<string, Relation>;
}

function createTable(table: Table, schema: Schema): string {
  const columns = table.columns.map((column) => {
    const { kind, binary } = columnType(column);
    // INT, unlike INTEGER, never becomes the rowid.
    const type =
      kind === "integer"
        ? "INT"
        : kind === "decimal" || kind === "float"
          ? "REAL"
          : kind === "text" && !binary
            ? "TEXT COLLATE NOCASE"
            : "TEXT";
    return `${quoted(column.name)} ${type}${column.notNull ? " NOT NULL" : ""}`;
  });
  const keys = [table.primaryKey, ...table.uniqueKeys]
    .filter((key) => key.length > 0)
    .map((key) => `UNIQUE (${key.map(quoted).join()})`);
  const checks = table.checks.flatMap(({ sql, condition }) => {
    try {
      return `CONSTRAINT ${quoted(sql)} CHECK (${translateCheck(condition, table, schema, ANY_TEXT)})`;
    } catch (error) {
      // Queries can run without it. A search for counterexamples gives up when it meets this check.
      if (error instanceof Stop) return [];
      throw error;
    }
  });
  return `CREATE TABLE ${quoted(table.name)} (${[...columns, ...keys, ...checks].join(", ")})`;
}

/** The way NOCASE sees a text. */
function asciiLower(text: string): string {
  return text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

function shown(cell: Cell, { kind, scale, inexact }: Type): Cell {
  if (typeof cell !== "number" || !inexact) return cell;
  return kind === "decimal" ? roundTo(roundTo(cell, 10), scale ?? 0) : Number(cell.toPrecision(15));
}

/** MySQL's behaviour on SQLite: tables, rows and queries are all translated. */
export class MysqlSession extends SqliteSession {
  private readonly prepared = new WeakMap<Query, Prepared>();
  private readonly stores = new Map<Table, ((cell: Cell) => SqlValue)[]>();
  private texts = new Set<string>();
  /** For each folded text of the rows, one spelling. Made only when some text is not ASCII. */
  private spellings: { readonly byFold: Map<string, string>; readonly clash: boolean } | undefined;
  private storesAccents = false;

  constructor(database: Database, schema: Schema) {
    registerFunctions(database);
    super(database, schema, schema.tables.map((table) => createTable(table, schema)).join(";"));
    for (const table of schema.tables) this.stores.set(table, table.columns.map(cellStore));
  }

  override load(contents: Contents): void {
    this.texts = new Set();
    this.spellings = undefined;
    this.storesAccents = false;
    super.load(contents);
  }

  protected override stored(table: Table, row: Row): SqlValue[] {
    return (this.stores.get(table) ?? []).map((store, index) => {
      const value = store(row[index] ?? null);
      if (typeof value === "string") {
        this.texts.add(value);
        this.storesAccents ||= !isAscii(value);
      }
      return value;
    });
  }

  override query(query: Query, maxRows: number): ResultTable {
    const { tree, columns, literals, translations } = this.prepare(query);
    const alphabet = this.alphabet(literals);
    const key = Object.values(alphabet).join();
    const relation = translations.get(key) ?? translate(tree, this.schema, alphabet);
    translations.set(key, relation);
    const { rows, truncated } = this.executeTranslation(relation.sql, maxRows);
    const rounds = relation.columns.some(({ inexact }) => inexact);
    return {
      columns,
      truncated,
      rows: rounds ? rows.map((row) => relation.columns.map((type, index) => shown(row[index] ?? null, type))) : rows,
    };
  }

  private executeTranslation(sql: string, maxRows: number): ResultTable {
    try {
      return this.execute(sql, maxRows);
    } catch (error) {
      // Any other complaint is about our translation, not about the query.
      if (
        !(error instanceof Stop) ||
        error.code !== "engine-error" ||
        /^(?:Subquery returns|integer overflow)/.test(error.message)
      )
        throw error;
      throw new Stop("untranslatable", { en: "one of its parts", de: "einer ihrer Teile" });
    }
  }

  private prepare(query: Query): Prepared {
    let prepared = this.prepared.get(query);
    if (prepared) return prepared;
    const { text } = query;
    const [fault] = text === undefined ? [] : findFaults(query.tree, this.schema);
    if (fault) throw new Stop("engine-error", fault.text);
    const tree = expandStars(query.tree, this.schema);
    const columns = entries(leadingBranch(tree), "outputs").map((output) => {
      const { kind, label, note } = kid(output);
      const { span } = output.note;
      return (
        output.note.alias ??
        (kind === "string" ? label : (text?.slice((span ?? note.span)?.start, (span ?? note.span)?.end) ?? ""))
      );
    });
    const literals = collect(tree, ({ kind }) => kind === "string").map(({ label }) => label);
    prepared = { tree, columns, literals, translations: new Map() };
    this.prepared.set(query, prepared);
    return prepared;
  }

  private alphabet(literals: readonly string[]): Alphabet {
    if (!this.storesAccents && literals.every(isAscii)) return { accents: false, clashes: false, storedClashes: false };
    if (!this.spellings) {
      const spellings = new Set([...this.texts].map(asciiLower));
      const byFold = new Map([...spellings].map((spelling) => [fold(spelling), spelling]));
      this.spellings = { byFold, clash: byFold.size < spellings.size };
    }
    const { byFold, clash } = this.spellings;
    const own = new Map(literals.map((literal) => [fold(literal), asciiLower(literal)]));
    const clashes = (literal: string): boolean =>
      [byFold, own].some((known) => (known.get(fold(literal)) ?? asciiLower(literal)) !== asciiLower(literal));
    return { accents: true, clashes: clash || literals.some(clashes), storedClashes: clash };
  }
}
