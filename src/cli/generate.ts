import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { Argument, type Command } from "commander";
import { UsageError, counted } from "../graph/errors.js";
import { MAX_EDGES, MAX_SITES, MAX_VERTICES } from "../graph/limits.js";
import { AtomicFile } from "./atomic-file.js";
import { FAMILIES, type FamilyName, type Recipe, generate } from "./families.js";
import { wholeNumber } from "./flags.js";
import { print } from "./terminal.js";

export function addGenerateCommand(program: Command): void {
  const families = Object.entries(FAMILIES).map(([name, { summary }]) => `  ${name.padEnd(12)} ${summary}`);
  program
    .command("generate")
    .summary("write a seeded sample graph, split between sites")
    .description(
      "Writes a sample graph as one CSV file for each site: a.csv, b.csv and so on. The same flags give the same files.",
    )
    .addArgument(new Argument("<family>", "the kind of graph").choices(Object.keys(FAMILIES)))
    .option("-n, --vertices <n>", "how many vertices", wholeNumber(2, MAX_VERTICES), 1000)
    .option(
      "-m, --edges <n>",
      "about how many edges (default: 100 for each vertex, or what the family fixes)",
      wholeNumber(0, MAX_EDGES),
    )
    .option("--max-weight <n>", "give edges random weights from 1 to this", wholeNumber(1, 1e9))
    .option("--sites <n>", "how many sites", wholeNumber(1, MAX_SITES), 2)
    .option("--seed <n>", "the seed", wholeNumber(0), 1)
    .option("--out <folder>", "where to write (default: a folder named after the family)")
    .addHelpText("after", `\nFamilies:\n${families.join("\n")}`)
    .action(run);
}

function run(family: FamilyName, flags: Recipe & { out?: string }): void {
  const folder = flags.out ?? family;
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UsageError(
      `cannot make the folder ${folder} (${(error as NodeJS.ErrnoException).code}); choose another with --out`,
    );
  }
  const paths = Array.from({ length: flags.sites }, (_, site) => join(folder, `${siteLetters(site)}.csv`));
  const files = paths.map((path) => new AtomicFile(path));
  const weighted = flags.maxWeight !== undefined || "weighted" in FAMILIES[family];
  for (const file of files) file.write(weighted ? "source,target,weight\n" : "source,target\n");
  let count = 0;
  generate(family, flags, (site, u, v, weight) => {
    files[site].write(weighted ? `${u},${v},${weight}\n` : `${u},${v}\n`);
    count++;
  });
  for (const file of files) file.commit();
  print(`Wrote ${counted(count, "edge")} to ${paths.join(" ")}`);
}

/** a to z, then aa, ab and so on. */
function siteLetters(site: number): string {
  const letter = (index: number): string => String.fromCharCode(97 + index);
  return (site < 26 ? "" : letter(Math.floor(site / 26) - 1)) + letter(site % 26);
}
