export const schema = `
  CREATE TABLE dept (id INTEGER PRIMARY KEY, title VARCHAR(20) NOT NULL UNIQUE, city VARCHAR(20));
  CREATE TABLE staff (
    id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL, pay INTEGER CHECK (pay > 0), bonus DECIMAL(6, 2), hired DATE,
    dept_id INTEGER, boss_id INTEGER,
    FOREIGN KEY (dept_id) REFERENCES dept (id), FOREIGN KEY (boss_id) REFERENCES staff (id)
  );`;

export const rows = {
  dept: [
    [1, "Sales", "Köln"],
    [2, "Tools", "Kyoto"],
    [3, "Audit", null],
  ],
  staff: [
    [1, "Alpha", 30, 0.1, "2020-01-31", 1, null],
    [2, "beta", 20, 0.2, "2020-02-29", 1, 1],
    [3, "Gamma", 30, 1.25, "2021-12-31", 2, 1],
    [4, "Delta", null, null, null, null, 3],
  ],
};
