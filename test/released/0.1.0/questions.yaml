querymark: 1
databases:
  - name: Teas
    dialect: sqlite
    schema: |
      CREATE TABLE tea (
        id INTEGER NOT NULL,
        name TEXT NOT NULL,
        price REAL,
        PRIMARY KEY (id),
        UNIQUE (name),
        CHECK (price > 0)
      );
    rows:
      tea:
        - [1, "Sample green", 3.5]
        - [2, "Sample black", null]
        - [3, "Sample \"Früchte\"", 7]
  - name: Gardens
    dialect: postgresql
    schema: |
      CREATE TABLE garden (
        id INTEGER NOT NULL,
        name TEXT NOT NULL,
        organic BOOLEAN,
        PRIMARY KEY (id)
      );

      CREATE TABLE harvest (
        garden_id INTEGER NOT NULL,
        day DATE NOT NULL,
        kilos NUMERIC(6, 1),
        FOREIGN KEY (garden_id) REFERENCES garden (id)
      );
    rows:
      garden:
        - [1, "Sample hill", true]
        - [2, "Sample valley", false]
      harvest:
        - [1, "2030-05-01", 12.5]
  - name: Cups
    dialect: mysql
    schema: |
      CREATE TABLE cup (
        id INT NOT NULL,
        colour VARCHAR(20),
        PRIMARY KEY (id)
      );
    rows:
      cup:
        - [1, "blue"]
questions:
  - title: Cheap tea
    database: Teas
    points: 10
    text: List the `name` of each tea that costs less than 5.
    references:
      - SELECT name FROM tea WHERE price < 5
    scale: 2
  - title: Harvested gardens
    database: Gardens
    points: 6
    text: |-
      List the `name` of each garden with a harvest.

      **Each once.**
    references:
      - |-
        SELECT name
        FROM garden
        WHERE id IN (SELECT garden_id FROM harvest)
      - SELECT g.name FROM garden g JOIN harvest h ON h.garden_id = g.id GROUP BY g.id, g.name
    starter: SELECT name FROM
    scale: 0.5
    preset: strict
    ignoreColumnNames: true
    ignoreColumnOrder: true
    costs:
      edits:
        set-distinct: 1
      families:
        table: 3
      clauses:
        orderBy: 0.5
    constructs:
      - construct: asterisk
        rule: forbidden
        deduction: 1
    customEdits:
      - id: drop-trim
        cost: 0
        text:
          en: No name has spaces around it.
          de: Kein Name hat Leerzeichen am Rand.
        from: trim(x)
        to: x
  - title: Colours
    database: Cups
    points: 4
    text: List each `colour` once.
    references:
      - SELECT DISTINCT colour FROM cup
