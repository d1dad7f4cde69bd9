// Random queries on the shop schema. A family is one intention written in several ways, which are equivalent for
// some columns and not for others: just the pairs on which an unsound rule would show.

const NUMBERS = {
  shelf: ["id", "floor"],
  item: ["id", "code", "price", "stock", "shelf_id"],
  sale: ["item_id", "till", "amount"],
  remark: ["item_id", "stars"],
};
const TEXTS = { shelf: "label", item: "name", remark: "body" };
const LINKS = [
  ["shelf", "id", "item", "shelf_id"],
  ["item", "shelf_id", "shelf", "id"],
  ["item", "id", "sale", "item_id"],
  ["sale", "item_id", "item", "id"],
  ["item", "id", "remark", "item_id"],
  ["remark", "item_id", "item", "id"],
  ["item", "code", "sale", "till"],
  ["item", "id", "item", "id"],
  ["item", "code", "item", "code"],
  ["remark", "stars", "remark", "stars"],
];
const COMPARISONS = ["=", "<>", "<", "<=", ">", ">="];

const column = (random, table, alias) => `${alias}.${random.pick(NUMBERS[table])}`;

function atom(random, table, alias) {
  const [x, y, n, op] = [
    column(random, table, alias),
    column(random, table, alias),
    random.below(3),
    random.pick(COMPARISONS),
  ];
  return random.pick([
    `${x} ${op} ${n}`,
    `${x} ${op} ${n}`,
    `${n} ${op} ${x}`,
    `${x} ${op} ${y}`,
    `${x} IS NULL`,
    `${x} IS NOT NULL`,
    `${x} BETWEEN ${n} AND 3`,
    `${x} IN (${n}, 4)`,
    `COALESCE(${x}, 0) ${op} ${n}`,
    `${x} + 1 ${op} ${y}`,
    TEXTS[table]
      ? `${alias}.${TEXTS[table]} ${random.pick(["=", "<>", "LIKE"])} '${random.pick(["a", "b"])}'`
      : `${alias}.sold ${op} '2024-02-2${n}'`,
  ]);
}

function condition(random, table, alias, depth = 1) {
  const part = () => condition(random, table, alias, depth - 1);
  if (depth === 0 || random.chance(0.55)) return atom(random, table, alias);
  return random.pick([() => `(${part()} AND ${part()})`, () => `(${part()} OR ${part()})`, () => `NOT (${part()})`])();
}

function setting(random) {
  const [outer, key, inner, reference] = random.pick(LINKS);
  const outputs = [
    ...new Set([random.chance(0.6) ? `o.${key}` : column(random, outer, "o"), column(random, outer, "o")]),
  ];
  return {
    from: `${outer} o`,
    inner: `${inner} i`,
    key: `o.${key}`,
    reference: `i.${reference}`,
    link: `i.${reference} = o.${key}`,
    outputs: outputs.slice(0, 1 + random.below(2)).join(", "),
    outerFilter: condition(random, outer, "o"),
    filter: condition(random, inner, "i"),
    value: column(random, inner, "i"),
    distinct: random.chance(0.4) ? "DISTINCT " : "",
  };
}

function withPartner(random) {
  const { from, inner, key, reference, link, outputs, filter, value, distinct } = setting(random);
  const select = `SELECT ${distinct}${outputs} FROM ${from}`;
  return [
    `${select} WHERE ${key} IN (SELECT ${reference} FROM ${inner} WHERE ${filter})`,
    `${select} WHERE EXISTS (SELECT * FROM ${inner} WHERE ${link} AND ${filter})`,
    `${select} WHERE (SELECT COUNT(${random.pick(["*", value])}) FROM ${inner} WHERE ${link} AND ${filter}) > 0`,
    `${select} JOIN ${inner} ON ${link} WHERE ${filter}`,
    `${select} LEFT JOIN ${inner} ON ${link} WHERE ${filter}`,
    `${select} LEFT JOIN ${inner} ON ${link} AND ${filter}`,
    `SELECT ${distinct}${outputs} FROM ${inner} RIGHT JOIN ${from} ON ${link} AND ${filter} WHERE ${value} IS NOT NULL`,
    `SELECT ${outputs} FROM ${from}, ${inner} WHERE ${link} AND ${filter} GROUP BY ${key}, ${outputs}`,
    `${select} JOIN (SELECT DISTINCT ${reference} AS r FROM ${inner} WHERE ${filter}) d ON d.r = ${key}`,
    `WITH w AS (SELECT ${reference} AS r, ${value} AS v FROM ${inner} WHERE ${filter}) ${select} JOIN w ON w.r = ${key}`,
    `SELECT ${outputs} FROM ${from} JOIN ${inner} ON ${link} GROUP BY ${key}, ${outputs} HAVING SUM(CASE WHEN ${filter} THEN 1 ELSE 0 END) > 0`,
    `SELECT ${key} FROM ${from} INTERSECT SELECT ${reference} FROM ${inner} WHERE ${filter}`,
    select,
  ];
}

function withoutPartner(random) {
  const { from, inner, key, reference, link, outputs, filter, value, distinct } = setting(random);
  const select = `SELECT ${distinct}${outputs} FROM ${from}`;
  return [
    `${select} WHERE ${key} NOT IN (SELECT ${reference} FROM ${inner} WHERE ${filter})`,
    `${select} WHERE NOT EXISTS (SELECT 1 FROM ${inner} WHERE ${link} AND ${filter})`,
    `${select} WHERE 0 = (SELECT COUNT(${random.pick(["*", value])}) FROM ${inner} WHERE ${link} AND ${filter})`,
    `${select} WHERE (SELECT MAX(${value}) FROM ${inner} WHERE ${link} AND ${filter}) IS NULL`,
    `${select} LEFT JOIN ${inner} ON ${link} AND ${filter} WHERE ${random.pick([reference, value])} IS NULL`,
    `${select} LEFT JOIN (SELECT ${reference} AS r, ${random.pick(["1", value])} AS v FROM ${inner} WHERE ${filter}) d ON d.r = ${key} WHERE d.v IS NULL`,
    `SELECT ${outputs} FROM ${from} LEFT JOIN ${inner} ON ${link} AND ${filter} GROUP BY ${key}, ${outputs} HAVING COUNT(${reference}) = 0`,
    `SELECT ${key} FROM ${from} EXCEPT SELECT ${reference} FROM ${inner} WHERE ${filter}`,
    `SELECT ${outputs} FROM ${from} EXCEPT SELECT ${outputs} FROM ${from} JOIN ${inner} ON ${link} WHERE ${filter}`,
  ];
}

function aggregatePerRow(random) {
  const { from, inner, key, reference, link, outputs, filter, value } = setting(random);
  const name = random.pick(["COUNT", "COUNT", "SUM", "MAX"]);
  const call = () =>
    name === "COUNT" ? `COUNT(${random.pick(["*", value, reference, `DISTINCT ${value}`])})` : `${name}(${value})`;
  const grouped = `(SELECT ${reference} AS r, ${call()} AS v FROM ${inner} WHERE ${filter} GROUP BY ${reference}) d ON d.r = ${key}`;
  const keys = `GROUP BY ${key}, ${outputs}`;
  return [
    `SELECT ${outputs}, (SELECT ${call()} FROM ${inner} WHERE ${link} AND ${filter}) FROM ${from}`,
    `SELECT ${outputs}, ${call()} FROM ${from} LEFT JOIN ${inner} ON ${link} AND ${filter} ${keys}`,
    `SELECT ${outputs}, ${call()} FROM ${from} JOIN ${inner} ON ${link} WHERE ${filter} ${keys}`,
    `SELECT ${outputs}, ${name}(CASE WHEN ${filter} THEN ${value} END) FROM ${from} LEFT JOIN ${inner} ON ${link} ${keys}`,
    `SELECT ${outputs}, SUM(CASE WHEN ${link} AND ${filter} THEN 1 ELSE 0 END) FROM ${from} LEFT JOIN ${inner} ON ${link} ${keys}`,
    `SELECT ${outputs}, ${call()} FROM ${from} JOIN ${inner} ON ${link} WHERE ${filter} ${keys} UNION${random.pick(["", " ALL"])} SELECT ${outputs}, ${random.pick(["0", "NULL"])} FROM ${from} WHERE NOT EXISTS (SELECT 1 FROM ${inner} WHERE ${link} AND ${filter})`,
    `SELECT ${outputs}, d.v FROM ${from} LEFT JOIN ${grouped}`,
    `SELECT ${outputs}, COALESCE(d.v, 0) FROM ${from} LEFT JOIN ${grouped}`,
    `SELECT ${outputs}, d.v FROM ${from} JOIN ${grouped}`,
  ];
}

function extreme(random) {
  const table = random.pick(Object.keys(NUMBERS));
  const [group, value, shown] = [0, 1, 2].map(() => random.pick(NUMBERS[table]));
  const select = `SELECT ${random.chance(0.3) ? "DISTINCT " : ""}o.${shown} FROM ${table} o`;
  const peers = `FROM ${table} i WHERE i.${group} = o.${group}`;
  const ranked = (window) =>
    `SELECT s FROM (SELECT o.${shown} AS s, o.${value} AS v, ${window} AS w FROM ${table} o) d WHERE`;
  return [
    `${select} WHERE o.${value} = (SELECT MAX(i.${value}) ${peers})`,
    `${select} WHERE o.${value} >= (SELECT MAX(i.${value}) ${peers})`,
    `${select} WHERE NOT EXISTS (SELECT 1 ${peers} AND i.${value} > o.${value})`,
    `${select} LEFT JOIN ${table} i ON i.${group} = o.${group} AND i.${value} > o.${value} WHERE i.${value} IS NULL`,
    `${select} WHERE (o.${group}, o.${value}) IN (SELECT i.${group}, MAX(i.${value}) FROM ${table} i GROUP BY i.${group})`,
    `${select} JOIN (SELECT i.${group} AS g, MAX(i.${value}) AS m FROM ${table} i GROUP BY i.${group}) d ON d.g = o.${group} AND d.m = o.${value}`,
    `${ranked(`RANK() OVER (PARTITION BY o.${group} ORDER BY o.${value} DESC)`)} w = 1`,
    `${ranked(`MAX(o.${value}) OVER (PARTITION BY o.${group})`)} w = v`,
  ];
}

function eitherOr(random) {
  const table = random.pick(Object.keys(NUMBERS));
  const [p, q] = [condition(random, table, "o"), condition(random, table, "o")];
  const shown = column(random, table, "o");
  const select = `SELECT ${random.chance(0.4) ? "DISTINCT " : ""}${shown} FROM ${table} o WHERE`;
  return [
    `${select} ${p} OR ${q}`,
    `${select} NOT (NOT (${q}) AND NOT (${p}))`,
    `${select} ${p} OR (NOT (${p}) AND ${q})`,
    `${select} CASE WHEN ${p} THEN 1 WHEN ${q} THEN 1 ELSE 0 END = 1`,
    `${select} ${p} UNION ${select} ${q}`,
    `${select} ${q} UNION ALL ${select} ${p}`,
    `${select} ${p} AND ${q}`,
    `${select} ${p} INTERSECT ${select} ${q}`,
    `${select} ${p}`,
    `${select} ${p} OR NOT (${p})`,
    `${select} 1 = 1`,
  ];
}

function filteredGroups(random) {
  const table = random.pick(Object.keys(NUMBERS));
  const [key, value] = [column(random, table, "o"), column(random, table, "o")];
  const count = () => `COUNT(${random.pick(["*", "1", value, `DISTINCT ${value}`])})`;
  const bound = () => random.pick(["> 1", ">= 2", "> 0", "<> 1"]);
  const onKey = random.pick([`${key} > 0`, `${key} IS NOT NULL`]);
  const tail = random.pick(["", " ORDER BY 1", " ORDER BY 1 DESC LIMIT 2"]);
  return [
    `SELECT ${key} FROM ${table} o WHERE ${onKey} GROUP BY ${key} HAVING ${count()} ${bound()}${tail}`,
    `SELECT ${key} FROM ${table} o GROUP BY 1 HAVING ${count()} ${bound()} AND ${onKey}${tail}`,
    `SELECT k FROM (SELECT ${key} AS k, ${count()} AS n FROM ${table} o WHERE ${onKey} GROUP BY ${key}) d WHERE n ${bound()}${tail}`,
    `SELECT k FROM (SELECT DISTINCT ${key} AS k, ${value} AS v FROM ${table} o WHERE ${onKey}) d GROUP BY k HAVING COUNT(*) ${bound()}${tail}`,
    `SELECT DISTINCT ${key} FROM ${table} o WHERE ${onKey}${tail}`,
    `SELECT DISTINCT ${key} FROM ${table} o, ${table} p WHERE ${onKey} AND ${key} = p${key.slice(1)} AND ${value} <> p${value.slice(1)}${tail}`,
    `SELECT ${key} FROM ${table} o WHERE ${onKey} GROUP BY ${key} HAVING MIN(${value}) < MAX(${value})${tail}`,
    `SELECT k FROM (SELECT ${key} AS k FROM ${table} o GROUP BY ${key}${tail}) d WHERE k > 0${tail}`,
  ];
}

function testedTotals(random) {
  const { from, inner, key, reference, link, outputs, outerFilter, filter, value } = setting(random);
  const operand = () => random.pick([value, value, reference, `${value} + 1`, `COALESCE(${value}, 1)`]);
  const total = () =>
    random.pick([
      "COUNT(*)",
      `COUNT(DISTINCT ${value})`,
      `${random.pick(["COUNT", "SUM", "MIN", "AVG"])}(${operand()})`,
    ]);
  const [shown, tested] = [total(), total()];
  const test = `${random.pick(COMPARISONS)} ${random.pick(["0", "1", "2", key])}`;
  const partners = `FROM ${inner} WHERE ${link} AND ${filter}`;
  const keys = random.pick([reference, reference, `${reference}, ${value}`]);
  const grouped = `(SELECT ${reference} AS r, ${shown} AS v, ${tested} AS t FROM ${inner} WHERE ${filter} GROUP BY ${keys}) d ON d.r = ${key}`;
  const join = () => random.pick(["JOIN", "LEFT JOIN"]);
  return [
    `SELECT ${outputs}, (SELECT ${shown} ${partners}) FROM ${from} WHERE ${outerFilter} AND (SELECT ${tested} ${partners}) ${test}`,
    `SELECT ${outputs}, ${shown} FROM ${from} ${join()} ${inner} ON ${link} AND ${filter} WHERE ${outerFilter} GROUP BY ${key}, ${outputs} HAVING ${tested} ${test}`,
    `SELECT ${outputs}, d.v FROM ${from} ${join()} ${grouped} WHERE ${outerFilter} AND d.t ${test}`,
    `SELECT ${outputs}, COALESCE(d.v, 0) FROM ${from} LEFT JOIN ${grouped} WHERE ${outerFilter} AND COALESCE(d.t, 0) ${test}`,
    `SELECT ${outputs}, d.r FROM ${from} LEFT JOIN ${grouped} WHERE ${outerFilter} AND (d.t IS NULL OR d.t ${test})`,
  ];
}

function forAll(random) {
  const { from, inner, key, reference, link, outputs, filter, value } = setting(random);
  const table = random.pick(Object.keys(NUMBERS));
  const wanted = column(random, table, "a");
  const required = `FROM ${table} a WHERE ${condition(random, table, "a")}`;
  const partners = `FROM ${inner} WHERE ${link} AND ${filter}`;
  const count = `COUNT(${random.pick(["*", reference, `DISTINCT ${value}`])})`;
  const select = `SELECT ${outputs} FROM ${from}`;
  return [
    `${select} WHERE NOT EXISTS (SELECT 1 ${required} AND NOT EXISTS (SELECT 1 ${partners} AND ${value} = ${wanted}))`,
    `${select} WHERE NOT EXISTS (SELECT 1 ${required} AND ${wanted} NOT IN (SELECT ${value} ${partners}))`,
    `${select} WHERE NOT EXISTS (SELECT ${wanted} ${required} EXCEPT SELECT ${value} ${partners})`,
    `${select} WHERE (SELECT ${count} ${partners} AND ${value} IN (SELECT ${wanted} ${required})) = (SELECT COUNT(*) ${required})`,
    `${select} LEFT JOIN ${inner} ON ${link} AND ${filter} GROUP BY ${key}, ${outputs} HAVING ${count} = (SELECT COUNT(*) ${required})`,
  ];
}

function overallExtreme(random) {
  const table = random.pick(Object.keys(NUMBERS));
  const [value, shown] = [random.pick(NUMBERS[table]), random.pick(NUMBERS[table])];
  const [name, direction, beyond] = random.pick([
    ["MAX", "DESC", ">"],
    ["MIN", "ASC", "<"],
  ]);
  const select = `SELECT o.${shown} FROM ${table} o WHERE`;
  const rank = random.pick(["RANK", "DENSE_RANK"]);
  return [
    `${select} o.${value} = (SELECT ${name}(i.${value}) FROM ${table} i)`,
    `${select} o.${value} = (SELECT i.${value} FROM ${table} i ORDER BY 1 ${direction} LIMIT 1)`,
    `${select} NOT EXISTS (SELECT 1 FROM ${table} i WHERE i.${value} ${beyond} o.${value})`,
    `SELECT s FROM (SELECT o.${shown} AS s, ${rank}() OVER (ORDER BY o.${value} ${direction}) AS w FROM ${table} o) d WHERE w < 2`,
    `SELECT s FROM (SELECT o.${shown} AS s, o.${value} AS v, ${name}(o.${value}) OVER () AS w FROM ${table} o) d WHERE w = v`,
  ];
}

const FAMILIES = [
  withPartner,
  withPartner,
  withoutPartner,
  aggregatePerRow,
  testedTotals,
  forAll,
  extreme,
  overallExtreme,
  eitherOr,
  filteredGroups,
];

/** Two ways of writing one intention, which may or may not be equivalent. */
export function randomPair(random) {
  const forms = random.pick(FAMILIES)(random);
  const first = random.below(forms.length);
  return [forms[first], forms[(first + 1 + random.below(forms.length - 1)) % forms.length]];
}

export function randomQuery(random) {
  return randomPair(random)[0];
}

/** Small enough for the exact search. */
export function randomSmallQuery(random) {
  const table = random.pick(["shelf", "remark"]);
  const where = random.chance(0.7) ? ` WHERE ${atom(random, table, "o")}` : "";
  return `SELECT ${random.chance(0.2) ? "DISTINCT " : ""}${column(random, table, "o")} FROM ${table} o${where}${random.chance(0.2) ? " ORDER BY 1" : ""}`;
}
