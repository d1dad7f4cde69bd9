import { expect, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { CACHES, erasePerson, exportPerson, OWNER_FIELDS } from "../../src/course/personal-data.js";
import { openStore } from "../../src/store/open.js";
import { collectionNamed } from "../../src/store/scan.js";

/** A collection belongs here only if its documents are no student's. Otherwise give them a `userId`. */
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
  "regrades",
  // Made before anyone is known, deleted by the launch, and otherwise gone after ten minutes.
  "logins",
];
const PERSONAL_FIELD =
  /^(userIds?|lmsUserIds?|studentIds?|participationIds?|attemptIds?|answers?|email|grades?|evidence)$/;

/** Every `defineCollection<T>()("name")` of the source: whether T has an owner, and what in it is out of reach. */
function declaredCollections() {
  const root = fileURLToPath(new URL("../../src", import.meta.url));
  const files = readdirSync(root, { recursive: true, encoding: "utf8" })
    .map((file) => join(root, file))
    .filter((file) => file.endsWith(".ts") && readFileSync(file, "utf8").includes("defineCollection<"));
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"], types: [] };
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const hasOwner = (type: ts.Type) =>
    OWNER_FIELDS.map((name) => type.getProperty(name)).some((it) => it && !(it.flags & ts.SymbolFlags.Optional));

  function personalFields(type: ts.Type, seen: Set<ts.Type>): string[] {
    if (seen.has(type)) return [];
    seen.add(type);
    if (type.isUnion()) return type.types.flatMap((each) => personalFields(each, seen));
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
    const [entry, value] = [type.getNumberIndexType(), type.getStringIndexType()];
    if (entry) return hasOwner(entry) ? [] : personalFields(entry, seen);
    if (value) return personalFields(value, seen);
    return type
      .getProperties()
      .flatMap((it) => (PERSONAL_FIELD.test(it.name) ? [it.name] : personalFields(checker.getTypeOfSymbol(it), seen)));
  }

  const found: { name: string; owned: boolean; unreached: string[] }[] = [];
  function visit(node: ts.Node) {
    const inner = ts.isCallExpression(node) ? node.expression : node;
    if (ts.isCallExpression(node) && ts.isCallExpression(inner) && inner.expression.getText() === "defineCollection") {
      const name = node.arguments[0]!;
      const type = checker.getTypeFromTypeNode(inner.typeArguments![0]!);
      const owned = hasOwner(type);
      const unreached = owned ? [] : personalFields(type, new Set());
      if (ts.isStringLiteral(name)) found.push({ name: name.text, owned, unreached });
    }
    ts.forEachChild(node, visit);
  }
  for (const file of files) visit(program.getSourceFile(file)!);
  return found;
}

test("export and erasure reach whatever a declared collection holds of a student's", () => {
  const declared = declaredCollections();
  const names = (collections: typeof declared) => collections.map(({ name }) => name).sort();
  expect(names(declared)).toEqual(expect.arrayContaining(["attempts", "members", "sessions"]));
  expect(names(declared.filter(({ owned }) => !owned))).toEqual([...IMPERSONAL, ...CACHES].sort());
  expect(names(declared.filter(({ unreached }) => unreached.length > 0))).toEqual(CACHES);
});

test("a person's entries leave a shared document, and caches of answers are emptied", async () => {
  const store = await openStore({});
  const [mine, yours] = [
    { userId: "me", after: 1 },
    { userId: "you", after: 2 },
  ];
  const [shared, cache] = [collectionNamed(store, "regrades"), collectionNamed(store, CACHES[0]!)];
  await shared.insert({ id: "a", reference: "hidden", preview: { effects: [mine, yours] } });
  await cache.insert({ id: "a" });
  expect(await exportPerson(store, "me")).toEqual({ regrades: [mine] });
  expect(await erasePerson(store, "me")).toEqual({ regrades: 1 });
  expect(await shared.get("a")).toEqual({ id: "a", reference: "hidden", preview: { effects: [yours] }, rev: 2 });
  expect(await cache.count({})).toBe(0);
  await store.close();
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
