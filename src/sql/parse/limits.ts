export const LIMITS = {
  /** UTF-16 code units of text. */
  length: 20_000,
  /** Parentheses inside one another. */
  nesting: 100,
  /** Levels of the tree. `a + b + c` has one for each operator; a chain of AND or OR has one in all. */
  depth: 400,
  /** Nodes of the tree, which named windows can make larger than the text. */
  nodes: 50_000,
  /** Repairs of one text. */
  repairs: 10,
} as const;
