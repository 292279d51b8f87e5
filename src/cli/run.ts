// The command of one problem: it joins the input, the links and the outputs.
import { type Command, Option } from "commander";
import { type Definition, type Problem, type Result, flagOf, methodsOf, optionsOf, pose } from "../problems/problem.js";
import { simulate, solve } from "../problems/solve.js";
import { anyNumber } from "./flags.js";
import { type Input, type InputFlags, addInputOptions, addSplitOptions, openSites } from "./input.js";
import { type LinkFlags, addLinkOptions, planLinks } from "./links.js";
import { type OutputFlags, Outputs, addOutputOptions } from "./outputs.js";

type Flags = InputFlags & LinkFlags & OutputFlags & Record<string, unknown>;

export function addProblemCommand(program: Command, definition: Definition): void {
  const command = program
    .command(definition.name)
    .summary(definition.summary)
    .description(`Finds ${definition.summary}.`)
    .argument("<files...>", "this site's edges, or one file for each site to run them all here");
  command.optionsGroup("Problem:");
  const methodHelp = "lazy reveals few edges, ship sends them all, auto picks the cheaper";
  command.addOption(new Option("--method <name>", methodHelp).choices(methodsOf(definition)).default("auto"));
  for (const [key, { type, help, required }] of Object.entries(optionsOf(definition))) {
    const value = { flag: "", vertex: " <vertex>", integer: " <n>", number: " <x>" }[type];
    const option = new Option(flagOf(key) + value, required ? `${help} (required)` : help);
    command.addOption(type === "integer" || type === "number" ? option.argParser(anyNumber) : option);
  }
  addLinkOptions(command.optionsGroup("Sites:"));
  addSplitOptions(command);
  addInputOptions(command.optionsGroup("Input:"));
  addOutputOptions(command.optionsGroup("Output:"));
  command.action((files: string[], flags: Flags) => run(definition, files, flags));
}

async function run(definition: Definition, args: readonly string[], flags: Flags): Promise<void> {
  const plan = planLinks(args, flags);
  const outputs = new Outputs(definition, flags, plan.files);
  const input = openSites(plan.files, flags, { weights: definition.weighted });
  input.catch(() => {});
  const problem = await problemFrom(definition, flags, input);
  let result: Result;
  if (plan.open) {
    const mine = input.then(({ sites }) => sites[0]);
    const links = plan.open();
    result = await solve(problem, mine, await Promise.race([links, mine.then(() => links)]));
  } else {
    result = await simulate(problem, (await input).sites);
  }
  outputs.deliver(result);
}

/** It waits for the input only if a required option is missing, since the file may declare it. */
async function problemFrom(definition: Definition, flags: Flags, input: Promise<Input>): Promise<Problem> {
  const options: Record<string, unknown> = { method: flags.method };
  for (const [key, { required }] of Object.entries(optionsOf(definition))) {
    options[key] = flags[key] ?? (required ? (await input).declared[key] : undefined);
  }
  return pose(definition, options);
}
