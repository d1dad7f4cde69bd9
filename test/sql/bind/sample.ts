import { bind } from "../../../src/sql/bind/bind.js";
import { readSchema } from "../../../src/sql/ddl/read-schema.js";
import { parseQuery } from "../../../src/sql/parse/parse-query.js";

export const DDL = `
  CREATE TABLE team (id INTEGER PRIMARY KEY, name TEXT NOT NULL, city TEXT);
  CREATE TABLE player (id INTEGER PRIMARY KEY, name TEXT NOT NULL, age INTEGER, team_id INTEGER REFERENCES team (id));
  CREATE TABLE prize (amount INTEGER, team_id INTEGER);`;

export const ROWS = `
  INSERT INTO team VALUES (1, 'Owls', 'Ulm'), (2, 'Bats', NULL), (3, 'Elks', 'Ulm');
  INSERT INTO player VALUES (1, 'Zoe', 20, 2), (2, 'Ada', 31, 1), (3, 'Kim', NULL, 1), (4, 'Owls', 25, NULL);
  INSERT INTO prize VALUES (5, 1), (5, 1), (20, 9), (NULL, 3);`;

export const SCHEMAS = {
  postgresql: readSchema(DDL, "postgresql"),
  mysql: readSchema(DDL, "mysql"),
  sqlite: readSchema(DDL, "sqlite"),
};

export function parsed(sql, dialect = "sqlite") {
  const reading = parseQuery(sql, dialect);
  if (!reading.ok) throw new Error(`${reading.text.en} in ${sql}`);
  return reading.tree;
}

export function bound(sql, dialect = "sqlite") {
  return bind(parsed(sql, dialect), SCHEMAS[dialect]);
}

/** A bound tree as text that shows everything but its notes. Ids are numbered in the order of their appearance. */
export function outline(tree) {
  const ids = new Map();
  const show = (node) => {
    if (node.kind !== "output" && node.ref !== 0 && !ids.has(node.ref)) ids.set(node.ref, ids.size + 1);
    const id = node.kind === "output" || node.ref === 0 ? "" : `#${ids.get(node.ref)}`;
    const kids = node.kids.length > 0 ? `(${node.kids.map(show).join(" ")})` : "";
    return `${node.kind}${node.label && `:${node.label}`}${id}${kids}`;
  };
  return show(tree);
}
