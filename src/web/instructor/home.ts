import { Router } from "express";
import { maxPointsOf } from "../../course/activities.js";
import { currentVersion } from "../../course/questions.js";
import { currentActivity } from "../current-activity.js";
import { sessionOf } from "../session.js";
import { openRequests } from "./copies.js";
import { goTo, show, type DeskContext } from "./desk.js";
import { unfinishedRegrades } from "./regrades.js";
import { rosterOf } from "./roster.js";

export function homeRoutes(context: DeskContext): Router {
  const { store, now } = context;
  return Router().get("/home", async (_req, res) => {
    const activity = await currentActivity(store, res);
    if (!activity) return goTo(res, "/picker");
    // So that it is there when the class is opened.
    await rosterOf(context, activity, { waitMs: 0 });
    const { dates } = sessionOf(res);
    const { rules, items } = activity;
    const closesAt = dates.closesAt ?? rules.closesAt;
    show(res, "home", {
      title: activity.title,
      section: "home",
      activity,
      total: maxPointsOf(activity),
      opensAt: dates.opensAt ?? rules.opensAt,
      closesAt,
      closed: closesAt !== undefined && closesAt <= now(),
      regrades: await unfinishedRegrades(store, activity),
      requests: await openRequests(store, activity),
      questions: await Promise.all(
        items.map(async ({ questionId, points }) => ({ ...(await currentVersion(store, questionId)), points })),
      ),
    });
  });
}
