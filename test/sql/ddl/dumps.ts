export const PG_DUMP = String.raw`--
-- PostgreSQL database dump
--
\restrict abc
SET client_encoding = 'UTF8';
SELECT pg_catalog.set_config('search_path', '', false);
CREATE SCHEMA zoo;
CREATE TYPE zoo.diet AS ENUM ('meat', 'plants');
CREATE TYPE public.shift AS ENUM ('day'); CREATE DOMAIN zoo.age AS integer NOT NULL CONSTRAINT age_check CHECK ((VALUE >= 0));
CREATE FUNCTION zoo.touch() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN CREATE TABLE scratch (a int); RETURN NEW; END $$;
CREATE TABLE zoo.animal (
    id integer NOT NULL,
    "Name" character varying(20) DEFAULT 'x'::character varying NOT NULL,
    diet zoo.diet,
    age zoo.age,
    tame boolean,
    scent public.vector(3),
    pen integer
);
ALTER TABLE zoo.animal OWNER TO postgres;
CREATE SEQUENCE zoo.animal_id_seq START WITH 1;
ALTER TABLE zoo.animal_id_seq OWNER TO postgres;
CREATE TABLE zoo.pen (id integer NOT NULL, keeper text, shift public.shift) PARTITION BY RANGE (id);
CREATE TABLE zoo.pen_low (id integer NOT NULL, keeper text, shift public.shift);
ALTER TABLE ONLY zoo.pen ATTACH PARTITION zoo.pen_low FOR VALUES FROM (0) TO (10);
CREATE VIEW zoo.pets AS SELECT id FROM zoo.animal WHERE tame;
COPY zoo.animal (id, "Name", diet, age, tame, scent, pen) FROM stdin;
1	O'Hare; jr	plants	3	t	\N	7
2	tab\there\\	\N	0	f	[1,2,3]	\N
\.
COPY zoo.pen_low (id, keeper) FROM stdin;
7	007
\.
ALTER TABLE ONLY zoo.animal ADD CONSTRAINT animal_pkey PRIMARY KEY (id);
ALTER TABLE ONLY zoo.pen ADD CONSTRAINT pen_pkey PRIMARY KEY (id);
CREATE UNIQUE INDEX by_name ON zoo.animal USING btree ("Name");
CREATE TRIGGER touched BEFORE UPDATE ON zoo.animal FOR EACH ROW EXECUTE FUNCTION zoo.touch();
ALTER TABLE ONLY zoo.animal ADD CONSTRAINT in_pen FOREIGN KEY (pen) REFERENCES zoo.pen(id) ON DELETE SET NULL;
`;

// Written with ´ for the backtick.
export const MYSQL_DUMP = String.raw`/*M!999999\- enable the sandbox mode */
-- MariaDB dump
/*!40014 SET @OLD_FOREIGN_KEY_CHECKS=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0 */;
DROP TABLE IF EXISTS ´order´;
CREATE TABLE ´order´ (
  ´id´ bigint(20) unsigned NOT NULL AUTO_INCREMENT,
  ´note´ varchar(40) CHARACTER SET utf8mb4 DEFAULT NULL COMMENT 'a; b',
  ´state´ enum('new','it''s done') NOT NULL DEFAULT 'new',
  ´shop´ int(11) DEFAULT NULL,
  ´at´ timestamp NULL DEFAULT current_timestamp() ON UPDATE current_timestamp(),
  PRIMARY KEY (´id´) USING BTREE,
  KEY ´by_shop´ (´shop´),
  CONSTRAINT ´to_shop´ FOREIGN KEY (´shop´) REFERENCES ´shop´ (´id´)
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
LOCK TABLES ´order´ WRITE;
/*!40000 ALTER TABLE ´order´ DISABLE KEYS */;
INSERT INTO ´order´ VALUES (1,'it\'s;\n','new',-2,NULL),(9007199254740993,NULL,'new',NULL,'2020-01-02 03:04:05');
UNLOCK TABLES;
DELIMITER ;;
/*!50003 CREATE*/ /*!50017 DEFINER=´root´@´localhost´*/ /*!50003 TRIGGER stamp BEFORE INSERT ON ´order´
FOR EACH ROW BEGIN SET NEW.shop = 1; END */;;
DELIMITER ;
/*!50001 CREATE VIEW ´open´ AS SELECT 1 AS ´id´ */;
`.replaceAll("´", "`");

export const PHPMYADMIN_DUMP = `-- phpMyAdmin SQL Dump
START TRANSACTION;
CREATE TABLE ´tag´ (´id´ int(11) NOT NULL, ´word´ text NOT NULL, ´parent´ int(11) DEFAULT NULL) ENGINE=InnoDB;
INSERT INTO ´tag´ (´word´, ´id´) VALUES
('red', 1),
('5', 2);
CREATE TABLE ´roots´ (´id´ int(11));
DROP TABLE IF EXISTS ´roots´;
CREATE ALGORITHM=UNDEFINED DEFINER=´root´@´localhost´ SQL SECURITY DEFINER VIEW ´roots´ AS SELECT 1;
ALTER TABLE ´tag´ ADD PRIMARY KEY (´id´), ADD UNIQUE KEY ´word´ (´word´(10)), ADD KEY ´parent´ (´parent´);
ALTER TABLE ´tag´ MODIFY ´id´ int(11) NOT NULL AUTO_INCREMENT, AUTO_INCREMENT=3;
ALTER TABLE ´tag´ ADD CONSTRAINT ´up´ FOREIGN KEY (´parent´) REFERENCES ´tag´ (´id´) ON DELETE CASCADE;
COMMIT;
`.replaceAll("´", "`");

export const SQLITE_DUMP = String.raw`PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "memo" (id INTEGER PRIMARY KEY AUTOINCREMENT, [long text], price DECIMAL(5,2) DEFAULT -1.5);
INSERT INTO memo VALUES(4,replace('a\nb','\n',char(10)),2.5);
INSERT INTO memo ([long text]) VALUES(unistr('\u00e4'));
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('memo',5);
CREATE TRIGGER tidy AFTER INSERT ON memo BEGIN
  UPDATE memo SET price = CASE WHEN price < 0 THEN 0 END;
  INSERT INTO memo VALUES (9, 'no', 0);
END;
COMMIT;
`;

export const SHORT_FORM = `
area ( _id_, title: varchar(20) )
exam ( _area_ [area], _term_: integer )
mark ( _id_, area [exam], term: integer [exam], first [area.id] )
`;
