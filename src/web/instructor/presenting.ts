// What several of the desk's pages show, as their templates take it.
import type { Activity, Item } from "../../course/activities.js";
import { members } from "../../course/courses.js";
import type { Delivery } from "../../course/deliveries.js";
import { questions } from "../../course/questions.js";
import { feedbackFor } from "../../grading/feedback.js";
import type { Grade } from "../../grading/types.js";
import type { Counterexample, Row } from "../../sandbox/sandbox.js";
import type { Span } from "../../sql/node.js";
import type { Locale } from "../../sql/wording.js";
import type { Store } from "../../store/store.js";
import { excerptOf } from "../../course/excerpt.js";
import { isMessageKey, translate } from "../messages/catalogue.js";
import { nameOf } from "./roster.js";

const MOST_ROWS = 8;
const LONGEST_CELL = 120;

export function gridOf(
  { columns, rows, truncated }: { columns: readonly string[]; rows: readonly Row[]; truncated?: boolean },
  caption: string,
): object {
  const cellOf = (cell: Row[number]): object => {
    const text = String(cell ?? "NULL");
    const shown = text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text;
    return { text: shown, kind: cell === null ? "muted" : typeof cell === "number" ? "numeric" : "" };
  };
  return {
    caption,
    columns,
    rows: rows.slice(0, MOST_ROWS).map((row) => row.map(cellOf)),
    more: Math.max(rows.length - MOST_ROWS, 0),
    truncated,
  };
}

export function counterexampleGrids(
  found: Counterexample,
  captions: readonly [reference: string, answer: string],
): object[] {
  return [
    ...found.tables.map((table) => gridOf(table, table.name)),
    gridOf(found.reference, captions[0]),
    ...(found.answerFailure ? [] : [gridOf(found.answer, captions[1])]),
  ];
}

/** The whole of a grade, for staff. */
export function pathOf(grade: Grade, answer: string, locale: Locale): object {
  const full = feedbackFor(grade, "full", locale);
  return {
    ...full,
    mistakes: [...full.mistakes, ...full.deductions].map((it) => {
      const excerpt = excerptOf(answer, it.span);
      return { ...it, excerpt: it.text.includes(excerpt) ? "" : excerpt };
    }),
  };
}

/** A text in three parts, of which the middle one is highlighted. */
export function withPlace(text: string, span: Span | undefined): object {
  const { start, end } = span ?? { start: 0, end: 0 };
  return { before: text.slice(0, start), place: text.slice(start, end), after: text.slice(end) };
}

const DELIVERY_TONES = { delivered: "good", waiting: "warn", refused: "bad" };

export function deliveryView(delivery: Delivery | undefined, locale: Locale): object | undefined {
  if (!delivery) return undefined;
  const { state, reason, delivered } = delivery;
  const key = `delivery.reason.${reason?.code}`;
  return {
    state: translate(locale, `delivery.${state}`),
    tone: DELIVERY_TONES[state],
    troubled: state !== "delivered" && reason !== undefined,
    reason: reason && (isMessageKey(key) ? translate(locale, key) : reason.code),
    detail: [reason?.status, reason?.detail].filter(Boolean).join(": "),
    delivered,
  };
}

export async function titledItems(
  store: Store,
  { items }: Activity,
): Promise<(Item & { title: string; number: number })[]> {
  const found = await store.collection(questions).find({ id: { in: items.map(({ questionId }) => questionId) } });
  return items.map((item, index) => ({
    ...item,
    number: index + 1,
    title: found.find(({ id }) => id === item.questionId)?.title ?? "",
  }));
}

/** Names by user id, of everyone who has launched the tool in a course. */
export async function namesIn(store: Store, courseId: string, locale: Locale): Promise<(userId: string) => string> {
  const known = new Map((await store.collection(members).find({ courseId })).map((it) => [it.userId, it]));
  return (userId) => nameOf(known.get(userId) ?? {}, locale);
}
