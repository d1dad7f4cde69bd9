import type { Dialect } from "../../../src/sql/dialect.js";

export const SAMPLE_SCHEMA = `
  CREATE TABLE t (a INTEGER, b INTEGER, s TEXT, d DATE);
  CREATE TABLE u (a INTEGER, c INTEGER);
  CREATE TABLE v (c INTEGER, e INTEGER);
  INSERT INTO t VALUES (1, 2, 'x', '2020-01-31'), (2, NULL, 'Yy', NULL), (2, 5, NULL, '2021-06-01'), (4, 4, ' x', NULL);
  INSERT INTO u VALUES (1, 7), (2, 8), (NULL, 9), (5, 7);
  INSERT INTO v VALUES (7, 1), (6, 2), (9, NULL);`;

// Every sample is written just as the printer writes it.

const EVERYWHERE = [
  "SELECT DISTINCT a, b + 1 AS n FROM t WHERE a > 1 AND (b < 2 OR s LIKE 'x%') ORDER BY a DESC, n LIMIT 3 OFFSET 1",
  "SELECT a, COUNT(*), SUM(DISTINCT b) FROM t GROUP BY a HAVING COUNT(*) > 1 AND NOT MIN(b) = 2",
  "SELECT x.*, y.c FROM t x LEFT JOIN u y ON x.a = y.a AND y.c <> 8, v",
  "SELECT * FROM t NATURAL JOIN u RIGHT JOIN v USING (c)",
  "SELECT e FROM t CROSS JOIN u JOIN v ON v.e = t.a",
  "SELECT e FROM t LEFT JOIN (u JOIN v ON u.c = v.c) ON t.a = u.a",
  "SELECT a FROM t WHERE a NOT IN (1, 3) AND b IN (SELECT c FROM u) OR NOT EXISTS (SELECT 1 FROM v WHERE e = a)",
  "SELECT a FROM t WHERE b NOT BETWEEN a - 1 AND 4 AND s IS NOT NULL AND s NOT LIKE 'a!%' ESCAPE '!'",
  "SELECT (a + b) * 2, a - (b - 1), -(-a), a % 2, CAST(a AS DECIMAL(5,2)), 'it''s' FROM t",
  "SELECT CASE WHEN a = 1 THEN 'x' ELSE s END, CASE a WHEN 1 THEN 2 WHEN 2 THEN NULL END FROM t",
  "SELECT (SELECT MAX(c) FROM u) + 1, COALESCE(b, 0) FROM (SELECT a, b FROM t) x WHERE (a, b) = (1, 2)",
  "SELECT a FROM t UNION ALL SELECT a FROM u UNION ALL SELECT e FROM v ORDER BY 1 LIMIT 4",
  "SELECT a FROM t INTERSECT SELECT a FROM u EXCEPT SELECT e FROM v",
  "WITH RECURSIVE r (n) AS (SELECT 1 UNION SELECT 2), q AS (SELECT n FROM r) SELECT * FROM q",
  "SELECT RANK() OVER (PARTITION BY a ORDER BY b), SUM(a) OVER (ORDER BY a ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) FROM t",
];

const OWN: Record<Dialect, string[]> = {
  postgresql: [
    `SELECT DISTINCT ON (a) a AS "Big", s || 'x' AS "order" FROM t ORDER BY a, b DESC NULLS LAST OFFSET 1`,
    `SELECT "T".a FROM t "T" FULL JOIN LATERAL (SELECT 1, 2) x (p, q) ON TRUE WHERE s ILIKE 'y%' OR s ~ 'x'`,
    "SELECT a FROM t WHERE a >= ALL (SELECT e FROM v) OR a = ANY (ARRAY[1, 2]) OR a IS DISTINCT FROM b",
    "SELECT EXTRACT(YEAR FROM d), d + INTERVAL '1 day', INTERVAL '2' MONTH, TRIM(LEADING ' ' FROM s), POSITION('x' IN s) FROM t",
    "SELECT STRING_AGG(s, ',' ORDER BY s) FILTER (WHERE a > 1), MODE() WITHIN GROUP (ORDER BY b) FROM t GROUP BY ROLLUP (a)",
    "SELECT COUNT(*) FROM t GROUP BY GROUPING SETS ((a, b), (), CUBE (s))",
    "(SELECT a FROM t ORDER BY a LIMIT 1) UNION (SELECT a FROM u EXCEPT ALL VALUES (1), (2))",
    "SELECT (ARRAY[a, b])[1], ARRAY(SELECT 1), CAST(d AS TIMESTAMP WITH TIME ZONE) FROM t ORDER BY a FETCH FIRST 2 ROWS WITH TIES",
    "SELECT n FROM GENERATE_SERIES(1, 3) g (n), public.t WHERE (n > 1) IS NOT TRUE",
  ],
  mysql: [
    "SELECT a DIV 2, a <=> b, NOT a XOR b, 'a\\\\b', `a b`, @n := @n + 1 FROM t WHERE s REGEXP 'x'",
    "SELECT GROUP_CONCAT(DISTINCT s ORDER BY s DESC SEPARATOR ';'), IF(a, LEFT(s, 1), NULL) FROM t GROUP BY a, b WITH ROLLUP",
    "SELECT DATE_ADD(d, INTERVAL a + 1 DAY), TIMESTAMPDIFF(YEAR, d, CURRENT_DATE), CONVERT(s USING utf8mb4) FROM t",
    "SELECT a FROM t WHERE BINARY s = 'x' AND a > ANY (SELECT c FROM u) LIMIT 18446744073709551615 OFFSET 2",
  ],
  sqlite: [
    `SELECT "a", "no column", a IS b, a IS NOT b + 1, s || 'x', s COLLATE nocase FROM t WHERE s GLOB 'x*' OR a IN ()`,
    "SELECT COUNT(*) FILTER (WHERE a > 1), GROUP_CONCAT(s, ';') FROM t LEFT JOIN v LIMIT -1 OFFSET 0",
    "SELECT * FROM (VALUES (1, X'1F'), (2, NULL)) UNION SELECT a, c FROM u INTERSECT SELECT 2, 8",
  ],
};

export function samples(dialect: Dialect): string[] {
  return [...EVERYWHERE, ...OWN[dialect]];
}
