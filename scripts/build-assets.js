// Bundles each file directly in src/web/browser/ into dist/assets/. Its folders hold what the entries import.
import { build } from "esbuild";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";

const root = fileURLToPath(new URL("..", import.meta.url));
const entries = readdirSync(`${root}src/web/browser`).filter((name) => /(?<!\.d)\.(ts|css)$/.test(name));

const { outputFiles } = await build({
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
  write: false,
});

// Chunks are named by their content, so those of earlier builds would pile up.
rmSync(`${root}dist/assets`, { recursive: true, force: true });
for (const { path, contents } of outputFiles) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  writeFileSync(`${path}.gz`, gzipSync(contents, { level: 9 }));
  writeFileSync(`${path}.br`, brotliCompressSync(contents, { params: { [constants.BROTLI_PARAM_QUALITY]: 10 } }));
}
