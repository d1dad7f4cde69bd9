import { Router, type RequestHandler } from "express";
import { attempts } from "../../course/attempts.js";
import { rememberRosters } from "../../lti/roster.js";
import type { Context } from "../context.js";
import { currentActivity } from "../current-activity.js";
import { bankRoutes } from "./bank.js";
import { classRoutes } from "./class.js";
import { copyRoutes } from "./copies.js";
import { databaseRoutes } from "./databases.js";
import { exportRoutes } from "./exports.js";
import { homeRoutes } from "./home.js";
import { pickerRoutes } from "./picker.js";
import { questionRoutes } from "./questions.js";
import { regradeRoutes } from "./regrades.js";
import { reviewRoutes } from "./review.js";
import { statisticsRoutes } from "./statistics.js";
import { studentRoutes } from "./student.js";

const PARTS = [
  homeRoutes,
  pickerRoutes,
  copyRoutes,
  bankRoutes,
  questionRoutes,
  databaseRoutes,
  regradeRoutes,
  classRoutes,
  studentRoutes,
  reviewRoutes,
  statisticsRoutes,
  exportRoutes,
];

/** Below `/s/:sessionId/instructor`, for staff only. Every launch by staff leads to `/home`. */
export function instructorRoutes(context: Context): Router {
  const { store, lti } = context;
  const countForTab: RequestHandler = async (_req, res, next) => {
    const activity = await currentActivity(store, res);
    const questionId = { in: activity?.items.map((item) => item.questionId) ?? [] };
    res.locals.toReview =
      activity &&
      (await store
        .collection(attempts)
        .count({ activityId: activity.id, kind: "student", review: "open", questionId }));
    next();
  };
  const desk = { ...context, rosters: rememberRosters(lti) };
  return Router().use(countForTab, ...PARTS.map((routes) => routes(desk)));
}
