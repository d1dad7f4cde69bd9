import { Router } from "express";
import { SCOPES } from "../../lti/vocabulary.js";
import type { CampusCourse } from "./campus.js";
import type { PlatformState } from "./state.js";
import { requireScope } from "./tokens.js";

/** As Canvas: ten unless the tool asks for more, and never more than fifty. */
const PAGE_SIZE = { usual: 10, most: 50 };

export function membershipsUrl({ url }: PlatformState, course: CampusCourse): string {
  return `${url}/lti/courses/${course.id}/members`;
}

/** Names and Roles, in pages. */
export function memberRoutes(state: PlatformState): Router {
  return Router().get("/lti/courses/:id/members", requireScope(state, SCOPES.members), (req, res) => {
    const course = state.campus.courses.get(String(req.params.id));
    if (!course) return void res.status(404).json({ error: "no such course" });
    const limit = Math.min(Number(req.query.limit) || PAGE_SIZE.usual, PAGE_SIZE.most);
    const from = Number(req.query.from) || 0;
    const all = state.campus.membersOf(course);
    const url = membershipsUrl(state, course);
    if (from + limit < all.length) res.links({ next: `${url}?limit=${limit}&from=${from + limit}` });
    res.type("application/vnd.ims.lti-nrps.v2.membershipcontainer+json").json({
      id: url,
      context: { id: course.id, title: course.title },
      members: all.slice(from, from + limit).map(({ id, name, role }) => ({
        status: "Active",
        user_id: id,
        name,
        roles: state.flavour.roles.roster[role],
      })),
    });
  });
}
