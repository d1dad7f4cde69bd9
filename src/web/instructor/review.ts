import { Router, type Request, type Response } from "express";
import type { Activity, Item } from "../../course/activities.js";
import { attempts, type Attempt } from "../../course/attempts.js";
import { overrideAttempts } from "../../course/overrides.js";
import { currentVersion } from "../../course/questions.js";
import { acceptAsReference, groupForReview, keepMarks, openAttempts } from "../../course/review.js";
import { attemptPoints } from "../../course/standing.js";
import { notFound } from "../errors.js";
import { sessionOf } from "../session.js";
import { goTo, launchedActivity, sayTo, show, type DeskContext } from "./desk.js";
import { fieldsOf, queryText, type FieldErrors, type Fields } from "./fields.js";
import { readMark } from "./mark-form.js";
import { namesIn, pathOf, titledItems } from "./presenting.js";
import { unfinishedRegrades } from "./regrades.js";

export function reviewRoutes(context: DeskContext): Router {
  const { store } = context;

  async function showQueue(
    res: Response,
    activity: Activity,
    wanted: string,
    typed?: Fields,
    errors: FieldErrors = {},
  ): Promise<void> {
    const { locale } = res.locals;
    const open = await openAttempts(store, activity);
    const tabs = (await titledItems(store, activity))
      .map((item) => ({ ...item, open: open.filter(({ questionId }) => questionId === item.questionId) }))
      .filter((tab) => tab.open.length > 0);
    const current = tabs.find(({ questionId }) => questionId === wanted) ?? tabs[0];
    const groups = current ? await groupForReview(context, current.questionId, current.open) : [];
    const nameOf = await namesIn(store, activity.courseId, locale);

    const views = groups.flatMap(({ reason, texts }) => {
      const all = texts.flat();
      const [leader] = all;
      if (!leader || !current) return [];
      const ids = all.map(({ id }) => id).join(",");
      const students = [...new Set(all.map(({ userId }) => userId))].map((userId) => ({
        userId,
        name: nameOf(userId),
      }));
      const points = attemptPoints(leader, current, activity.rules);
      return {
        id: leader.id,
        ids,
        reason,
        answer: leader.answer,
        mark: points === undefined ? undefined : { points },
        path: leader.grade && pathOf(leader.grade, leader.answer, locale),
        variants: texts.slice(1).map(([first]) => first?.answer),
        students,
        form: typed?.attempts?.startsWith(leader.id) ? { ...typed, errors, open: true } : { points },
      };
    });
    show(res, "review", {
      title: sayTo(res)("desk.tab.review"),
      section: "review",
      activity,
      regrades: await unfinishedRegrades(store, activity),
      examining: await store
        .collection(attempts)
        .count({ activityId: activity.id, kind: "student", evidenceDueAt: { gte: 0 } }),
      tabs: tabs.map((tab) => ({ ...tab, current: tab === current })),
      question: current && { ...(await currentVersion(store, current.questionId)), points: current.points },
      groups: views,
      more: (current?.open.length ?? 0) - groups.flatMap(({ texts }) => texts.flat()).length,
      refusal: errors.reference,
    });
  }

  /** The attempts that a group's form names, the leader first. They must all answer one question of this activity. */
  async function groupOf(req: Request, activity: Activity): Promise<{ leader: Attempt; all: Attempt[]; item: Item }> {
    const ids = fieldsOf(req).attempts?.split(",") ?? [];
    const all = await store.collection(attempts).find({ id: { in: ids } });
    const leader = all.find(({ id }) => id === ids[0]);
    const item = activity.items.find(({ questionId }) => questionId === leader?.questionId);
    const belongs = ({ activityId, kind, questionId }: Attempt): boolean =>
      activityId === activity.id && kind === "student" && questionId === item?.questionId;
    if (!leader || !item || !all.every(belongs)) throw notFound();
    return { leader, all, item };
  }

  return Router()
    .get("/review", async (req, res) => showQueue(res, await launchedActivity(store, res), queryText(req, "question")))
    .post("/review", async (req, res) => {
      const activity = await launchedActivity(store, res);
      const { leader, all, item } = await groupOf(req, activity);
      const fields = fieldsOf(req);
      const errors: FieldErrors = {};
      const ids = all.filter(({ review }) => review === "open").map(({ id }) => id);
      if (fields.go === "accept") {
        const { error } = await acceptAsReference(context, sessionOf(res), leader);
        if (error) errors.reference = error.text[res.locals.locale];
        else await keepMarks(store, ids);
      } else if (fields.go === "override") {
        const mark = readMark(fields, item, errors, sayTo(res));
        if (Object.keys(errors).length === 0)
          await overrideAttempts(context, sessionOf(res).userId, activity, item, ids, mark);
      } else if (fields.go === "keep") await keepMarks(store, ids);
      if (Object.keys(errors).length > 0) return showQueue(res.status(422), activity, item.questionId, fields, errors);
      goTo(res, `/review?question=${item.questionId}`);
    });
}
