import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["src/workbench/page/vendor/"] },
  js.configs.recommended,
  { files: ["src/**", "tools/editor/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
