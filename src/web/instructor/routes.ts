import { Router } from "express";
import { currentVersion } from "../../course/questions.js";
import type { Context } from "../context.js";
import { currentActivity } from "../current-activity.js";
import { translate } from "../messages/catalogue.js";
import { render } from "../views.js";

/** Below `/s/:sessionId/instructor`, for staff only. Every launch by staff leads to `/home`. */
export function instructorRoutes({ store }: Context): Router {
  return Router().get("/home", async (_req, res) => {
    const activity = await currentActivity(store, res);
    if (!activity) {
      const { locale } = res.locals;
      const title = translate(locale, "instructor.no-activity.title");
      return render(res, "message", { title, message: translate(locale, "instructor.no-activity.text") });
    }
    const questions = await Promise.all(
      activity.items.map(async ({ questionId, points }) => ({ ...(await currentVersion(store, questionId)), points })),
    );
    render(res, "instructor/home", { title: activity.title, questions });
  });
}
