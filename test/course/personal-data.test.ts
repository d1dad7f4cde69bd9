import { expect, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { erasePerson, exportPerson, OWNER_FIELDS } from "../../src/course/personal-data.js";
import { openStore } from "../../src/store/open.js";
import { collectionNamed } from "../../src/store/scan.js";

/** A collection belongs here only if it holds nothing of a student's. Otherwise give its documents a `userId`. */
const IMPERSONAL = [
  "activities",
  "activityDrafts",
  "adminSessions",
  "copyRequests",
  "invitations",
  "courses",
  "databases",
  "datasets",
  "links",
  "ltijs",
  "meta",
  "questions",
  "questionVersions",
  // Made before anyone is known, deleted by the launch, and otherwise gone after ten minutes.
  "logins",
];
const PERSONAL_FIELD = /^(userIds?|lmsUserIds?|studentIds?|participationIds?|attemptIds?|answers?|email)$/;

/** Every `defineCollection<T>()("name")` of the source, with the fields of T. */
function declaredCollections() {
  const root = fileURLToPath(new URL("../../src", import.meta.url));
  const files = readdirSync(root, { recursive: true, encoding: "utf8" })
    .map((file) => join(root, file))
    .filter((file) => file.endsWith(".ts") && readFileSync(file, "utf8").includes("defineCollection<"));
  const program = ts.createProgram(files, { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const found: { name: string; required: string[]; fields: string[] }[] = [];
  function visit(node: ts.Node) {
    const inner = ts.isCallExpression(node) ? node.expression : node;
    if (ts.isCallExpression(node) && ts.isCallExpression(inner) && inner.expression.getText() === "defineCollection") {
      const name = node.arguments[0]!;
      const fields = checker.getTypeFromTypeNode(inner.typeArguments![0]!).getProperties();
      const required = fields.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional)).map((field) => field.name);
      if (ts.isStringLiteral(name)) found.push({ name: name.text, required, fields: fields.map((it) => it.name) });
    }
    ts.forEachChild(node, visit);
  }
  for (const file of files) visit(program.getSourceFile(file)!);
  return found;
}

test("export and erasure reach every declared collection, unless it holds nothing of a student's", () => {
  const declared = declaredCollections();
  const unreached = declared.filter(({ required }) => !OWNER_FIELDS.some((field) => required.includes(field)));
  expect(declared.map(({ name }) => name)).toEqual(expect.arrayContaining(["attempts", "members", "sessions"]));
  expect(unreached.map(({ name }) => name).sort()).toEqual(IMPERSONAL.toSorted());
  expect(unreached.filter(({ fields }) => fields.some((field) => PERSONAL_FIELD.test(field)))).toEqual([]);
});

test("a document is reached through the one that it belongs to", async () => {
  const store = await openStore({});
  const add = (name: string, id: string, owner: object) => collectionNamed(store, name).insert({ id, ...owner });
  await add("a", "remark", { attemptId: "answer" });
  await add("b", "answer", { participationId: "visit" });
  await add("c", "visit", { userId: "me" });
  await add("c", "other visit", { userId: "you" });
  await add("c", "nobody's", {});
  expect(Object.keys(await exportPerson(store, "me"))).toEqual(["c", "b", "a"]);
  expect(await erasePerson(store, "me")).toEqual({ a: 1, b: 1, c: 1 });
  expect(await collectionNamed(store, "c").count({})).toBe(2);
  await store.close();
});
