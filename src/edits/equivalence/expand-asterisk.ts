import { columnsOf } from "../../sql/bind/columns.js";
import { entries, HOLE, kid, make, part, withEntries, withNote, type Node } from "../../sql/node.js";
import { leafSources } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { hasStar } from "../facts/position.js";

export const expandAsterisk = equivalence({
  id: "expand-asterisk",
  stage: "structure",
  kinds: ["select"],
  unconditional: true,
  text: {
    en: "* stands for all columns, in their order.",
    de: "* steht für alle Spalten in ihrer Reihenfolge.",
  },
  apply({ node, scope, schema, parent }, { givenNames }) {
    if (!hasStar(node) || parent?.node.kind === "exists") return undefined;
    const cteOf = (id: number): Node => make("cte", "", [scope.withQuery(id) ?? HOLE]);
    let lastKey = Math.max(...entries(node, "outputs").map(({ ref }) => ref));
    const expand = (written: Node): Node[] | undefined => {
      const { kind, ref, note } = kid(written);
      if (kind !== "star") return [written];
      const sources = leafSources(part(node, "from")).filter((source) => ref === 0 || ref === source.ref);
      const lists = sources.map((source) => columnsOf(source, schema, cteOf));
      if (lists.length === 0 || !lists.every((list) => list !== undefined)) return undefined;
      return lists.flat().map(({ name, node: column }) => {
        const label = !parent && name !== undefined && givenNames.has(name.toLowerCase()) ? name.toLowerCase() : "";
        return make(
          "output",
          label,
          [withNote(column, { span: note.span })],
          { span: note.span, alias: name },
          ++lastKey,
        );
      });
    };
    const outputs = entries(node, "outputs").map(expand);
    return outputs.every((each) => each !== undefined) ? withEntries(node, "outputs", outputs.flat()) : undefined;
  },
});
