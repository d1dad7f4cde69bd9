import { afterAll, describe, expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import { RESTATEMENTS } from "../../src/edits/catalogue.js";
import { REWRITES } from "../../src/edits/equivalence/rewrites.js";
import { closeEngines, findDifference } from "../../src/sandbox/find-difference.js";
import { same } from "../../src/sql/compare.js";
import { rewritesOf } from "../support/random-edits.js";
import { grade, SHOP, targetOf, treeOf } from "../support/shop.js";

afterAll(closeEngines);

// A case is a title, a query, and what the rule makes of it. Under "fails" the rule must not fire, and the second
// query, if there is one, is what it would wrongly make.
function casesOf(id) {
  const text = readFileSync(new URL(`fixtures/${id}.sql`, import.meta.url), "utf8");
  return text
    .split(/^-- /m)
    .slice(1)
    .map((block) => {
      const [title, before, after] = block.trim().split("\n");
      return {
        title,
        before,
        after,
        holds: title.startsWith("holds"),
        dialect: /\((\w+)\):/.exec(title)?.[1] ?? "sqlite",
      };
    });
}

function applied(rule, sql, other, dialect) {
  const target = targetOf(other, { dialect });
  const once = (tree) => rewritesOf(tree, target, "answer").find((each) => each.rule === rule)?.tree;
  let tree = once(treeOf(sql, dialect));
  for (let next = tree; next; next = once(tree)) tree = next;
  return tree;
}

async function expectVerdict({ before, after, holds, dialect }) {
  const difference = await findDifference({
    dialect,
    schema: SHOP,
    reference: after,
    answer: before,
    budget: holds ? 150 : 2000,
  });
  expect(difference.outcome).toBe(holds ? "none" : "found");
  expect(grade(after, before, { dialect, ignoreColumnNames: true }).distance === 0).toBe(holds);
}

describe.each(REWRITES.map((rule) => [rule.id, rule]))("%s", (id, rule) => {
  const cases = casesOf(id);

  test("has a case where it holds and one where it fails", () => {
    expect(new Set(cases.map(({ holds }) => holds)).size).toBe(2);
  });

  test.each(cases)("$title", async (each) => {
    const { before, after, holds, dialect } = each;
    const result = applied(rule, before, after ?? "SELECT 1", dialect);
    if (!holds) expect(result).toBeUndefined();
    // A rule that sorts leaves one of the two orders alone.
    else if (result) expect(same(result, treeOf(after, dialect))).toBe(true);
    else expect(same(applied(rule, after, before, dialect), treeOf(before, dialect))).toBe(true);
    if (after) await expectVerdict(each);
  });
});

describe.each(RESTATEMENTS.map(({ id }) => id))("%s", (id) => {
  test.each(casesOf(id))("$title", async (each) => {
    await expectVerdict(each);
    expect(grade(each.before, each.after, { dialect: each.dialect, ignoreColumnNames: true }).distance === 0).toBe(
      each.holds,
    );
  });
});
