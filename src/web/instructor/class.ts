import { Router } from "express";
import { setImmediate } from "node:timers/promises";
import type { ClassRow } from "../../course/class-list.js";
import { deliveries, resendScore } from "../../course/deliveries.js";
import { formatNumber } from "../messages/catalogue.js";
import { changeLog } from "./change-log.js";
import { goTo, launchedActivity, sayTo, show, type DeskContext } from "./desk.js";
import { oneOf, optionsFor, queryText } from "./fields.js";
import { deliveryView, titledItems } from "./presenting.js";
import { unfinishedRegrades } from "./regrades.js";
import { namedClass, rosterOf } from "./roster.js";

const ROSTER_WAIT_MS = 250;
const MOST_CHANGES = 1000;

const FILTERS = {
  all: () => true,
  started: ({ attemptCount }) => attemptCount > 0,
  "not-started": ({ attemptCount }) => attemptCount === 0,
  undelivered: ({ delivery }) => delivery !== undefined && delivery.state !== "delivered",
} satisfies Record<string, (row: ClassRow) => boolean>;
const FILTER_NAMES = Object.keys(FILTERS) as (keyof typeof FILTERS)[];

export function classRoutes(context: DeskContext): Router {
  const { store } = context;
  return Router()
    .get("/class", async (req, res) => {
      const { locale } = res.locals;
      const say = sayTo(res);
      const activity = await launchedActivity(store, res);
      const roster = await rosterOf(context, activity, { waitMs: ROSTER_WAIT_MS });
      const everyone = await namedClass(context, activity, roster, locale);
      const search = queryText(req, "search");
      const filter = oneOf(FILTER_NAMES, queryText(req, "show")) ?? "all";
      const rows = everyone
        .filter((row) => FILTERS[filter](row) && row.name.toLowerCase().includes(search.trim().toLowerCase()))
        .map(({ userId, name, left, standing, attemptCount, delivery, participation }) => ({
          userId,
          name,
          left,
          extended: Boolean(participation.extension?.extraAttempts || participation.extension?.extraMinutes),
          started: attemptCount > 0,
          total: formatNumber(locale, standing.points),
          cells: standing.questions.map(({ counted, points, item, attempts }) => ({
            text: counted ? formatNumber(locale, points) + (counted.override ? "*" : "") : attempts.length ? "…" : "–",
            tone: !counted ? "muted" : points >= item.points ? "full" : "",
          })),
          delivery: deliveryView(delivery, locale),
        }));
      show(res, "class", {
        title: say("desk.tab.class"),
        section: "class",
        activity,
        roster: { state: roster.state, detail: "detail" in roster && roster.detail },
        regrades: await unfinishedRegrades(store, activity),
        items: await titledItems(store, activity),
        counts: { all: everyone.length, started: everyone.filter(FILTERS.started).length },
        troubled: everyone.filter((row) => FILTERS.undelivered(row) && row.delivery?.reason).length,
        filters: optionsFor(FILTER_NAMES, (name) => say(`class.show.${name}`), filter),
        search,
        rows,
      });
    })
    .post("/class/roster", async (_req, res) => {
      await rosterOf(context, await launchedActivity(store, res), { waitMs: 0, afresh: true });
      goTo(res, "/class");
    })
    .post("/class/resend", async (_req, res) => {
      const { id: activityId } = await launchedActivity(store, res);
      for (const { id, state, reason } of await store.collection(deliveries).find({ activityId })) {
        if (state === "delivered" || !reason) continue;
        await resendScore(context, id);
        await setImmediate();
      }
      goTo(res, "/class");
    })
    .get("/changes", async (_req, res) => {
      const activity = await launchedActivity(store, res);
      const log = await changeLog(store, activity, res.locals.locale, { most: MOST_CHANGES });
      show(res, "changes", { title: sayTo(res)("changes.title"), section: "class", activity, log });
    });
}
