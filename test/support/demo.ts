import { createActivity, type ActivityContent } from "../../src/course/activities.js";
import { createDatabase } from "../../src/course/databases.js";
import { scopedId } from "../../src/course/ids.js";
import { ACTIVITY_PARAMETER } from "../../src/course/links.js";
import { createQuestion } from "../../src/course/questions.js";
import { startDemo, type DemoOptions } from "../../src/demo/demo.js";
import { FERRIES } from "../../src/course/starter/ferries.js";
import { createLog } from "../../src/web/log.js";

export type TestDemo = Awaited<ReturnType<typeof startTestDemo>>;

/** The demo on free ports and cross-site, with its log kept in `logLines`. It needs `npm run build` first. */
export async function startTestDemo(options: Partial<DemoOptions> = {}) {
  const logLines: string[] = [];
  const log = createLog("debug", { write: (line) => void logLines.push(line) });
  // Each further thread would load and compile the grader again.
  const environment = { GRADING_THREADS: "1", ...options.environment };
  const demo = await startDemo({ port: 0, crossSite: true, ...options, environment, parts: { log, ...options.parts } });
  const { campus, deployment } = demo.platform;
  const { context } = demo.tool;
  const course = campus.courses.get("1")!;
  const [instructor, student] = [campus.users.get("1")!, campus.users.get("2")!];
  const owner = {
    ownerId: scopedId(deployment, "user", instructor.id),
    courseId: scopedId(deployment, "course", course.id),
  };

  return {
    ...demo,
    context,
    toolUrl: context.settings.publicUrl,
    logLines,
    course,
    instructor,
    student,
    owner,
    newStudent: (locale = "en") =>
      campus.enrol(course, campus.addUser(`Test student ${campus.users.size}`, locale), "Learner"),

    /** A new link to a new activity on the ferries, with a question of 10 points for each reference. */
    async addActivity(references: string[], rules: ActivityContent["rules"] = {}) {
      const database = await createDatabase(context.store, owner, "Ferries", FERRIES);
      const items = [];
      for (const reference of references) {
        const { id } = await createQuestion(context, owner, {
          databaseId: database.id,
          title: `Question ${items.length + 1}`,
          text: "Write the query.",
          grading: { references: [reference], maxPoints: 10 },
        });
        items.push({ questionId: id, points: 10 });
      }
      const activity = await createActivity(context.store, owner, { title: "Test activity", items, rules });
      const custom = { [ACTIVITY_PARAMETER]: activity.id };
      return {
        activity,
        link: campus.addLink(course, { title: activity.title, custom, scoreMaximum: 10 * items.length }),
      };
    },
  };
}
