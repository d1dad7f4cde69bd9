import { setImmediate } from "node:timers/promises";
import type { Grade } from "../../grading/types.js";
import { required } from "../../store/update.js";
import { activities, type Activity, type Item } from "../activities.js";
import type { Attempt } from "../attempts.js";
import { datasets, type Dataset } from "../databases.js";
import { derivedId, randomId } from "../ids.js";
import { gradingSettings, type QuestionVersion } from "../questions.js";
import type { Services } from "../services.js";
import { gradeBatches, REGRADE_LIFE_MS } from "./regrades.js";

/** Enough to keep the workers busy, and few enough that a student's submission waits for no more than these. */
const IN_FLIGHT = 8;
const GRADES_IN_A_BATCH = 100;

/** An attempt with the version that is to mark it. `item` is missing if the activity no longer has the question. */
export interface Task {
  readonly attempt: Attempt;
  readonly version: QuestionVersion;
  readonly activity: Activity;
  readonly item: Item | undefined;
}

/** Grades for one run of a regrade: each text once. */
export class Marker {
  private readonly grades = new Map<string, Promise<Grade | undefined>>();
  private unsaved: [string, Grade][] = [];
  private readonly datasets = new Map<string, Promise<Dataset>>();
  private readonly activities = new Map<string, Activity>();

  private constructor(
    private readonly services: Services,
    private readonly regradeId: string,
  ) {}

  static async open(services: Services, regradeId: string): Promise<Marker> {
    const marker = new Marker(services, regradeId);
    for (const { grades } of await services.store.collection(gradeBatches).find({ regradeId })) {
      for (const [key, grade] of Object.entries(grades)) marker.grades.set(key, Promise.resolve(grade));
    }
    return marker;
  }

  async taskFor(attempt: Attempt, version: QuestionVersion): Promise<Task> {
    const activity =
      this.activities.get(attempt.activityId) ??
      (await required(this.services.store.collection(activities), attempt.activityId));
    this.activities.set(activity.id, activity);
    return { attempt, version, activity, item: activity.items.find((it) => it.questionId === attempt.questionId) };
  }

  /** So that a further pass sees points and rules that have changed meanwhile. */
  forgetActivities(): void {
    this.activities.clear();
  }

  /** Undefined if the grader failed on this answer. */
  grade({ attempt, version, item }: Task): Promise<Grade | undefined> {
    const { store, grader, log } = this.services;
    const key = derivedId(version.id, item?.points, attempt.answer);
    const known = this.grades.get(key);
    if (known) return known;
    const dataset = this.datasets.get(version.datasetId) ?? required(store.collection(datasets), version.datasetId);
    this.datasets.set(version.datasetId, dataset);
    const grade = dataset.then(async (content) => {
      const result = await grader
        .grade(gradingSettings(version, content, item?.points), attempt.answer)
        .catch((err: unknown) => {
          log.error({ err, attemptId: attempt.id }, "regrading failed");
        });
      if (result) this.unsaved.push([key, result]);
      return result ?? undefined;
    });
    this.grades.set(key, grade);
    return grade;
  }

  /** Stores the new grades once there are enough for a batch, or with `all`, whatever there is. */
  async save(all: boolean): Promise<void> {
    if (this.unsaved.length < (all ? 1 : GRADES_IN_A_BATCH)) return;
    const { regradeId, services } = this;
    const grades = Object.fromEntries(this.unsaved.splice(0));
    const expiresAt = services.now() + REGRADE_LIFE_MS;
    await services.store.collection(gradeBatches).insert({ id: randomId(), regradeId, grades, expiresAt });
  }
}

/** Works through the items a few at a time, until `work` returns false. Returns whether it got through all. */
export async function workThrough<T>(items: readonly T[], work: (item: T) => Promise<boolean>): Promise<boolean> {
  const queue = items.values();
  let going = true;
  const lanes = Array.from({ length: IN_FLIGHT }, async () => {
    try {
      for (const item of queue) {
        // SQLite answers without a turn of the event loop, in which requests could be served.
        await setImmediate();
        if (!going) return;
        if (!(await work(item))) going = false;
      }
    } catch (error) {
      going = false;
      throw error;
    }
  });
  for (const lane of await Promise.allSettled(lanes)) if (lane.status === "rejected") throw lane.reason;
  return going;
}

/** Reports how far the work has got. False if it has to stop. */
export type Report = (done: number, total: number) => Promise<boolean>;
