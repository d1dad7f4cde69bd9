import { expect, test } from "@jest/globals";
import { Recent } from "../../src/course/recent.js";

const kept = (recent: Recent<string>) => [..."abcd"].map((key) => recent.get(key) ?? "").join("");

test("what was used longest ago makes room, by weight", () => {
  const recent = new Recent<string>(4);
  for (const key of "abc") recent.keep(key, key);
  recent.get("a");
  recent.keep("d", "d", 2);
  expect(kept(recent)).toBe("acd");
});

test("a replaced value counts once, and one that is too heavy stays alone until the next", () => {
  const recent = new Recent<string>(2);
  for (const key of "abbb") recent.keep(key, key);
  expect(kept(recent)).toBe("ab");
  recent.keep("c", "c", 9);
  expect(kept(recent)).toBe("c");
  for (const key of "ad") recent.keep(key, key);
  expect(kept(recent)).toBe("ad");
});
