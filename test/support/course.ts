import { EventEmitter } from "node:events";
import { createActivity, type ActivityContent } from "../../src/course/activities.js";
import { participate, recordArrival, type Arrival } from "../../src/course/arrival.js";
import { createDatabase } from "../../src/course/databases.js";
import { deliveries } from "../../src/course/deliveries.js";
import type { Grader } from "../../src/course/grader.js";
import { randomId, scopedId } from "../../src/course/ids.js";
import { ACTIVITY_PARAMETER } from "../../src/course/links.js";
import { createQuestion, currentVersion, type QuestionContent } from "../../src/course/questions.js";
import { switchVersions, type Regrade } from "../../src/course/regrade/regrades.js";
import type { Services } from "../../src/course/services.js";
import { submitAnswer } from "../../src/course/submit.js";
import { FERRIES } from "../../src/course/starter/ferries.js";
import { createSandbox } from "../../src/sandbox/sandbox.js";
import { openStore } from "../../src/store/open.js";
import { createLog } from "../../src/web/log.js";

/** Takes an answer for its own distance, a point each, so that tests of the rules do not depend on the costs of edits. */
export const numberGrader = (): Grader => ({
  async grade({ maxPoints = 1 }, answer) {
    const distance = parseFloat(answer);
    const words = {
      text: { en: "Use the secret.", de: "Nimm das Geheimnis." },
      hint: { en: "A hint.", de: "Ein Tipp." },
    };
    const findings = distance > 0 ? [{ edit: "any", cost: distance, before: "", after: "secret", ...words }] : [];
    const points = Math.max(maxPoints - distance, 0);
    const rest = { optimal: true, syntax: "ok", reference: 0, steps: [], deductions: [] } as const;
    return { distance, difficulty: maxPoints, scale: 1, points, maxPoints, findings, ...rest };
  },
  describe: async () => ({ difficulty: 10, scale: 1 }),
  expect: () => {},
  backlog: () => 0,
  isBusy: () => false,
  close: async () => {},
});

/** Gives a question its next version at once. Earlier attempts keep theirs, and their mark. */
export async function reviseQuestion({ store }: Services, questionId: string, changes: Partial<QuestionContent>) {
  const from = await currentVersion(store, questionId);
  const version = { ...from, ...changes, id: randomId(), number: from.number + 1 };
  await switchVersions(store, { revisions: [{ fromId: from.id, version }] } as Regrade);
  return version;
}

/** The course logic without a server: one student, an activity with two questions of 10 points, and a clock to set. */
export async function courseFixture(rules: ActivityContent["rules"] = {}, launch: Partial<Arrival> = {}) {
  const clock = { now: Date.UTC(2030, 0, 1) };
  const store = await openStore({});
  const services: Services = {
    store,
    grader: numberGrader(),
    sandbox: createSandbox(),
    log: createLog("silent"),
    events: new EventEmitter(),
    now: () => clock.now,
  };
  const deployment = { issuer: "https://lms.example", clientId: "client", deploymentId: "1" };
  const owner = { ownerId: scopedId(deployment, "user", "1"), courseId: scopedId(deployment, "course", "1") };
  const { id: databaseId } = await createDatabase(store, owner, "Ferries", FERRIES);
  const content = { databaseId, text: "", grading: { references: ["SELECT name FROM ferry"] } };
  const questionIds: string[] = [];
  for (const title of ["One", "Two"])
    questionIds.push((await createQuestion(services, owner, { ...content, title })).id);
  const items = questionIds.map((questionId) => ({ questionId, points: 10 }));
  const activity = await createActivity(store, owner, { title: "Sheet", items, rules });

  const arrive = (changes: Partial<Arrival> = {}) =>
    recordArrival(services, {
      deployment,
      user: { id: "2" },
      role: "student",
      locale: "en",
      course: { id: "1" },
      link: { id: "1", lineItemUrl: "https://lms.example/items/1" },
      custom: { [ACTIVITY_PARAMETER]: activity.id },
      dates: {},
      ...changes,
    });
  const visitor = await arrive(launch);
  const { id } = await participate(services, visitor, activity.id);

  return {
    ...{ services, store, clock, deployment, owner, content, activity, questionIds, arrive, participationId: id },
    delivery: () => store.collection(deliveries).get(id),
    /** Waits for the mark. */
    async submit(answer: string, question = 0) {
      const participation = await participate(services, visitor, activity.id);
      const submission = await submitAnswer(
        services,
        activity,
        participation,
        questionIds[question] ?? "other",
        answer,
      );
      if (submission.ok) await submission.finished;
      return submission.ok ? submission.attempt.number : submission.refusal;
    },
  };
}
