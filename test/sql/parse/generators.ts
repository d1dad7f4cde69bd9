import fc from "fast-check";
import type { Dialect } from "../../../src/sql/dialect.js";
import { tokenize } from "../../../src/sql/parse/tokens.js";
import { samples } from "./samples.js";

/** A sample with some tokens removed, added or replaced. */
export function damagedSample(dialect: Dialect, mostChanges: number, extra: string[] = []): fc.Arbitrary<string> {
  const queries = samples(dialect).map((text) => tokenize(text, dialect).map((token) => token.text));
  const piece = fc.constantFrom(...new Set(queries.flat()), ...extra);
  const change = fc.tuple(fc.nat(200), fc.nat(2), fc.array(piece, { maxLength: 1 }));
  return fc
    .tuple(fc.constantFrom(...queries), fc.array(change, { minLength: 1, maxLength: mostChanges }))
    .map(([tokens, changes]) =>
      changes.reduce((rest, [at, count, added]) => rest.toSpliced(at % rest.length, count, ...added), tokens).join(" "),
    );
}

const INFIX = {
  postgresql: "AND,OR,AND,OR,=,<>,<,>=,+,-,*,%,^,&,|,<<,||,LIKE,IS DISTINCT FROM,BETWEEN 1 AND",
  mysql: "AND,OR,XOR,&&,||,=,!=,<=>,<,+,-,*,DIV,MOD,^,&,|,<<,LIKE,BETWEEN 1 AND",
  sqlite: "AND,OR,=,==,<>,<,>=,+,-,*,%,&,|,<<,||,LIKE,NOT LIKE,IS,IS NOT,BETWEEN 1 AND,NOT BETWEEN 0 AND",
};

/** Operands and operators in a row, mostly without parentheses, so that only precedence gives them a meaning. */
export function operatorChain(dialect: Dialect): fc.Arbitrary<string> {
  const operand = fc
    .tuple(
      fc.constantFrom("", "", "", "", "NOT ", "- ", "~ "),
      fc.constantFrom("0", "1", "2", "3", "NULL", "NULL", "(1 + 2)", "(1 < 2)"),
      fc.constantFrom("", "", "", "", "", " IS NULL", " IS NOT TRUE", " IN (0, 1)"),
    )
    .map((parts) => parts.join(""));
  const link = fc.tuple(fc.constantFrom(...INFIX[dialect].split(",")), operand);
  return fc
    .tuple(operand, fc.array(link, { minLength: 1, maxLength: 3 }))
    .map((parts) => `SELECT ${parts.flat(2).join(" ")}`);
}
