import { entries, kid, make, part, withEntries } from "../../sql/node.js";
import type { Move } from "../edit.js";
import { aggregatesOf } from "../facts/grouping.js";
import { emptied } from "../surgery.js";

export const sortInsteadOfGrouping: Move = {
  id: "sort-instead-of-grouping",
  family: "element",
  cost: 2,
  text: {
    en: "GROUP BY merges rows. It does not sort them.",
    de: "GROUP BY fasst Zeilen zusammen. Es sortiert sie nicht.",
  },
  explainsItself: true,
  suits: (from, to) =>
    entries(from, "groupBy").length > 0 && entries(to, "orderBy").length > entries(from, "orderBy").length,
  culprit: (select) => part(select, "groupBy"),
  alternatives({ node, parent, scope }) {
    const keys = entries(node, "groupBy");
    if (parent || keys.length === 0 || entries(node, "orderBy").length > 0 || aggregatesOf(scope).length > 0) return [];
    const sortKeys = keys.map((key) => make("sortKey", "asc", [kid(key)], key.note));
    return [withEntries(emptied(node, "groupBy"), "orderBy", sortKeys)];
  },
};
