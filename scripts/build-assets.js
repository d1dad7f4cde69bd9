// Bundles each file directly in src/web/browser/ into dist/assets/. Its folders hold what the entries import.
import { build } from "esbuild";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const entries = readdirSync(`${root}src/web/browser`).filter((name) => /(?<!\.d)\.(ts|css)$/.test(name));

await build({
  absWorkingDir: root,
  entryPoints: entries.map((name) => `src/web/browser/${name}`),
  outdir: "dist/assets",
  chunkNames: "shared/[name]-[hash]",
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target: ["es2022", "chrome110", "firefox115", "safari16"],
  logLevel: "warning",
});
