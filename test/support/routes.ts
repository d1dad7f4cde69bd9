import type { Router } from "express";

/** Express does not keep the path that a router is mounted at, but can say whether one matches. */
const MOUNTS = ["/admin", "/s/:id/student", "/s/:id/instructor"];
type Layer = Router["stack"][number] & { slash: boolean; match(path: string): boolean };

/** Every route of a router and of those within it, as `GET /path`. */
export function routesOf(router: Router, prefix = ""): string[] {
  return (router.stack as Layer[]).flatMap((layer) => {
    const { route, handle, slash } = layer;
    if (route)
      return [route.path].flat().map((path) => `${route.stack[0]!.method?.toUpperCase() ?? "ALL"} ${prefix}${path}`);
    if (!("stack" in handle)) return [];
    return routesOf(handle as Router, slash ? prefix : MOUNTS.find((path) => layer.match(path)));
  });
}
