import { Router, type Response } from "express";
import { activities, type Activity } from "../../course/activities.js";
import { decideRegrade } from "../../course/regrade/propose.js";
import { regrades, type Regrade } from "../../course/regrade/regrades.js";
import type { Store } from "../../store/store.js";
import { notFound } from "../errors.js";
import { sessionOf } from "../session.js";
import { goTo, sayTo, show, surroundings, type DeskContext } from "./desk.js";
import { fieldsOf, oneOf } from "./fields.js";
import { namesIn } from "./presenting.js";

/** Those that wait for a decision or are moving this activity's marks. */
export async function unfinishedRegrades(store: Store, { id, courseId, items }: Activity): Promise<object[]> {
  const concerns = ({ activity, revisions }: Regrade): boolean =>
    activity?.id === id ||
    revisions.some(({ version }) => items.some((item) => item.questionId === version.questionId));
  return (await store.collection(regrades).find({ courseId, state: { in: ["previewing", "ready", "applying"] } }))
    .filter((regrade) => !regrade.keepMarks && concerns(regrade))
    .map(({ id, title, state, progress }) => ({ id, title, running: state === "applying", progress }));
}

export function regradeRoutes(context: DeskContext): Router {
  const { store } = context;

  async function regradeOf(res: Response, id: string): Promise<Regrade> {
    const regrade = await store.collection(regrades).get(id);
    if (regrade?.courseId !== sessionOf(res).courseId) throw notFound();
    return regrade;
  }

  return Router()
    .get("/regrades/:id", async (req, res) => {
      const regrade = await regradeOf(res, req.params.id);
      const { state, courseId, preview, revisions } = regrade;
      const nameOf = await namesIn(store, courseId, res.locals.locale);
      const all = await store.collection(activities).find({ courseId });
      const effects = (state === "ready" && preview?.effects) || [];
      const isSpread = effects.some(({ activityId }) => activityId !== effects[0]?.activityId);
      show(res, "regrade", {
        ...(await surroundings(store, req, res)),
        title: sayTo(res)("regrade.title", { title: regrade.title }),
        regrade,
        working: state === "previewing" || state === "applying",
        undecided: state === "previewing" || state === "ready",
        effects: effects.map((effect) => ({
          ...effect,
          name: nameOf(effect.userId),
          down: effect.after < effect.before,
          question: revisions.find(({ version }) => version.questionId === effect.questionId)?.version.title,
          activity: isSpread && all.find(({ id }) => id === effect.activityId)?.title,
        })),
      });
    })
    .post("/regrades/:id", async (req, res) => {
      const { id } = await regradeOf(res, req.params.id);
      const decision = oneOf(["regrade", "keep-marks", "discard"], fieldsOf(req).go);
      if (decision) await decideRegrade(context, id, decision);
      goTo(res, `/regrades/${id}?from=${(await surroundings(store, req, res)).from}`);
    });
}
