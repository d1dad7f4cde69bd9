// Each line of a release's interfaces.txt is a promise: more may come, but none may go.
import { expect, test } from "@jest/globals";
import type { Command } from "commander";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { program } from "../../src/cli/program.js";
import { CATALOGUE } from "../../src/edits/catalogue.js";
import { readSettings, VARIABLES } from "../../src/web/settings.js";
import { startTool } from "../../src/web/tool.js";
import { numberGrader } from "../support/course.js";
import { routesOf } from "../support/routes.js";

/** What the built library exports, with each type's own properties or the words that it allows. */
function library() {
  const file = fileURLToPath(new URL("../../dist/index.d.ts", import.meta.url));
  const compiled = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, lib: ["lib.es5.d.ts"], types: [] });
  const checker = compiled.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(compiled.getSourceFile(file)!)!);
  return exported.flatMap((alias) => {
    const symbol = checker.getAliasedSymbol(alias);
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const members = type.isUnion()
      ? type.types.map((each) => ` ${checker.typeToString(each)}`)
      : type.getProperties().map(({ name, flags }) => `.${name}${flags & ts.SymbolFlags.Optional ? "?" : ""}`);
    return ["", ...members].map((member) => `${alias.name}${member}`);
  });
}

function commands(command: Command, before = ""): string[] {
  const name = before + command.name();
  const flags = command.options.flatMap(({ short, long, argChoices = [] }) =>
    [short, long, ...argChoices.map((choice) => `${long} ${choice}`)].filter(Boolean),
  );
  const required = command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long);
  const operands = command.registeredArguments.filter((each) => each.required).map(() => "ARGUMENT");
  return [
    [name, ...required, ...operands].join(" "),
    ...flags.map((flag) => `${name} [${flag}]`),
    ...command.commands.flatMap((each) => commands(each, `${name} `)),
  ];
}

const defaults = readSettings({ PUBLIC_URL: "https://querymark.example.edu" });

async function routes() {
  const tool = await startTool({ ...defaults, dataDir: undefined, logLevel: "silent" }, { grader: numberGrader() });
  await tool.close();
  return routesOf(tool.app.router);
}

const KINDS = {
  export: library,
  command: () => commands(program),
  setting: () => VARIABLES,
  route: routes,
  edit: () => [...CATALOGUE.values()].map(({ id, family }) => `${id} ${family}`),
};

test.each(Object.entries(KINDS))("every %s of 0.1.0 is still there", async (kind, current) => {
  const lines = readFileSync(new URL("0.1.0/interfaces.txt", import.meta.url), "utf8").split(/\r?\n/);
  const promised = lines.filter((line) => line.startsWith(`${kind} `)).map((line) => line.slice(kind.length + 1));
  const present = await current();
  expect(promised).not.toEqual([]);
  expect(promised.filter((line) => !present.includes(line))).toEqual([]);
});
