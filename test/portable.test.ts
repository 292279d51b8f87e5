import { build } from "esbuild";
import { expect, test } from "vitest";

test("the root entry bundles for a browser with no Node module and no package", async () => {
  const { metafile } = await build({
    entryPoints: ["dist/index.js"],
    bundle: true,
    format: "esm",
    platform: "browser",
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((file) => !file.startsWith("dist/"))).toEqual([]);
});
