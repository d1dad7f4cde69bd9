import { expect, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { renderMarkdown } from "../../src/web/markdown.js";
import { isMessageKey, MESSAGES, translate } from "../../src/web/messages/catalogue.js";
import { VIEWS_DIR } from "../../src/web/package-root.js";

test("both languages of a message take the same values", () => {
  const values = (text: string) => [...new Set(text.match(/\{\w+\}/g))].sort().join();
  expect(Object.entries(MESSAGES).filter(([, { en, de }]) => values(en) !== values(de))).toEqual([]);
});

test("every message that a template names exists", () => {
  const keys = readdirSync(VIEWS_DIR, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".hbs"))
    .flatMap((file) =>
      [...readFileSync(join(VIEWS_DIR, file), "utf8").matchAll(/[{(]t "([^"]+)"/g)].map(([, key]) => key!),
    );
  expect(keys).not.toEqual([]);
  expect(keys.filter((key) => !isMessageKey(key))).toEqual([]);
});

test("numbers and plurals follow the language", () => {
  expect([1, 2.5].map((count) => translate("de", "common.points", { count }))).toEqual(["1 Punkt", "2,5 Punkte"]);
});

test("Markdown lets through no HTML, script address or image", () => {
  const html = renderMarkdown("**a** <script>b</script> [c](javascript:d) ![e](https://other.example/f.png)");
  expect(html).toContain("<strong>a</strong>");
  expect(html).not.toMatch(/<script|href="javascript|<img/);
});
