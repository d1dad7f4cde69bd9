/** Queries on the sample database, each with the rows that MariaDB returned for it. */
export const recorded: [string, unknown[][]][] = [
  [
    "SELECT 7 / 2, 1 / 3, 7 DIV 2, -7 DIV 2, -7 % 2, 5.5 % 2, 1 / 0, 1 % 0, 1.0 / 3, 100 * 2 / 3",
    [[3.5, 0.3333, 3, -3, -1, 1.5, null, null, 0.33333, 66.6667]],
  ],
  [
    "SELECT 0.1 + 0.2 = 0.3, 0.3 - 0.1 - 0.2, 1.1 * 1.1, ROUND(1.005, 2), ROUND(-2.5), ROUND(25, -1), ROUND(2.5e0), TRUNCATE(-1.29, 1)",
    [[1, 0, 1.21, 1.01, -3, 30, 2, -1.2]],
  ],
  [
    "SELECT SUM(bonus), AVG(pay), AVG(bonus), SUM(DISTINCT pay), ROUND(AVG(pay), 1), FLOOR(AVG(pay)), CEIL(-0.5) FROM staff",
    [[1.55, 26.6667, 0.516667, 50, 26.7, 26, 0]],
  ],
  [
    "SELECT '10' > 9, '10' > '9', 'abc' = 0, '3x' + 1, '1.50' = 1.5, 2 IN ('2', 3), NOT 'abc', '2' AND 1",
    [[1, 0, 1, 4, 1, 1, 1, 1]],
  ],
  [
    "SELECT 'a' = 'A', 'a' < 'B', BINARY 'a' = 'A', 'é' = 'E', 'ä' < 'b', STRCMP('a', 'B'), NULLIF('a', 'A'), 'b' BETWEEN 'A' AND 'C'",
    [[1, 1, 0, 1, 1, -1, null, 1]],
  ],
  ["SELECT name FROM staff ORDER BY name", [["Alpha"], ["beta"], ["Delta"], ["Gamma"]]],
  ["SELECT id FROM dept WHERE city = 'KOLN' OR title IN ('audit') ORDER BY 1", [[1], [3]]],
  [
    "SELECT MIN(name), MAX(name), (SELECT MAX(city) FROM dept), GREATEST('a', 'B'), LEAST(1, NULL) FROM staff",
    [["Alpha", "Gamma", "Kyoto", "B", null]],
  ],
  ["SELECT COUNT(*) FROM (SELECT 'a' AS x UNION SELECT 'A' UNION SELECT 'b') AS t", [[2]]],
  [
    "SELECT COUNT(DISTINCT x), COUNT(DISTINCT x, y) FROM (SELECT 'a' AS x, 1 AS y UNION ALL SELECT 'A', 1 UNION ALL SELECT 'b', NULL) AS t",
    [[2, 1]],
  ],
  [
    "SELECT 'Abc' LIKE 'a_C', 'a%' LIKE 'a\\%', 'ab' LIKE 'a\\%', 'a_' LIKE 'a!_' ESCAPE '!', 12 LIKE '1%', 'Köln' LIKE 'ko%', 'Ab' REGEXP '^a[[:alpha:]]$', 'a' LIKE BINARY 'A'",
    [[1, 1, 0, 1, 1, 1, 1, 0]],
  ],
  [
    "SELECT CONCAT(name, NULL), CONCAT(name, ':', bonus, ':', pay / 4), CONCAT_WS('-', name, NULL, pay), name || 1 FROM staff WHERE id = 1",
    [[null, "Alpha:0.10:7.5000", "Alpha-30", 1]],
  ],
  [
    "SELECT SUBSTRING('abcde', -2), SUBSTRING('abcde', 0), MID('abcde', 2, 2), LEFT('abc', 5), RIGHT('abc', 0), LPAD(7, 3, '0'), RPAD('abc', 2, 'x'), UPPER('ä'), LENGTH('ä'), CHAR_LENGTH('ä')",
    [["de", "", "bc", "abc", "", "007", "ab", "Ä", 2, 1]],
  ],
  [
    "SELECT TRIM(LEADING 'ab' FROM 'ababba'), REPLACE('aA', 'a', 'x'), LOCATE('B', 'abc'), INSTR('abc', 'x'), SUBSTRING_INDEX('a.b.c', '.', -2), FIELD('B', 'a', 'b'), FORMAT(1234.567, 2), REVERSE('ab')",
    [["ba", "xA", 2, 0, "b.c", 2, "1,234.57", "ba"]],
  ],
  [
    "SELECT IF(pay > 25, 'high', 0), IFNULL(pay, 'none'), COALESCE(bonus, 0), ISNULL(pay), CASE name WHEN 'ALPHA' THEN 1 ELSE 2 END FROM staff WHERE id IN (1, 4) ORDER BY id",
    [
      ["high", "30", 0.1, 0, 1],
      ["0", "none", 0, 1, 2],
    ],
  ],
  [
    "SELECT CAST('12x' AS SIGNED), CAST(2.5 AS SIGNED), CAST(1 / 3 AS DECIMAL(4, 2)), CAST(999 AS DECIMAL(3, 1)), CAST(1.50 AS CHAR), CAST('2020-1-2' AS DATE), NULL <=> NULL, 1 XOR 1, 2 IS TRUE",
    [[12, 3, 0.33, 99.9, "1.50", "2020-01-02", 1, 0, 1]],
  ],
  [
    "SELECT hired + INTERVAL 1 MONTH, DATE_SUB(hired, INTERVAL 1 YEAR), ADDDATE(hired, 1), hired + INTERVAL 36 HOUR, hired + 1, LAST_DAY(hired) FROM staff WHERE id < 3 ORDER BY id",
    [
      ["2020-02-29", "2019-01-31", "2020-02-01", "2020-02-01 12:00:00", 20200132, "2020-01-31"],
      ["2020-03-29", "2019-02-28", "2020-03-01", "2020-03-01 12:00:00", 20200230, "2020-02-29"],
    ],
  ],
  [
    "SELECT DATEDIFF(hired, '2020-1-1'), TIMESTAMPDIFF(MONTH, '2020-01-31', hired), YEAR(hired), QUARTER(hired), DAYOFWEEK(hired), WEEKDAY(hired), TO_DAYS(hired), EXTRACT(YEAR_MONTH FROM hired) FROM staff WHERE id = 2",
    [[59, 0, 2020, 1, 7, 5, 737849, 202002]],
  ],
  [
    "SELECT DATE_FORMAT(hired, '%W %D %b %Y, %j %h:%i %p'), MONTHNAME(hired), WEEK(hired), WEEKOFYEAR('2021-01-03'), YEARWEEK('2021-01-01'), WEEK('2021-01-01', 1), STR_TO_DATE('1.2.2020', '%d.%m.%Y') FROM staff WHERE id = 3",
    [["Friday 31st Dec 2021, 365 12:00 AM", "December", 52, 53, 202052, 0, "2020-02-01"]],
  ],
  [
    "SELECT hired = '2020-1-31', hired = '2020-01-31 00:00:00', hired < '2020-01-31 08:00', hired = 20200131, hired LIKE '2020-01%', HOUR('10:20:30'), TIMEDIFF('2020-01-02 00:00:00', '2020-01-01 10:30:00') FROM staff WHERE id = 1",
    [[1, 1, 1, 1, 1, 10, "13:30:00"]],
  ],
  [
    "SELECT id, pay >= ALL (SELECT pay FROM staff WHERE id < 4), pay > ANY (SELECT pay FROM staff), pay = ALL (SELECT pay FROM staff WHERE id IN (1, 3)), pay <> ANY (SELECT pay FROM staff), pay < ALL (SELECT pay FROM staff WHERE id > 9) FROM staff ORDER BY id",
    [
      [1, 1, 1, 1, 1, 1],
      [2, 0, null, 0, 1, 1],
      [3, 1, 1, 1, 1, 1],
      [4, null, null, null, null, 1],
    ],
  ],
  [
    "SELECT dept_id FROM staff GROUP BY dept_id HAVING COUNT(*) >= ALL (SELECT COUNT(*) FROM staff GROUP BY dept_id)",
    [[1]],
  ],
  [
    "SELECT id FROM staff WHERE (dept_id, pay) IN (SELECT dept_id, MAX(pay) FROM staff GROUP BY dept_id) AND (id, name) NOT IN ((3, 'gamma'), (9, 'x'))",
    [[1]],
  ],
  ["SELECT pay * 2 AS twice FROM staff HAVING twice < 50", [[40]]],
  ["SELECT 'many' FROM staff HAVING COUNT(*) > 3", [["many"]]],
  ["SELECT 5 AS five, COUNT(*) AS n FROM staff GROUP BY five, dept_id ORDER BY five, n DESC LIMIT 1, 1", [[5, 1]]],
  [
    "SELECT GROUP_CONCAT(name ORDER BY name DESC SEPARATOR '; '), GROUP_CONCAT(DISTINCT pay ORDER BY pay SEPARATOR '|'), ROUND(STDDEV_POP(pay), 3), ROUND(VAR_SAMP(pay), 3) FROM staff",
    [["Gamma; Delta; beta; Alpha", "20|30", 4.714, 33.333]],
  ],
  [
    "SELECT RANK() OVER (ORDER BY pay DESC), SUM(pay) OVER (ORDER BY id ROWS 1 PRECEDING), LAG(name) OVER (ORDER BY name), AVG(pay) OVER (PARTITION BY dept_id) FROM staff ORDER BY id",
    [
      [1, 30, null, 25],
      [3, 50, "Alpha", 25],
      [1, 50, "Delta", 30],
      [4, 30, "beta", null],
    ],
  ],
  [
    "WITH RECURSIVE chain (id, depth) AS (SELECT id, 0 FROM staff WHERE boss_id IS NULL UNION ALL SELECT s.id, depth + 1 FROM staff s JOIN chain c ON s.boss_id = c.id) SELECT * FROM chain ORDER BY id",
    [
      [1, 0],
      [2, 1],
      [3, 1],
      [4, 2],
    ],
  ],
  [
    "(SELECT name FROM staff ORDER BY id LIMIT 2) UNION ALL SELECT 10 ORDER BY name DESC",
    [["beta"], ["Alpha"], ["10"]],
  ],
  [
    "SELECT * FROM (SELECT id AS dept_id, title FROM dept) d LEFT JOIN (SELECT dept_id, COUNT(*) n FROM staff GROUP BY 1) s USING (dept_id) ORDER BY 1",
    [
      [1, "Sales", 2],
      [2, "Tools", 1],
      [3, "Audit", null],
    ],
  ],
  [
    "SELECT title, (SELECT name FROM staff WHERE dept_id = dept.id AND pay = 30) FROM dept ORDER BY id",
    [
      ["Sales", "Alpha"],
      ["Tools", "Gamma"],
      ["Audit", null],
    ],
  ],
  [
    "SELECT d.id, s.id FROM staff s JOIN staff b ON b.id = s.boss_id RIGHT JOIN dept d ON d.id = s.dept_id ORDER BY 1",
    [
      [1, 2],
      [2, 3],
      [3, null],
    ],
  ],
  ["SELECT 1 + 1 FROM DUAL WHERE EXISTS (SELECT * FROM dept)", [[2]]],
];
