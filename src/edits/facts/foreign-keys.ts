import { compare, isNull, not } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import type { Node } from "../../sql/node.js";
import { linksTables } from "../../sql/references.js";
import { columnOf, equalitiesIn, keysOf } from "./dependencies.js";
import { isNeverNull } from "./nullability.js";
import type { Scope, SourceFacts } from "./scope.js";
import { typeOf } from "./value-types.js";

interface Link {
  /** The conditions that state it. */
  readonly conditions: readonly Node[];
  /** Each referenced column with the column that refers to it. */
  readonly pairs: readonly { readonly key: Node; readonly reference: Node }[];
}

/** The conditions that equate each of some columns with its counterpart, if all are there. */
export function linkBetween(conditions: readonly Node[], pairs: Link["pairs"], scope: Scope): Link | undefined {
  const stating = pairs.map(({ key, reference }) => {
    const equality = compare("=", key, reference);
    return typeOf(key, scope) === typeOf(reference, scope)
      ? conditions.find((each) => same(each, equality))
      : undefined;
  });
  return stating.every((each) => each !== undefined) ? { conditions: stating, pairs } : undefined;
}

/** The other sources that some conditions compare a source with. */
export function partnersOf(source: Node, conditions: readonly Node[], scope: Scope): SourceFacts[] {
  const links = conditions.filter((each) => linksTables(each) && each.kids.some(({ ref }) => ref === source.ref));
  const ids = new Set(
    equalitiesIn(links, scope).flatMap(({ column, value }) =>
      column.ref === source.ref && value.kind === "column" ? [value.ref] : [],
    ),
  );
  return [...ids].flatMap((id) => (id === source.ref ? [] : (scope.find(id) ?? [])));
}

/** A declared foreign key along which some conditions join a source, so that a row finds exactly one partner in it. */
export function foreignKeyInto(source: Node, conditions: readonly Node[], scope: Scope): Link | undefined {
  const table = scope.sources.get(source.ref)?.table;
  const isReferenced = scope.schema.tables.some((each) => each.foreignKeys.some((key) => key.table === table?.name));
  if (!table || !isReferenced) return undefined;
  for (const child of partnersOf(source, conditions, scope)) {
    for (const { table: name, columns, references } of child.nullExtended ? [] : (child.table?.foreignKeys ?? [])) {
      if (name !== table.name || !keysOf(table).some((key) => key.every((column) => references.includes(column))))
        continue;
      const pairs = columns.map((column, position) => ({
        key: columnOf(source, references[position] ?? ""),
        reference: columnOf(child.source, column),
      }));
      const link = linkBetween(conditions, pairs, scope);
      if (link) return link;
    }
  }
  return undefined;
}

/** What is left of a link's conditions once both sides are one row: the referring columns must not be NULL. */
export function withoutLink(conditions: readonly Node[], link: Link, scope: Scope): Node[] {
  const nullable = link.pairs.filter(({ reference }) => !isNeverNull(reference, scope));
  return [
    ...conditions.filter((each) => !link.conditions.includes(each)),
    ...nullable.map(({ reference }) => not(isNull(reference))),
  ];
}
