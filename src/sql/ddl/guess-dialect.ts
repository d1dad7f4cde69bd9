import { DIALECTS, type Dialect } from "../dialect.js";
import { QuerymarkError } from "../errors.js";
import { readScript } from "./read-script.js";

/** Signs of each dialect, with their weight. A dump's own heading outweighs anything in its rows. */
const SIGNS: Record<Dialect, readonly (readonly [number, RegExp])[]> = {
  postgresql: [
    [10, /^-- PostgreSQL database dump|\bFROM stdin;|\bpg_catalog\b/im],
    [3, /^\\c(?:onnect)? |\bsearch_path\b|\bOWNER TO\b|\bALTER TABLE ONLY\b|\bCREATE (?:DOMAIN|TYPE|EXTENSION)\b/im],
    [2, /\b(?:(?:big|small)?serial|bytea|jsonb|timestamptz|AS IDENTITY|with(?:out)? time zone)\b|::\w|\$\$/i],
    [1, /\bcharacter varying\b|\bCREATE SCHEMA\b|\bADD CONSTRAINT\b/i],
  ],
  mysql: [
    [10, /^-- (?:MySQL dump|MariaDB dump|phpMyAdmin)|^\/\*!\d{5}/im],
    [4, /\bENGINE ?= ?\w|\bAUTO_INCREMENT\b|^DELIMITER |\bDEFAULT CHARSET\b|^USE \S+;/im],
    [2, /\bTABLE (?:IF NOT EXISTS )?`/i],
    [2, /\b(?:tinyint|mediumint|longtext|mediumtext|unsigned)\b|(?<!\bAS )\benum ?\(|\bint\(\d/i],
  ],
  sqlite: [
    [10, /^PRAGMA \w|\bsqlite_sequence\b/im],
    [4, /\bAUTOINCREMENT\b|\bWITHOUT ROWID\b|\browid\b|\bCOLLATE NOCASE\b|\) ?STRICT\b|\bTABLE \[/i],
  ],
};

function reads(text: string, dialect: Dialect): boolean {
  try {
    readScript(text, dialect, false);
    return true;
  } catch (error) {
    if (error instanceof QuerymarkError) return false;
    throw error;
  }
}

/** The dialect that a script shows most signs of. Plain SQL counts as SQLite's, which accepts the most. */
export function guessDialect(text: string): Dialect {
  const spaced = text.replace(/[^\S\r\n]+/g, " ");
  const score = (dialect: Dialect): number =>
    SIGNS[dialect].reduce((sum, [weight, sign]) => sum + (sign.test(spaced) ? weight : 0), 0);
  const [best] = DIALECTS.map((dialect) => ({ dialect, points: score(dialect) })).sort((a, b) => b.points - a.points);
  if (best && best.points > 0) return best.dialect;
  return (["sqlite", "mysql", "postgresql"] as const).find((dialect) => reads(text, dialect)) ?? "sqlite";
}
