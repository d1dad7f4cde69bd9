import { createActivity } from "../course/activities.js";
import { createDatabase } from "../course/databases.js";
import { scopedId } from "../course/ids.js";
import { ACTIVITY_PARAMETER } from "../course/links.js";
import { createQuestion } from "../course/questions.js";
import type { Services } from "../course/services.js";
import type { Platform } from "./platform/platform.js";
import { FERRIES } from "../course/starter/ferries.js";
import { SAMPLE_ACTIVITIES } from "../course/starter/questions.js";

const POINTS = 10;

/** Makes the course on the platform and its activities in the tool, as if its instructor had added them. */
export async function addSampleCourse(services: Services, { campus, deployment }: Platform): Promise<void> {
  const course = campus.addCourse("Introduction to SQL");
  const instructor = campus.enrol(course, campus.addUser("Demo instructor"), "Instructor");
  campus.enrol(course, campus.addUser("Demo student"), "Learner");
  campus.enrol(course, campus.addUser("Second demo student"), "Learner");

  const owner = {
    ownerId: scopedId(deployment, "user", instructor.id),
    courseId: scopedId(deployment, "course", course.id),
  };
  const { id: databaseId } = await createDatabase(services.store, owner, "Island ferries", FERRIES);
  for (const { title, questions } of SAMPLE_ACTIVITIES) {
    const items = [];
    for (const { reference, ...wording } of questions) {
      const grading = { references: [reference], maxPoints: POINTS };
      const question = await createQuestion(services, owner, { ...wording, databaseId, grading });
      items.push({ questionId: question.id, points: POINTS });
    }
    const activity = await createActivity(services.store, owner, { title, items });
    campus.addLink(course, {
      title,
      custom: { [ACTIVITY_PARAMETER]: activity.id },
      scoreMaximum: POINTS * items.length,
    });
  }
}
