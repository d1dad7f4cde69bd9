import type { Schema, Table } from "../../sql/schema.js";

const ROW = 21;
const HEAD = 27;
const GAP = 12;
const LANE = 11;
/** Of the diagram's monospaced type. */
const CHARACTER = 7.9;
/** Room for the key's sign before a name, and for the letters FK after it. */
const MARGINS = 58;
const LEAST_WIDTH = 190;
const COLOURS = 5;
const LONGEST_LABEL = 24;

interface Named {
  readonly name: string;
  /** Shortened, so that one long name does not shrink the whole diagram. */
  readonly label: string;
}

interface Box extends Named {
  /** The table's place in the schema. */
  readonly index: number;
  readonly y: number;
  readonly height: number;
  readonly columns: readonly (Named & { sql: string; y: number; primaryKey: boolean; foreignKey: boolean })[];
}

interface Diagram {
  readonly width: number;
  readonly height: number;
  readonly boxWidth: number;
  readonly boxes: readonly Box[];
  readonly links: readonly { readonly path: string; readonly arrow: string; readonly colour: number }[];
}

function named(name: string): Named {
  return { name, label: name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name };
}

/** Each table follows those that it refers to, which keeps the lines short. */
function parentsFirst(tables: readonly Table[]): Table[] {
  const [seen, ordered] = [new Set<Table>(), [] as Table[]];
  const visit = (table: Table | undefined): void => {
    if (!table || seen.has(table)) return;
    seen.add(table);
    for (const key of table.foreignKeys) visit(tables.find(({ name }) => name === key.table));
    ordered.push(table);
  };
  tables.forEach(visit);
  return ordered;
}

function boxesOf({ tables }: Schema, spell: (name: string) => string): Box[] {
  let y = 1;
  return parentsFirst(tables).map((table) => {
    const columns = table.columns.map(({ name }, row) => ({
      ...named(name),
      sql: spell(name),
      y: y + HEAD + ROW * (row + 0.5) + 2,
      primaryKey: table.primaryKey.includes(name),
      foreignKey: table.foreignKeys.some((key) => key.columns.includes(name)),
    }));
    const box = {
      ...named(table.name),
      index: tables.indexOf(table),
      y,
      height: HEAD + ROW * columns.length + 5,
      columns,
    };
    y += box.height + GAP;
    return box;
  });
}

/**
 * The tables stand in one column, which fits a side panel and a phone. Foreign keys run beside it, and those that
 * lead to the same column share a lane. `spell` gives a name as a query has to write it.
 */
export function diagramOf(schema: Schema, spell: (name: string) => string): Diagram {
  const boxes = boxesOf(schema, spell);
  const names = boxes.flatMap(({ label, columns }) => [label, ...columns.map((column) => column.label)]);
  const longest = names.reduce((most, name) => Math.max(most, name.length), 0);
  const boxWidth = Math.max(Math.ceil(longest * CHARACTER) + MARGINS, LEAST_WIDTH);
  const rowOf = (table: string, column: string | undefined): number | undefined =>
    boxes.find(({ name }) => name === table)?.columns.find(({ name }) => name === column)?.y;

  const sources = new Map<number, number[]>();
  for (const { name, foreignKeys } of schema.tables) {
    for (const key of foreignKeys) {
      const [from, to] = [rowOf(name, key.columns[0]), rowOf(key.table, key.references[0])];
      if (from !== undefined && to !== undefined) sources.set(to, [...(sources.get(to) ?? []), from]);
    }
  }
  const bundles = [...sources]
    .map(([to, from]) => ({ to, from, top: Math.min(to, ...from), bottom: Math.max(to, ...from), lane: 0 }))
    .sort((a, b) => a.bottom - a.top - (b.bottom - b.top));
  const edge = boxWidth + 1;
  const links = bundles.map((bundle, index) => {
    const beside = bundles.slice(0, index).filter(({ top, bottom }) => top <= bundle.bottom && bundle.top <= bottom);
    while (beside.some(({ lane }) => lane === bundle.lane)) bundle.lane++;
    const { to, from, lane } = bundle;
    const x = edge + LANE * (lane + 1.5);
    const turn = (y: number): number => Math.sign(to - y) * 5;
    const line = (y: number): string =>
      `M${edge} ${y}H${x - 5}q5 0 5 ${turn(y)}V${to - turn(y)}q0 ${turn(y)} -5 ${turn(y)}H${edge + 6}`;
    return { path: from.map(line).join(""), arrow: `M${edge} ${to}l8 -4.5v9z`, colour: index % COLOURS };
  });

  const lanes = bundles.reduce((most, { lane }) => Math.max(most, lane + 1), 0);
  const last = boxes.at(-1);
  return {
    width: edge + LANE * (lanes && lanes + 1) + 1,
    height: last ? last.y + last.height + 1 : 0,
    boxWidth,
    boxes,
    links,
  };
}
