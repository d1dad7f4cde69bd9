import type { Database } from "sql.js";
import type { Schema } from "../../sql/schema.js";
import { SqliteSession } from "../engines/sqlite.js";
import { Stop } from "../failures.js";

export class MysqlSession extends SqliteSession {
  constructor(database: Database, schema: Schema) {
    super(database, schema, "");
    throw new Stop("untranslatable", "SELECT");
  }
}
