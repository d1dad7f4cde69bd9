import type { Dialect } from "../dialect.js";
import type { Node } from "../node.js";
import { CONSTANTS, PARTLY_RESERVED, RESERVED, RESERVED_FUNCTIONS } from "../parse/words.js";
import { walk } from "../walk.js";

const PLAIN = /^[\p{L}_][\p{L}\p{M}\p{N}_$]*$/u;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "'": "''", "\n": "\\n", "\r": "\\r", "\0": "\\0" };

/** Writes the names and strings of one tree in one dialect. */
export class Speller {
  private quotedNames: Set<string> | undefined;

  constructor(
    readonly dialect: Dialect,
    private readonly root: Node,
  ) {}

  /** `quote` is how the name was written. It stays quoted where that can matter, and is quoted where it must be. */
  name(name: string, quote?: string, afterDot = false): string {
    const { dialect } = this;
    const word = name.toLowerCase();
    const plain = PLAIN.test(name) && name !== "_";
    const exact = quote === '"' && (dialect === "sqlite" || (dialect === "postgresql" && word !== name));
    const keyword =
      (!afterDot || dialect === "sqlite") && (RESERVED[dialect].has(word) || PARTLY_RESERVED[dialect].has(word));
    if (plain && !exact && !keyword) return name;
    // SQLite would read a name in double quotes as a string if it did not resolve.
    const mark = dialect === "mysql" || (dialect === "sqlite" && (quote === "`" || quote === "[")) ? "`" : '"';
    const spelling = dialect === "postgresql" && plain && !exact ? word : name;
    return mark + spelling.replaceAll(mark, mark + mark) + mark;
  }

  /** A name whose note does not say how it was quoted. In PostgreSQL it follows the same name elsewhere in the tree. */
  echo(name: string): string {
    if (this.dialect !== "postgresql" || name === name.toLowerCase()) return this.name(name);
    if (!this.quotedNames) {
      const names = (this.quotedNames = new Set<string>());
      walk(this.root, ({ note, label }) => {
        if (note.quote === '"') names.add(note.alias ?? label);
      });
    }
    return this.name(name, this.quotedNames.has(name) ? '"' : undefined);
  }

  /** What stands before a name, with its dot. */
  qualifier({ note }: Node): string {
    if (note.qualifier === undefined) return "";
    if (!note.qualifier.includes(".")) return `${this.echo(note.qualifier)}.`;
    return note.qualifier.split(".").reduce((text, name) => `${text}${this.echo(name)}.`, "");
  }

  qualified(node: Node): string {
    return this.qualifier(node) + this.name(node.label, node.note.quote, node.note.qualifier !== undefined);
  }

  columnNames(names: readonly string[] | undefined): string {
    return names?.length ? ` (${names.map((name) => this.echo(name)).join(", ")})` : "";
  }

  /** A function's name, which is in lower case unless PostgreSQL's quotes made it otherwise. */
  functionName(label: string): string {
    const { dialect } = this;
    const callable =
      !RESERVED[dialect].has(label) ||
      RESERVED_FUNCTIONS[dialect].has(label) ||
      CONSTANTS[dialect].has(label) ||
      label === "interval";
    if (callable && /^[a-z_][a-z\d_.]*$/.test(label)) return label.toUpperCase();
    return label === "" ? "_" : this.name(label, '"');
  }

  string(value: string): string {
    const escaped = this.dialect === "mysql" || (this.dialect === "postgresql" && /[\n\r]/.test(value));
    if (!escaped) return `'${value.replaceAll("'", "''")}'`;
    const text = value.replace(/[\\'\n\r\0]/g, (char) => ESCAPES[char] ?? char);
    return this.dialect === "mysql" ? `'${text}'` : `E'${text}'`;
  }
}
