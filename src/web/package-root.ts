import { fileURLToPath } from "node:url";

// This file is two folders below the root, in src/ and in dist/ alike.
const fromRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const VIEWS_DIR = fromRoot("views");
export const ASSETS_DIR = fromRoot("dist/assets");
