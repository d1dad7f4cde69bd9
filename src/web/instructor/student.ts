import { Router, type Response } from "express";
import type { Activity } from "../../course/activities.js";
import { attempts, attemptsOf } from "../../course/attempts.js";
import { blankParticipation, type Student } from "../../course/class-list.js";
import { memberId, members } from "../../course/courses.js";
import { deliveries, resendScore } from "../../course/deliveries.js";
import { grantExtension, overrideAttempts } from "../../course/overrides.js";
import { participationId, participations } from "../../course/participations.js";
import { questionVersions } from "../../course/questions.js";
import { attemptPoints, retryPenaltyOf, standingOf } from "../../course/standing.js";
import { notFound } from "../errors.js";
import { sessionOf } from "../session.js";
import { changeLog } from "./change-log.js";
import { goTo, launchedActivity, sayTo, show, type DeskContext } from "./desk.js";
import { fieldsOf, numberIn, type FieldErrors, type Fields } from "./fields.js";
import { readMark } from "./mark-form.js";
import { counterexampleGrids, deliveryView, pathOf, titledItems } from "./presenting.js";
import { nameOf, rosterOf } from "./roster.js";

const ROSTER_WAIT_MS = 15_000;
const MOST_EXTRA = { extraAttempts: 1000, extraMinutes: 525_600 };

/** One student of the launched activity: their attempts, overrides, extension and delivery. */
export function studentRoutes(context: DeskContext): Router {
  const { store } = context;

  async function studentIn(activity: Activity, userId: string): Promise<Student> {
    const member = await store.collection(members).get(memberId(activity.courseId, userId));
    const participation = await store.collection(participations).get(participationId(activity.id, userId));
    if (member?.name && (participation || member.role === "student")) return member;
    const roster = await rosterOf(context, activity, { waitMs: ROSTER_WAIT_MS });
    const listed = roster.state === "read" ? roster.students.find((it) => it.userId === userId) : undefined;
    const student = listed ?? participation ?? (member?.role === "student" ? member : undefined);
    if (!student) throw notFound();
    return student;
  }

  /** `typed` is a form that was refused: an attempt's if it names one, or else the extension's. */
  async function showStudent(
    res: Response,
    activity: Activity,
    student: Student,
    typed?: Fields,
    errors: FieldErrors = {},
  ): Promise<void> {
    const { locale } = res.locals;
    const say = sayTo(res);
    const blank = blankParticipation(activity, student);
    const participation = (await store.collection(participations).get(blank.id)) ?? blank;
    const own = await attemptsOf(store, participation.id);
    const standing = standingOf(activity, participation, own, context.now());
    const versions = await store
      .collection(questionVersions)
      .find({ id: { in: own.map(({ versionId }) => versionId) } });
    const titled = await titledItems(store, activity);

    const questions = standing.questions.map(({ item, attempts: tried, counted, points }, index) => ({
      ...titled[index],
      earned: counted && { points },
      attempts: tried.toReversed().map((attempt) => {
        const { id, grade, override, evidence, answer } = attempt;
        const refused = typed?.attempt === id;
        const earned = attemptPoints(attempt, item, activity.rules);
        return {
          ...attempt,
          mark: earned === undefined ? undefined : { points: earned },
          counts: attempt === counted,
          open: refused || attempt === (counted ?? tried.at(-1)),
          version: versions.find((version) => version.id === attempt.versionId)?.number,
          penalty: retryPenaltyOf(attempt, item, activity.rules),
          path: grade && pathOf(grade, answer, locale),
          possiblyCorrect: evidence?.verdict === "possibly-correct",
          counterexample:
            evidence?.verdict === "refuted" &&
            counterexampleGrids(evidence, [say("grid.reference"), say("grid.answer")]),
          form: refused ? { ...typed, errors, open: true } : { points: earned, comment: override?.comment },
        };
      }),
    }));
    show(res, "student", {
      title: nameOf(student, locale),
      section: "class",
      activity,
      userId: student.userId,
      standing,
      questions,
      delivery: deliveryView(await store.collection(deliveries).get(participation.id), locale),
      extension: typed && !typed.attempt ? { ...typed, errors } : participation.extension,
      extensionOpen:
        (typed && !typed.attempt) || participation.extension?.extraAttempts || participation.extension?.extraMinutes,
      log: await changeLog(store, activity, locale, { userId: student.userId }),
    });
  }

  return Router()
    .get("/students/:userId", async (req, res) => {
      const activity = await launchedActivity(store, res);
      await showStudent(res, activity, await studentIn(activity, req.params.userId));
    })
    .post("/students/:userId/extension", async (req, res) => {
      const activity = await launchedActivity(store, res);
      const student = await studentIn(activity, req.params.userId);
      const { extraAttempts = "", extraMinutes = "" } = fieldsOf(req);
      const extension = { extraAttempts: numberIn(extraAttempts), extraMinutes: numberIn(extraMinutes) };
      const errors: FieldErrors = {};
      for (const name of ["extraAttempts", "extraMinutes"] as const) {
        const [value = 0, max] = [extension[name], MOST_EXTRA[name]];
        if (!Number.isInteger(value) || value > max) errors[name] = sayTo(res)("extension.error", { max });
      }
      if (Object.keys(errors).length > 0)
        return showStudent(res.status(422), activity, student, { extraAttempts, extraMinutes }, errors);
      await grantExtension(context, activity, student, extension);
      goTo(res, `/students/${student.userId}`);
    })
    .post("/students/:userId/resend", async (req, res) => {
      const activity = await launchedActivity(store, res);
      const { userId } = await studentIn(activity, req.params.userId);
      await resendScore(context, participationId(activity.id, userId));
      goTo(res, fieldsOf(req).from === "class" ? "/class" : `/students/${userId}`);
    })
    .post("/attempts/:id/override", async (req, res) => {
      const activity = await launchedActivity(store, res);
      const attempt = await store.collection(attempts).get(req.params.id);
      const item = activity.items.find(({ questionId }) => questionId === attempt?.questionId);
      if (attempt?.activityId !== activity.id || attempt.kind !== "student" || !item) throw notFound();
      const fields = fieldsOf(req);
      const errors: FieldErrors = {};
      const mark = fields.go === "remove" ? undefined : readMark(fields, item, errors, sayTo(res));
      if (Object.keys(errors).length > 0) {
        const student = await studentIn(activity, attempt.userId);
        return showStudent(res.status(422), activity, student, { ...fields, attempt: attempt.id }, errors);
      }
      await overrideAttempts(context, sessionOf(res).userId, activity, item, [attempt.id], mark);
      goTo(res, `/students/${attempt.userId}#question-${attempt.questionId}`);
    });
}
