import { Router, type RequestHandler, type Response } from "express";
import type { Activity } from "../../course/activities.js";
import { writeCsv, type SheetCell } from "../../course/files/spreadsheet.js";
import { toLocalTime } from "../../course/local-time.js";
import { questionVersions } from "../../course/questions.js";
import { attemptPoints } from "../../course/standing.js";
import { changeLog } from "./change-log.js";
import { download, launchedActivity, sayTo, type DeskContext, type Say } from "./desk.js";
import { titledItems } from "./presenting.js";
import { namedClass, rosterOf } from "./roster.js";

const ROSTER_WAIT_MS = 20_000;

type Sheet = (activity: Activity, res: Response, say: Say) => Promise<SheetCell[][]>;

const timeIn = ({ rules }: Activity, time: number): string => toLocalTime(time, rules.timeZone).replace("T", " ");

export function exportRoutes(context: DeskContext): Router {
  const { store } = context;
  const classOf = async (activity: Activity, res: Response): ReturnType<typeof namedClass> =>
    namedClass(context, activity, await rosterOf(context, activity, { waitMs: ROSTER_WAIT_MS }), res.locals.locale);

  const marks: Sheet = async (activity, res, say) => [
    [
      say("class.student"),
      say("export.lms-id"),
      ...(await titledItems(store, activity)).map(({ number, title }) => `${number}. ${title}`),
      say("class.total"),
      say("export.maximum"),
      say("class.gradebook"),
    ],
    ...(await classOf(activity, res)).map(({ name, lmsUserId, standing, attemptCount, delivery }) => [
      name,
      lmsUserId,
      ...standing.questions.map(({ counted, points }) => counted && points),
      attemptCount > 0 ? standing.points : undefined,
      standing.maxPoints,
      delivery && say(`delivery.${delivery.state}`),
    ]),
  ];

  const attempts: Sheet = async (activity, res, say) => {
    const items = await titledItems(store, activity);
    const versions = await store
      .collection(questionVersions)
      .find({ questionId: { in: items.map((it) => it.questionId) } });
    const numbers = new Map(versions.map(({ id, number }) => [id, number]));
    const header = [
      ...[say("class.student"), say("export.lms-id"), say("changes.question"), say("changes.attempt")],
      ...[`${say("changes.time")} (${activity.rules.timeZone})`, say("desk.points"), say("export.maximum")],
      ...[say("attempt.counts"), say("check.distance"), say("changes.version"), say("export.override")],
      ...[say("override.comment"), say("export.answer")],
    ];
    const lines = (await classOf(activity, res)).flatMap(({ name, lmsUserId, standing }) =>
      standing.questions.flatMap(({ item, attempts: own, counted }, index) =>
        own.map((attempt) => [
          ...[name, lmsUserId, items[index]?.title, attempt.number],
          ...[timeIn(activity, attempt.submittedAt), attemptPoints(attempt, item, activity.rules), item.points],
          ...[
            Number(attempt === counted),
            attempt.grade?.distance,
            numbers.get(attempt.versionId),
            attempt.override?.points,
          ],
          ...[attempt.override?.comment, attempt.answer],
        ]),
      ),
    );
    return [header, ...lines];
  };

  const changes: Sheet = async (activity, res, say) => [
    [
      `${say("changes.time")} (${activity.rules.timeZone})`,
      say("class.student"),
      ...(["question", "attempt", "before", "after", "version", "cause", "by"] as const).map((key) =>
        say(`changes.${key}`),
      ),
    ],
    ...(await changeLog(store, activity, res.locals.locale)).lines.map((it) => [
      timeIn(activity, it.at),
      ...[it.student, it.question, it.attempt, it.before, it.after, it.version, it.cause, it.staff],
    ]),
  ];

  const send =
    (name: "marks" | "attempts" | "changes", sheet: Sheet): RequestHandler =>
    async (_req, res) => {
      const say = sayTo(res);
      const activity = await launchedActivity(store, res);
      const text = writeCsv(await sheet(activity, res, say), res.locals.locale);
      download(res, `${activity.title} - ${say(`export.${name}`)}`, "csv", text);
    };
  return Router()
    .get("/marks.csv", send("marks", marks))
    .get("/attempts.csv", send("attempts", attempts))
    .get("/changes.csv", send("changes", changes));
}
