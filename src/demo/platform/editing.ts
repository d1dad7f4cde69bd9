import { Router, type Request } from "express";
import { jwtVerify } from "jose";
import { z } from "zod";
import { randomId } from "../../course/ids.js";
import { CLAIMS } from "../../lti/vocabulary.js";
import { notFound } from "../../web/errors.js";
import { textField } from "../../web/forms.js";
import { render } from "../../web/views.js";
import type { CampusLink } from "./campus.js";
import { loginUrl } from "./launches.js";
import { COURSE_PATH, visitOf, type Visit } from "./pages.js";
import type { PlatformState } from "./state.js";

const DATA = "https://purl.imsglobal.org/spec/lti-dl/claim/data";
const ITEMS = "https://purl.imsglobal.org/spec/lti-dl/claim/content_items";
const EMPTY_LINK_MAXIMUM = 100;

const responseSchema = z.object({
  [CLAIMS.messageType]: z.literal("LtiDeepLinkingResponse"),
  [CLAIMS.version]: z.literal("1.3.0"),
  [CLAIMS.deploymentId]: z.string(),
  nonce: z.string(),
  iat: z.number(),
  exp: z.number(),
  [DATA]: z.string(),
  [ITEMS]: z.array(
    z.object({
      type: z.literal("ltiResourceLink"),
      title: z.string(),
      url: z.string().optional(),
      custom: z.record(z.string(), z.string()).default({}),
      lineItem: z.object({ scoreMaximum: z.number().positive() }).optional(),
    }),
  ),
});

/** With `?many`, it asks as Canvas's `link_selection` does when a teacher adds to a module. */
const takesMany = (req: Request): boolean => req.query.many !== undefined;

/** What an instructor does to a course: add an activity by Deep Linking, duplicate one, and copy the course. */
export function editingRoutes(state: PlatformState): Router {
  const { campus, deployment } = state;
  /** The `data` of each deep linking request that has not been answered. */
  const awaited = new Set<string>();

  function editorOf(req: Request): Visit {
    const visit = visitOf(state, req);
    if (!visit.instructor) throw notFound();
    return visit;
  }

  return Router()
    .get(`${COURSE_PATH}/add`, (req, res) => {
      const visit = editorOf(req);
      const frameUrl = `${visit.home}/add/launch${takesMany(req) ? "?many" : ""}`;
      render(res, "demo/link", { ...visit, title: "Add activity", frameUrl });
    })
    .get(`${COURSE_PATH}/add/launch`, (req, res) => {
      const { user, course, home } = editorOf(req);
      const data = randomId();
      awaited.add(data);
      const claims = {
        [CLAIMS.messageType]: "LtiDeepLinkingRequest",
        [CLAIMS.deepLinking]: {
          deep_link_return_url: `${state.url}${home}/add/return`,
          accept_types: ["ltiResourceLink"],
          accept_presentation_document_targets: ["iframe"],
          accept_multiple: takesMany(req),
          data,
        },
      };
      res.redirect(303, loginUrl(state, { user, course, claims }));
    })
    .post(`${COURSE_PATH}/add/return`, async (req, res) => {
      const visit = editorOf(req);
      const expected = { algorithms: ["RS256"], issuer: deployment.clientId, audience: deployment.issuer };
      const token = await jwtVerify(textField(req, "JWT") ?? "", state.tool.keys, expected).catch(() => undefined);
      const { data: response } = responseSchema.safeParse(token?.payload);
      if (response?.[CLAIMS.deploymentId] !== deployment.deploymentId || !awaited.delete(response[DATA])) {
        const message = "The tool's answer was not valid, or had been used.";
        return render(res.status(400), "message", { title: "Nothing was added", message });
      }
      let link: CampusLink | undefined;
      for (const item of response[ITEMS]) {
        const settings = state.flavour.acceptItem(item, state.tool.launchUrl);
        if ("error" in settings) {
          return render(res.status(settings.status), "message", {
            title: "Nothing was added",
            message: settings.error,
          });
        }
        link = campus.addLink(visit.course, { ...item, scoreMaximum: item.lineItem?.scoreMaximum });
        link.settings = settings;
      }
      render(res, "demo/added", { ...visit, title: link ? "The activity was added" : "Nothing was added", link });
    })
    .post(`${COURSE_PATH}/links`, (req, res) => {
      const { course, home } = editorOf(req);
      campus.addLink(course, { title: `Link ${campus.linksOf(course).length + 1}`, scoreMaximum: EMPTY_LINK_MAXIMUM });
      res.redirect(303, home);
    })
    .post(`${COURSE_PATH}/links/:linkId/duplicate`, (req, res) => {
      const { course, home } = editorOf(req);
      const link = campus.links.get(String(req.params.linkId));
      if (link?.course !== course) throw notFound();
      campus.copyLink(link, course, `${link.title} (copy)`);
      res.redirect(303, home);
    })
    .post(`${COURSE_PATH}/copy`, (req, res) => {
      const { user, course } = editorOf(req);
      const copy = campus.copyCourse(course, `${course.title} (copy)`);
      // A real copy starts without students. Here they come along, so that there is someone to try it as.
      for (const member of campus.membersOf(course)) campus.enrol(copy, member, member.role);
      res.redirect(303, `/as/${user.id}/courses/${copy.id}`);
    });
}
