#!/usr/bin/env node
import { main } from "./cli/main.js";
import { unescapeArguments } from "./cli/remote.js";

process.exitCode = await main(unescapeArguments(process.argv.slice(2)));

// After another site's fault nothing is left to print, and input that is still on its way must not hold up the exit.
if (process.exitCode === 3) setTimeout(() => process.exit(), 200).unref();
