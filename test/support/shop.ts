import { bind } from "../../src/sql/bind/bind.js";
import { readSchema } from "../../src/sql/ddl/read-schema.js";
import { parseQuery } from "../../src/sql/parse/parse-query.js";
import { prepareQuestion, prepareReferences } from "../../src/grading/question.js";
import { withNamesThatMatter } from "../../src/grading/reference.js";

/** Has every case that a rule must tell apart: keys, a nullable UNIQUE, both kinds of foreign key, a CHECK, no key. */
export const SHOP = `
CREATE TABLE shelf (id INTEGER PRIMARY KEY, label VARCHAR(20) NOT NULL, floor INTEGER);
CREATE TABLE item (
  id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL, code INTEGER UNIQUE, price INTEGER,
  stock INTEGER NOT NULL CHECK (stock >= 0), weight REAL, shelf_id INTEGER REFERENCES shelf (id));
CREATE TABLE sale (
  item_id INTEGER NOT NULL REFERENCES item (id), till INTEGER NOT NULL, amount INTEGER, sold DATE NOT NULL,
  PRIMARY KEY (item_id, till));
CREATE TABLE remark (item_id INTEGER, stars INTEGER, body VARCHAR(20));`;

export function grade(reference, answer, settings = {}) {
  return prepareQuestion({ dialect: "sqlite", schema: SHOP, references: [reference], ...settings }).grade(answer);
}

export function targetOf(reference, settings = {}) {
  return prepareReferences({ dialect: "sqlite", schema: SHOP, references: [reference], ...settings })[0].target;
}

const schemas = new Map();

export function shopSchema(dialect = "sqlite") {
  if (!schemas.has(dialect)) schemas.set(dialect, readSchema(SHOP, dialect));
  return schemas.get(dialect);
}

export function treeOf(sql, dialect = "sqlite", names = new Set()) {
  const reading = parseQuery(sql, dialect);
  if (!reading.ok || reading.repairs.length > 0) throw new Error(`Not valid ${dialect}: ${sql}`);
  return withNamesThatMatter(bind(reading.tree, shopSchema(dialect)), names);
}
