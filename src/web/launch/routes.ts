import { Router, type RequestHandler } from "express";
import { recordArrival } from "../../course/arrival.js";
import { verifyLaunch } from "../../lti/launch.js";
import { beganIn, beginLogin, findLogin, LOGIN_LIFE_MS } from "../../lti/login.js";
import { toolKeySet } from "../../lti/platforms.js";
import { openSession } from "../../lti/sessions.js";
import { LTI_PATHS } from "../../lti/vocabulary.js";
import type { Context } from "../context.js";
import { readCookie, setCookie, type CookiePlace } from "../cookies.js";
import { bodyOf, textField } from "../forms.js";
import { translate } from "../messages/catalogue.js";
import { parseSmallBody, sessionCookie, sessionPath } from "../session.js";
import { render } from "../views.js";
import { comesFromOurPage, enterSession, fetchLoginSecret, newWindowUrl, storeLoginSecret } from "./cookieless.js";

const COOKIE_CHECK_PATH = "/lti/cookies";
const FIRST_PAGE = { student: "/student/activity", staff: "/instructor/home" };

/** One for each login, so that launches in two tabs do not disturb each other. */
const loginCookie = (state: string): CookiePlace => ({ name: `qm_login_${state}`, path: "/lti" });

export function launchRoutes(context: Context): Router {
  const { lti, store, settings } = context;
  const { publicUrl } = settings;

  const login: RequestHandler = async (req, res) => {
    const { login, browserSecret } = await beginLogin(lti, { ...req.query, ...bodyOf(req) });
    setCookie(res, publicUrl, loginCookie(login.id), browserSecret, LOGIN_LIFE_MS);
    res.redirect(303, `${COOKIE_CHECK_PATH}?state=${login.id}`);
  };

  // Before the LMS is asked: Moodle answers each login once, so afterwards a new window would come too late.
  const checkCookies: RequestHandler = async (req, res) => {
    const login = await findLogin(lti, req.query.state);
    if (beganIn(login, readCookie(req, publicUrl, loginCookie(login.id)))) {
      return res.redirect(303, login.authenticationUrl);
    }
    // A new login, because the first one's secret went with its cookie, and must not go to whoever knows its state.
    const next = login.request.lti_storage_target
      ? await beginLogin(lti, login.request, { cookieless: true })
      : undefined;
    if (next?.login.storage) return storeLoginSecret(res, next.login, next.login.storage, next.browserSecret);
    const title = translate(res.locals.locale, "launch.cookies.title");
    render(res, "lti/cookies", { title, loginUrl: newWindowUrl(login) });
  };

  const launch: RequestHandler = async (req, res) => {
    const [token, state = "", fetched] = ["id_token", "state", "browser_secret"].map((name) => textField(req, name));
    const cookie = loginCookie(state);
    const kept = readCookie(req, publicUrl, cookie);
    const login = token !== undefined && kept === undefined ? await findLogin(lti, state) : undefined;
    const storage = login?.storage;
    if (token && storage && fetched === undefined) return fetchLoginSecret(res, login, storage, token);

    const verified = await verifyLaunch(lti, bodyOf(req), storage && comesFromOurPage(req, publicUrl) ? fetched : kept);
    const visitor = await recordArrival(context, verified);
    const { session, secret } = await openSession(store, visitor, verified, settings.sessionHours * 3_600_000, storage);
    const firstPage = sessionPath(session.id) + FIRST_PAGE[session.role];
    if (storage) return enterSession(res, session.id, storage, firstPage, secret);
    setCookie(res, publicUrl, cookie, "", 0);
    // Without a lifetime, so that closing the browser of a shared computer ends it.
    setCookie(res, publicUrl, sessionCookie(session.id), secret);
    res.redirect(303, firstPage);
  };

  return Router()
    .get(LTI_PATHS.login, login)
    .post(LTI_PATHS.login, parseSmallBody, login)
    .get(COOKIE_CHECK_PATH, checkCookies)
    .all(LTI_PATHS.launch, parseSmallBody, launch)
    .get(LTI_PATHS.keys, async (_req, res) => void res.json(await toolKeySet(lti)));
}
