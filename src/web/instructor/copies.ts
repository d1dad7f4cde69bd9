import { Router, type Response } from "express";
import { unescape } from "node:querystring";
import { activities, type Activity } from "../../course/activities.js";
import {
  activitiesTaught,
  copyRequests,
  copyToLink,
  likelySource,
  requestCopy,
  requestsFor,
} from "../../course/course-copy.js";
import { memberId, members } from "../../course/courses.js";
import { ACTIVITY_PARAMETER, HISTORY_PARAMETER, links, type Link } from "../../course/links.js";
import type { Store } from "../../store/store.js";
import type { Context } from "../context.js";
import { notFound } from "../errors.js";
import { sessionOf } from "../session.js";
import { goTo, launchedActivity } from "./desk.js";
import { fieldsOf } from "./fields.js";

const MAX_HISTORY = 100;

/** The launched link, if it has no activity, and what it says about where it came from. */
async function emptyLink(
  store: Store,
  res: Response,
): Promise<{ link: Link; wantedId: string | undefined; history: string[] } | undefined> {
  const { linkId, custom } = sessionOf(res);
  const link = linkId === undefined ? undefined : await store.collection(links).get(linkId);
  if (!link || link.activityId) return undefined;
  // Each id is URL-encoded.
  const history = custom[HISTORY_PARAMETER]?.split(",", MAX_HISTORY).map((id) => unescape(id.trim())) ?? [];
  return { link, wantedId: custom[ACTIVITY_PARAMETER], history };
}

/** For the picker of a link without an activity. */
export async function copyOffer({ store }: Context, res: Response): Promise<object | undefined> {
  const empty = await emptyLink(store, res);
  if (!empty) return undefined;
  const { link, wantedId, history } = empty;
  const sources = await activitiesTaught(store, sessionOf(res));
  const likely = likelySource(sources, link, wantedId, history);
  const foreign = likely && likely.course.id !== link.courseId;
  return {
    likely,
    foreign,
    others: foreign ? sources.filter(({ course }) => course === likely.course).length - 1 : 0,
    sources,
    unreachable: wantedId !== undefined && !likely,
    // A link that names no activity may be a copy all the same, or a new one.
    inherited:
      wantedId === undefined &&
      history.length > 0 &&
      !sources.some(({ course }) => history.includes(course.lmsCourseId)),
    requested: Boolean(await store.collection(copyRequests).get(link.id)),
  };
}

/** For the page of an activity that other courses ask for. */
export async function openRequests(store: Store, activity: Activity): Promise<object[]> {
  return Promise.all(
    (await requestsFor(store, activity)).map(async ({ request, course }) => ({
      id: request.id,
      course: course.title ?? course.lmsCourseId,
      name: (await store.collection(members).get(memberId(course.id, request.ownerId)))?.name ?? "?",
      others: (await store.collection(activities).count({ courseId: activity.courseId })) - 1,
    })),
  );
}

export function copyRoutes(context: Context): Router {
  const { store } = context;
  return Router()
    .post("/copy", async (req, res) => {
      const session = sessionOf(res);
      const fields = fieldsOf(req);
      const source = (await activitiesTaught(store, session)).find(({ activity }) => activity.id === fields.source);
      if (!source) throw notFound();
      const empty = await emptyLink(store, res);
      const how = { wantedId: empty?.wantedId, wholeCourse: Boolean(fields.wholeCourse) };
      if (empty) await copyToLink(context, session.userId, empty.link, source.activity, how);
      goTo(res, "/home");
    })
    .post("/copy-requests", async (_req, res) => {
      const { link, wantedId, history = [] } = (await emptyLink(store, res)) ?? {};
      if (link && (wantedId ?? history[0])) await requestCopy(context, sessionOf(res), link, wantedId, history);
      goTo(res, "/home");
    })
    .post("/copy-requests/:id", async (req, res) => {
      const fields = fieldsOf(req);
      const activity = await launchedActivity(store, res);
      const found = (await requestsFor(store, activity)).find(({ request }) => request.id === req.params.id);
      if (!found) throw notFound();
      const { request, link } = found;
      const how = { wantedId: request.wantedId, wholeCourse: Boolean(fields.wholeCourse) };
      if (fields.answer === "allow") await copyToLink(context, request.ownerId, link, activity, how);
      else await store.collection(copyRequests).delete(request.id);
      goTo(res, "/home");
    });
}
