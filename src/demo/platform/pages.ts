import { Router, type Request } from "express";
import { notFound } from "../../web/errors.js";
import { render } from "../../web/views.js";
import type { CampusCourse, CampusLink, CampusUser } from "./campus.js";
import { loginUrl } from "./launches.js";
import type { PlatformState } from "./state.js";

export interface Visit {
  readonly user: CampusUser;
  readonly course: CampusCourse;
  readonly instructor: boolean;
  /** The path of the course's page for this user. */
  readonly home: string;
  readonly styles: readonly string[];
}

/** There are no passwords and no cookies: the address says who is visiting, so each tab can be someone else. */
export const COURSE_PATH = "/as/:userId/courses/:courseId";
const homeOf = (user: CampusUser, course: CampusCourse): string => `/as/${user.id}/courses/${course.id}`;

/** For a route below COURSE_PATH. It is also the data of the `demo/bar` partial. */
export function visitOf({ campus }: PlatformState, req: Request): Visit {
  const user = campus.users.get(String(req.params.userId));
  const course = campus.courses.get(String(req.params.courseId));
  const role = user && course?.roles.get(user.id);
  if (!user || !course || !role) throw notFound();
  return { user, course, instructor: role === "Instructor", home: homeOf(user, course), styles: ["demo"] };
}

export function pageRoutes(state: PlatformState): Router {
  const { campus } = state;

  function linkOf(req: Request, { course }: Visit): CampusLink {
    const link = campus.links.get(String(req.params.linkId));
    if (link?.course !== course) throw notFound();
    return link;
  }

  function rowFor({ id, title, lineItem }: CampusLink, user: CampusUser): object {
    const result = lineItem?.results.get(user.id);
    return { id, title, max: lineItem?.scoreMaximum, graded: result?.points !== undefined, ...result };
  }

  return Router()
    .get("/", (_req, res) => {
      const courses = [...campus.courses.values()].map((course) => ({
        title: course.title,
        members: campus
          .membersOf(course)
          .map((member) => ({ name: member.name, student: member.role === "Learner", home: homeOf(member, course) }))
          .sort((a, b) => Number(b.student) - Number(a.student)),
      }));
      render(res, "demo/start", { title: "Querymark demo", courses });
    })
    .get(COURSE_PATH, (req, res) => {
      const visit = visitOf(state, req);
      const links = campus.linksOf(visit.course).map((link) => rowFor(link, visit.user));
      render(res, "demo/course", { ...visit, title: visit.course.title, links });
    })
    .get(`${COURSE_PATH}/links/:linkId`, (req, res) => {
      const visit = visitOf(state, req);
      const link = linkOf(req, visit);
      render(res, "demo/link", { ...visit, title: link.title, frameUrl: `${visit.home}/links/${link.id}/launch` });
    })
    .get(`${COURSE_PATH}/links/:linkId/launch`, (req, res) => {
      const visit = visitOf(state, req);
      res.redirect(303, loginUrl(state, { user: visit.user, course: visit.course, link: linkOf(req, visit) }));
    })
    .get(`${COURSE_PATH}/gradebook`, (req, res) => {
      const visit = visitOf(state, req);
      const links = campus.linksOf(visit.course).filter(({ lineItem }) => lineItem);
      const students = campus
        .membersOf(visit.course)
        .filter(({ id, role }) => role === "Learner" && (visit.instructor || id === visit.user.id))
        .map((student) => ({ name: student.name, rows: links.map((link) => rowFor(link, student)) }));
      render(res, "demo/gradebook", { ...visit, title: "Gradebook", students });
    })
    .post(`${COURSE_PATH}/language`, (req, res) => {
      const { user, home } = visitOf(state, req);
      user.locale = user.locale === "en" ? "de" : "en";
      res.redirect(303, home);
    });
}
