import { Router } from "express";
import { activities } from "../../course/activities.js";
import { allRequests, copyRequests, copyToLink, type OpenRequest } from "../../course/course-copy.js";
import { memberId, members, type Course, type Member } from "../../course/courses.js";
import type { Store } from "../../store/store.js";
import type { Context } from "../context.js";
import { PageError } from "../errors.js";
import { textField } from "../forms.js";
import { ADMIN_PATH } from "./sign-in.js";

// With the LMS's ids, because a teacher can give a course, and perhaps themselves, any name.
const courseName = ({ title, lmsCourseId }: Course): string => `${title ?? ""} (ID ${lmsCourseId})`.trim();
const personName = ({ name, lmsUserId }: Member): string => `${name ?? ""} (ID ${lmsUserId})`.trim();

async function described(store: Store, { request, link, course, source }: OpenRequest): Promise<object> {
  const people = store.collection(members);
  const staff = (await people.find({ courseId: course.id })).filter(({ role }) => role === "staff");
  const asker = await people.get(memberId(course.id, request.ownerId));
  const students = [];
  for (const member of staff) {
    const there = source && (await people.get(memberId(source.course.id, member.userId)));
    if (there?.role === "student") students.push(personName(member));
  }
  return {
    id: request.id,
    issuer: course.deployment.issuer,
    name: asker ? personName(asker) : "?",
    link: link.title ?? link.lmsLinkId,
    course: courseName(course),
    students: students.join(", "),
    source: source && {
      id: source.activity.id,
      title: source.activity.title,
      course: courseName(source.course),
      others: (await store.collection(activities).count({ courseId: source.course.id })) - 1,
    },
  };
}

/** For the admin page: who asks for what, and nothing of the questions. */
export async function describeRequests(store: Store): Promise<object[]> {
  return Promise.all((await allRequests(store)).map((open) => described(store, open)));
}

export function copyRequestRoutes(context: Context): Router {
  const { store, log } = context;
  return Router().post("/copy-requests/:id", async (req, res) => {
    if (textField(req, "answer") !== "allow") {
      await store.collection(copyRequests).delete(req.params.id);
      return res.redirect(303, ADMIN_PATH);
    }
    const open = (await allRequests(store)).find(({ request }) => request.id === req.params.id);
    // The asker can point the link at another activity after the admin has read the page.
    if (!open?.source || open.source.activity.id !== textField(req, "source"))
      throw new PageError(409, "admin.copy.changed");
    const { request, link, source } = open;
    const how = { wantedId: request.wantedId, wholeCourse: Boolean(textField(req, "wholeCourse")) };
    await copyToLink(context, request.ownerId, link, source.activity, how);
    log.info(
      { activityId: source.activity.id, courseId: link.courseId, wholeCourse: how.wholeCourse },
      "the admin allowed a copy",
    );
    res.redirect(303, `${ADMIN_PATH}?copied`);
  });
}
