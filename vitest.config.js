import { defineConfig } from "vitest/config";

// These need more than Node: each has a folder under test/ and a `test:NAME` script.
const apart = ["ssh", "databases", "browser", "package"];

// The timeouts guard against hangs. No test measures speed.
const project = (name, include, exclude) => ({
  test: { name, include, exclude, testTimeout: 300_000, hookTimeout: 300_000 },
});

export default defineConfig({
  test: {
    projects: [
      project(
        "unit",
        ["test/**/*.test.ts"],
        apart.map((name) => `test/${name}/**`),
      ),
      ...apart.map((name) => project(name, [`test/${name}/**/*.test.ts`], [])),
    ],
  },
});
