import { Command } from "commander";
import { readFileSync } from "node:fs";
import { adminCommand } from "./admin.js";
import { backupCommand } from "./backup.js";
import { batchCommand } from "./batch.js";
import { demoCommand } from "./demo.js";
import { gradeCommand } from "./grade.js";
import { rekeyCommand } from "./rekey.js";
import { restoreCommand } from "./restore.js";
import { schemaCommand } from "./schema.js";
import { serveCommand } from "./serve.js";
import { studentCommand } from "./student.js";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as {
  version: string;
};

export const program = new Command("querymark")
  .description("mark SQL answers by their distance from the reference")
  .version(version, "-V, --version", "print the version");

// A command loads the server inside its action, so that the other commands start fast.
program.addCommand(demoCommand());
program.addCommand(serveCommand());
program.addCommand(adminCommand());
program.addCommand(backupCommand());
program.addCommand(restoreCommand());
program.addCommand(rekeyCommand());
program.addCommand(studentCommand());
program.addCommand(gradeCommand());
program.addCommand(batchCommand());
program.addCommand(schemaCommand());
