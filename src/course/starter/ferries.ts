import type { DatabaseContent } from "../databases.js";

/** An invented ferry company. The rows have what trips queries up: NULLs, ties, duplicates and unmatched rows. */
export const FERRIES: DatabaseContent = {
  dialect: "sqlite",
  schema: `CREATE TABLE port (
  id INTEGER NOT NULL PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  island TEXT NOT NULL
);

CREATE TABLE ferry (
  id INTEGER NOT NULL PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  seats INTEGER NOT NULL CHECK (seats > 0),
  built INTEGER NOT NULL,
  home_port_id INTEGER REFERENCES port (id)
);

CREATE TABLE trip (
  id INTEGER NOT NULL PRIMARY KEY,
  ferry_id INTEGER NOT NULL REFERENCES ferry (id),
  from_port_id INTEGER NOT NULL REFERENCES port (id),
  to_port_id INTEGER NOT NULL REFERENCES port (id),
  day DATE NOT NULL,
  passengers INTEGER NOT NULL CHECK (passengers >= 0)
);
`,
  rows: {
    port: [
      [1, "North Quay", "Sample Island"],
      [2, "South Quay", "Sample Island"],
      [3, "Old Harbour", "Example Isle"],
      [4, "New Harbour", "Example Isle"],
      [5, "Lighthouse Pier", "Demo Rock"],
    ],
    ferry: [
      [1, "Puffin", 120, 1998, 1],
      [2, "Gannet", 350, 2015, 1],
      [3, "Tern", 80, 2021, 3],
      [4, "Cormorant", 200, 2010, 2],
      [5, "Petrel", 350, 2004, null],
      [6, "Skua", 100, 2023, null],
      [7, "Fulmar", 240, 2019, 4],
    ],
    trip: [
      [1, 1, 1, 3, "2024-06-01", 95],
      [2, 1, 3, 1, "2024-06-01", 120],
      [3, 2, 1, 4, "2024-06-01", 310],
      [4, 2, 4, 1, "2024-06-02", 180],
      [5, 3, 3, 5, "2024-06-02", 24],
      [6, 3, 5, 3, "2024-06-02", 24],
      [7, 4, 2, 1, "2024-06-03", 150],
      [8, 1, 1, 5, "2024-06-03", 0],
      [9, 2, 1, 3, "2024-06-04", 350],
      [10, 5, 2, 4, "2024-06-04", 205],
      [11, 3, 3, 4, "2024-06-05", 61],
      [12, 1, 5, 1, "2024-06-05", 43],
    ],
  },
};
