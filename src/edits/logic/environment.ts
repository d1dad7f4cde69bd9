import type { Node } from "../../sql/node.js";
import type { Scope } from "../facts/scope.js";
import type { Literal } from "./solver.js";
import type { Value } from "./values.js";
import type { World } from "./world.js";

type Columns = (label: string) => Value;

interface Binding {
  readonly id: number;
  readonly columns: Columns;
  readonly next: Binding | undefined;
}

/** What an expression's names stand for. */
export interface Environment {
  readonly world: World;
  readonly scope: Scope;
  readonly bindings: Binding | undefined;
  /** Set where aggregates can be evaluated. */
  readonly group?: Group | undefined;
}

/** A row of a FROM clause: if `present`, the environment's sources stand on it. */
export interface Match {
  readonly present: Literal;
  readonly environment: Environment;
}

/** The rows of a query's FROM and WHERE that agree on some expressions. */
export interface Group {
  /** The query's environment before any of its own sources is bound. */
  readonly outer: Environment;
  readonly keys: readonly Node[];
  readonly keyValues: readonly Value[];
}

export function bound(environment: Environment, id: number, columns: Columns): Environment {
  return { ...environment, bindings: { id, columns, next: environment.bindings } };
}

export function columnsOf(environment: Environment, id: number): Columns | undefined {
  let binding = environment.bindings;
  while (binding && binding.id !== id) binding = binding.next;
  return binding?.columns;
}

export function inside(environment: Environment, scope: Scope): Environment {
  return { world: environment.world, scope, bindings: environment.bindings };
}
