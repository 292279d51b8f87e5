// Bundles src/ into dist/. A few chunks load several times faster than a file per module, and the command's
// start-up time is mostly loading.
import { build } from "esbuild";
import { chmodSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";

/**
 * A script or style sheet, bundled and minified for a browser, with the licenses of the packages in it.
 * @param {string} path
 */
export async function inlineText(path) {
  const { outputFiles, metafile } = await build({
    entryPoints: [path],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    outdir: ".",
  });
  const folders = Object.keys(metafile.inputs).flatMap((file) => file.match(/.*node_modules\/[^/]+/) ?? []);
  const packages = [...new Set(folders)].map((folder) => ({
    name: basename(folder),
    license: readFileSync(`${folder}/LICENSE`, "utf8"),
  }));
  const notices = [...new Set(packages.map(({ license }) => license))].map((text) => {
    const names = packages.filter(({ license }) => license === text).map(({ name }) => name);
    return `/*! ${names.join(", ")}\n${text}*/\n`;
  });
  return outputFiles[0].text + notices.join("");
}

/**
 * `import text from "inline:./page.ts"` gives that file, bundled and minified for a browser, as a string.
 * @type {import("esbuild").Plugin}
 */
const inline = {
  name: "inline",
  setup(plugin) {
    plugin.onResolve({ filter: /^inline:/ }, ({ path, importer }) => ({
      path: basename(path),
      namespace: "inline",
      pluginData: resolve(dirname(importer), path.slice("inline:".length)),
    }));
    plugin.onLoad({ filter: /./, namespace: "inline" }, async ({ pluginData }) => ({
      contents: await inlineText(pluginData),
      loader: "text",
    }));
  },
};

/**
 * esbuild makes a chunk for each set of entries that share some code, and every `import()` is an entry. So each is led
 * through a stub that also imports what is loaded by then anyway, and all of that stays in one chunk.
 * @type {import("esbuild").Plugin}
 */
const fewChunks = {
  name: "few-chunks",
  setup(plugin) {
    plugin.onResolve({ filter: /^\./ }, ({ kind, path, importer }) => {
      if (kind !== "dynamic-import") return undefined;
      const target = resolve(dirname(importer), path);
      const [from, to] = [importer, target].map((file) => relative("src", file));
      return { path: `${from} > ${to}`, namespace: "late", pluginData: { importer, target } };
    });
    plugin.onLoad({ filter: /./, namespace: "late" }, ({ pluginData: { importer, target } }) => {
      const loaded = [resolve("src/index.ts"), importer].map((file) => `import ${JSON.stringify(file)};`);
      return { contents: `${loaded.join("")} export * from ${JSON.stringify(target)};`, resolveDir: "." };
    });
  },
};

/** Every file directly in src/ is an entry point, and so is every `*.worker.ts`. All land side by side in dist/. */
export async function bundle() {
  const files = readdirSync("src", { recursive: true, encoding: "utf8" });
  rmSync("dist", { recursive: true, force: true });
  /** @type {(pattern: RegExp, plugins: import("esbuild").Plugin[]) => Promise<unknown>} */
  const buildAll = (pattern, plugins) =>
    build({
      entryPoints: files
        .filter((file) => pattern.test(file))
        .map((file) => ({ in: `src/${file}`, out: basename(file, ".ts") })),
      outdir: "dist",
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "neutral",
      target: "es2023",
      packages: "external",
      plugins,
      logLevel: "warning",
    });
  await buildAll(/^[a-z]+\.ts$/, [inline, fewChunks]);
  await buildAll(/\.worker\.ts$/, []);
  chmodSync("dist/cli.js", 0o755);
}
