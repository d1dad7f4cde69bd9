import { Router } from "express";
import type { Context } from "../context.js";
import { copyRoutes } from "./copies.js";
import { homeRoutes } from "./home.js";
import { pickerRoutes } from "./picker.js";

/** Below `/s/:sessionId/instructor`, for staff only. Every launch by staff leads to `/home`. */
export function instructorRoutes(context: Context): Router {
  return Router().use([homeRoutes, pickerRoutes, copyRoutes].map((routes) => routes(context)));
}
