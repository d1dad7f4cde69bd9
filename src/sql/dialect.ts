export const DIALECTS = ["postgresql", "mysql", "sqlite"] as const;

/** `mysql` covers MariaDB too. */
export type Dialect = (typeof DIALECTS)[number];
