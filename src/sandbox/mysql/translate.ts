import { isWindowCall } from "../../sql/functions.js";
import { entries, isQuery, kid, part, type Node } from "../../sql/node.js";
import { leadingBranch } from "../../sql/references.js";
import { columnNamed, tableNamed, type Schema, type Table } from "../../sql/schema.js";
import { contains } from "../../sql/walk.js";
import { quoted } from "../engines/session.js";
import { Stop } from "../failures.js";
import { isGrouped } from "../results/variants.js";
import { sortTerms, term } from "./aggregates.js";
import { columnAt, type Context, type Relation } from "./context.js";
import { translateExpression } from "./expressions.js";
import {
  asCondition,
  columnType,
  commonType,
  convert,
  keyOf,
  NULL,
  typed,
  untranslatable,
  type Alphabet,
  type Type,
  type Value,
} from "./values.js";

/** The columns of a derived table or WITH query, with the keys by which fields refer to them. */
interface Heading {
  readonly keys: readonly string[];
  readonly columns: readonly Type[];
}

/**
 * SQLite takes an ungrouped column from the row that has the last MIN or MAX of the query, which would make a common
 * mistake look right. With this as the last one, it takes the group's first row.
 */
const FIRST_ROW = "min(0) IS NOT 1";

function headingOf(query: Node, columns: readonly Type[]): Heading {
  const outputs = entries(leadingBranch(query), "outputs");
  return { keys: columns.map((_, index) => String(outputs[index]?.ref ?? index + 1)), columns };
}

function clause(keyword: string, body: string): string {
  return body && ` ${keyword} ${body}`;
}

/** Writes a bound MySQL tree, with its stars written out, as SQLite text. Sources are called s1, s2 and so on. */
class Translator {
  private readonly sources = new Map<number, Table | Heading>();
  private readonly ctes = new Map<number, Heading>();
  private names = 0;

  constructor(
    private readonly schema: Schema,
    private readonly alphabet: Alphabet,
  ) {}

  private context(output: (key: string) => Value | undefined = () => undefined): Context {
    const context: Context = {
      alphabet: this.alphabet,
      value: (node) => translateExpression(node, context),
      reference: (node) =>
        (node.kind === "outputName" ? output(node.label) : this.column(node)) ??
        untranslatable(node.note.alias ?? node.label),
      subquery: (node) => this.query(node),
      newName: () => `q${++this.names}`,
    };
    return context;
  }

  private column({ ref, label }: Node): Value | undefined {
    const source = this.sources.get(ref);
    if (!source) return undefined;
    if ("keys" in source) {
      const position = source.keys.indexOf(label);
      const type = source.columns[position];
      return type && typed(`s${ref}.${columnAt(position)}`, type);
    }
    const column = columnNamed(source, label);
    return column && typed(`s${ref}.${quoted(label)}`, columnType(column));
  }

  /** `onHeading` learns the types of the first branch, before a recursive one is translated. */
  query(node: Node, onHeading?: (columns: readonly Type[]) => void): Relation {
    if (node.kind !== "select" && node.kind !== "compound") return untranslatable("VALUES");
    const ctes = entries(node, "with").map((cte) => {
      const remember = (columns: readonly Type[]): void => void this.ctes.set(cte.ref, headingOf(kid(cte), columns));
      const { sql, columns } = this.query(kid(cte), cte.label === "recursive" ? remember : undefined);
      remember(columns);
      return `"with ${cte.ref}" AS (${sql})`;
    });
    const { sql, columns } = node.kind === "select" ? this.select(node) : this.compound(node, onHeading);
    return { sql: `${ctes.length > 0 ? `WITH ${ctes.join(", ")} ` : ""}${sql}`, columns };
  }

  private limits(query: Node): string {
    const [limit, offset] = ["limit", "offset"].map((kind) => {
      const entry = entries(query, "limits").find((each) => each.kind === kind);
      if (entry?.label) untranslatable("WITH TIES");
      return (
        entry &&
        (kid(entry).kind === "number"
          ? Math.min(Number(kid(entry).label), Number.MAX_SAFE_INTEGER)
          : untranslatable(kind.toUpperCase()))
      );
    });
    return limit === undefined && offset === undefined ? "" : ` LIMIT ${limit ?? -1} OFFSET ${offset ?? 0}`;
  }

  /** A select list. Its collations decide which rows DISTINCT and UNION take for equal. */
  private list(values: readonly Value[], merges: boolean): string {
    const plain = { accents: false, clashes: false, storedClashes: false };
    return values
      .map((value, position) => `${merges ? keyOf(value, plain, false) : value.sql} AS ${columnAt(position)}`)
      .join(", ");
  }

  private compound(node: Node, onHeading?: (columns: readonly Type[]) => void): Relation {
    const { label } = node;
    if (label !== "union all" && label.endsWith(" all")) untranslatable(label.toUpperCase());
    const branches = entries(node, "branches").map((branch, index) => {
      const relation = this.query(branch, index === 0 ? onHeading : undefined);
      if (index === 0) onHeading?.(relation.columns);
      return relation;
    });
    const first = branches[0]?.columns ?? [];
    if (onHeading) {
      // SQLite wants the recursive branches as they are.
      if (entries(node, "orderBy").length > 0) untranslatable("ORDER BY");
      return { sql: branches.map(({ sql }) => sql).join(` ${label} `) + this.limits(node), columns: first };
    }
    const columns = first.map((_, position) => commonType(branches.map((branch) => branch.columns[position] ?? NULL)));
    const merges = label !== "union all";
    if (merges && this.alphabet.storedClashes && columns.some(({ kind }) => kind === "text"))
      untranslatable(label.toUpperCase());
    const parts = branches.map((branch) => {
      const cells = branch.columns.map((type, position) => {
        const common = columns[position] ?? type;
        return typed(convert(typed(columnAt(position), type), common).sql, common);
      });
      return `SELECT ${this.list(cells, merges)} FROM (${branch.sql})`;
    });
    const { keys } = headingOf(node, columns);
    const context = this.context((key) => typed(columnAt(keys.indexOf(key)), columns[keys.indexOf(key)] ?? NULL));
    const order = clause("ORDER BY", sortTerms(entries(node, "orderBy"), context));
    return { sql: `SELECT * FROM (${parts.join(` ${label} `)})${order}${this.limits(node)}`, columns };
  }

  private relation(source: Node): string {
    const relation = kid(source);
    const alias = `AS s${source.ref}`;
    if (relation.kind === "from") return `(${this.from(relation)})`;
    if (isQuery(relation)) {
      if (source.note.lateral) untranslatable("LATERAL");
      const { sql, columns } = this.query(relation);
      this.sources.set(source.ref, headingOf(relation, columns));
      return `(${sql}) ${alias}`;
    }
    const known = relation.kind === "cteName" ? this.ctes.get(relation.ref) : tableNamed(this.schema, relation.label);
    if (!known && relation.label.toLowerCase() === "dual") return `(SELECT 1) ${alias}`;
    this.sources.set(source.ref, known ?? untranslatable(relation.label || "WITH"));
    return `${quoted(relation.kind === "cteName" ? `with ${relation.ref}` : relation.label)} ${alias}`;
  }

  private from(from: Node): string {
    return from.kids
      .map((source, index) => {
        if (source.label === "full") throw new Stop("engine-error", "MySQL has no FULL JOIN.");
        const relation = this.relation(source);
        return index === 0
          ? relation
          : ` ${source.label} JOIN ${relation}${clause("ON", this.conditions(entries(source, "on"), this.context()))}`;
      })
      .join("");
  }

  private conditions(nodes: readonly Node[], context: Context): string {
    return nodes.map((node) => asCondition(context.value(node))).join(" AND ");
  }

  private select(node: Node): Relation {
    const { alphabet } = this;
    const from = clause("FROM", this.from(part(node, "from")));
    const outputs = entries(node, "outputs");
    const values: Value[] = [];
    const context = this.context((key) => values[outputs.findIndex(({ ref }) => String(ref) === key)]);
    for (const output of outputs) values.push(context.value(kid(output)));

    const grouped = isGrouped(node, this.schema);
    const windowed = contains(part(node, "outputs"), isWindowCall);
    const having = entries(node, "having");
    if (!grouped && windowed && having.length > 0) untranslatable("HAVING");
    const where = this.conditions([...entries(node, "where"), ...(grouped ? [] : having)], context);
    let keys = entries(node, "groupBy").map((key) => context.value(kid(key)));
    let distinct = entries(node, "flags").length > 0;
    if (distinct && alphabet.storedClashes && values.some(({ kind }) => kind === "text")) {
      if (grouped || windowed) untranslatable("DISTINCT");
      [keys, distinct] = [values, false];
    }
    // SQLite looks for aggregates only in the select list, and not inside its subqueries.
    const forced = grouped && keys.length === 0;
    const sql =
      `SELECT ${distinct ? "DISTINCT " : ""}${this.list(values, distinct)}${forced ? ", count(*)" : ""}${from}` +
      clause("WHERE", where) +
      clause("GROUP BY", keys.map((key) => term(keyOf(key, alphabet, false))).join(", ")) +
      clause("HAVING", grouped ? [this.conditions(having, context), FIRST_ROW].filter(Boolean).join(" AND ") : "") +
      clause("ORDER BY", sortTerms(entries(node, "orderBy"), context)) +
      this.limits(node);
    const names = values.map((_, position) => columnAt(position));
    return { sql: forced ? `SELECT ${names.join(", ")} FROM (${sql})` : sql, columns: values };
  }

  /** A table's CHECK, whose columns have no source. */
  check(condition: Node, table: Table): string {
    const context: Context = {
      ...this.context(),
      value: (node) => translateExpression(node, context),
      reference: ({ label }) => {
        const column = columnNamed(table, label) ?? untranslatable(label);
        return typed(quoted(label), columnType(column));
      },
    };
    return asCondition(context.value(condition));
  }
}

/** @throws Stop if the query has a part that SQLite cannot be made to treat as MySQL does. */
export function translate(tree: Node, schema: Schema, alphabet: Alphabet): Relation {
  return new Translator(schema, alphabet).query(tree);
}

export function translateCheck(condition: Node, table: Table, schema: Schema, alphabet: Alphabet): string {
  return new Translator(schema, alphabet).check(condition, table);
}
