import { CLAIMS } from "../../lti/vocabulary.js";
import type { LinkSettings } from "./campus.js";
import { rescaled, standard, type Flavour, type Refusal } from "./flavour.js";

const seconds = (time: number): number => Math.floor(time / 1000);

/** Each value stands under its key and under that key in lower case, and ends at its first line break. */
function customAsMoodleSends(custom: unknown): Record<string, string> {
  return Object.fromEntries(
    Object.entries(custom ?? {}).flatMap(([name, value]) =>
      [name, name.toLowerCase()].map((key) => [key, String(value).split("\n")[0] ?? ""]),
    ),
  );
}

/** As Moodle 4.4 was seen to behave. */
export const moodle: Flavour = {
  ...standard,
  product: "moodle",
  paths: {
    authenticate: "/mod/lti/auth.php",
    token: "/mod/lti/token.php",
    keys: "/mod/lti/certs.php",
    configuration: "/mod/lti/openid-configuration.php",
    registration: "/mod/lti/openid-registration.php",
  },
  lineItemQuery: "?type_id=1",
  roles: {
    launch: { ...standard.roles.launch, Assistant: standard.roles.launch.Instructor },
    roster: { Learner: ["Learner"], Instructor: ["Instructor"], Assistant: ["Learner"] },
  },
  // A new tool is pending until an admin activates it.
  register: ({ claims }, again) => ({ active: again, sendsNames: Array.isArray(claims) && claims.includes("name") }),

  acceptItem({ url, lineItem }, launchUrl): LinkSettings | Refusal {
    if (url !== undefined && url.split("?")[0] !== launchUrl)
      return { status: 400, error: "No launch of that URL would work." };
    const maximum = lineItem?.scoreMaximum ?? 100;
    const fits = Number.isInteger(maximum) && maximum >= 1 && maximum <= 100;
    return fits ? {} : { status: 400, error: "The maximum grade must be a whole number from 1 to 100." };
  },

  claims: (claims, { link }) => ({
    ...claims,
    [CLAIMS.custom]: customAsMoodleSends(claims[CLAIMS.custom]),
    ...(link?.settings?.secondLineItem && {
      [CLAIMS.endpoint]: { ...(claims[CLAIMS.endpoint] as object), lineitem: undefined },
    }),
  }),

  acceptScore(score, link, scoreMaximum, previous) {
    const gradable = link.course.roles.get(score.userId) === "Learner";
    if (!gradable || /\p{Surrogate}/u.test(score.comment ?? ""))
      return { status: 400, error: "Incorrect score received" };
    if (previous && seconds(previous.timestamp) >= seconds(Date.parse(score.timestamp))) {
      return { status: 409, error: "Refusing score with an earlier timestamp" };
    }
    if (previous?.locked) return { status: 500, error: "Failed to update the grade" };
    if (previous?.overridden) return previous;
    return {
      points: score.gradingProgress === "FullyGraded" ? rescaled(score, scoreMaximum) : undefined,
      comment: score.comment?.split("\0")[0],
      // Of its arrival, not the score's own.
      timestamp: Date.now(),
    };
  },
};
