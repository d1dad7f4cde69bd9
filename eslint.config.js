import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";

// A folder imports only from the folders before it.
const layers = ["sql", "edits", "distance", "grading", "sandbox", "store", "course", "lti", "web", "demo", "cli"];
const pureLayers = layers.slice(0, 4);

function layerRules(layer, position) {
  const later = [...layers.slice(position + 1).map((name) => `${name}/`), "index\\.js$"];
  const patterns = [
    { regex: `^(\\.\\./)+(${later.join("|")})`, message: `${layer}/ imports only from earlier layers.` },
  ];
  const files = [`src/${layer}/**`];
  if (!pureLayers.includes(layer)) return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
  patterns.push({ regex: "^node:", message: `${layer}/ is pure: no Node API.` });
  return {
    files,
    rules: {
      "no-restricted-imports": ["error", { patterns, paths: builtinModules }],
      "no-restricted-globals": ["error", "process", "Buffer", "Date", "performance", "console", "fetch", "setTimeout"],
      "no-restricted-properties": ["error", { object: "Math", property: "random" }, { property: "localeCompare" }],
    },
  };
}

export default defineConfig(
  { ignores: ["dist", "coverage", "data"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  layers.map(layerRules),
);
