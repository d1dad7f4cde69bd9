import { output } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { kid, withKids, withNote } from "../../sql/node.js";
import { outputsOf } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { columnOf } from "../facts/dependencies.js";
import { firstOf } from "../surgery.js";

export const separateColumns: Move = {
  id: "separate-columns",
  family: "repair",
  cost: 1,
  text: {
    en: "A comma is missing: without it, the second column is only a new name for the first.",
    de: "Hier fehlt ein Komma: Ohne es ist die zweite Spalte nur ein neuer Name für die erste.",
  },
  explainsItself: true,
  enablesProof: true,
  suits: (from, to) => outputsOf(from).length < outputsOf(to).length,
  alternatives({ node, parent, scope }) {
    if (node.kind !== "outputs" || parent?.parent) return [];
    return node.kids.flatMap((written, index) => {
      const alias = written.note.alias?.toLowerCase();
      const named = firstOf([...scope.sources.values()], ({ source, table }) => {
        const column = table?.columns.find(({ name }) => name.toLowerCase() === alias);
        return column && columnOf(source, column.name);
      });
      if (!named || contains(written, (each) => same(each, named))) return [];
      // ORDER BY and GROUP BY meant the second column by that name, so it keeps the key.
      const first = withNote(output(kid(written), Math.max(...node.kids.map(({ ref }) => ref)) + 1), {
        span: kid(written).note.span,
      });
      return [withKids(node, node.kids.toSpliced(index, 1, first, output(named, written.ref)))];
    });
  },
};
