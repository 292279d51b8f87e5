import { afterEach, expect, test, vi } from "vitest";
import { ProgressLine } from "../../src/cli/progress.js";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

function shown(isTTY) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  vi.stubEnv("TERM", "xterm");
  const written = [];
  vi.spyOn(process, "stderr", "get").mockReturnValue({ isTTY, columns: 60, write: (text) => written.push(text) });
  const line = new ProgressLine();
  line.reading(1200);
  line.doing("waiting");
  vi.advanceTimersByTime(250);
  line.reading(undefined);
  for (let round = 1; round <= 1000; round++) line.round({ stage: "lazy", round, edgesRevealed: 7, bytes: 1500 });
  vi.advanceTimersByTime(250);
  line.end();
  return written.map((text) => text.replace("\x1b[K", ""));
}

test("a terminal gets one line, redrawn now and then and erased at the end", () => {
  expect(shown(true)).toEqual([
    "reading: 1,200 edges; waiting\r",
    "waiting\r",
    "lazy: round 1,000, 7 edges revealed, 1.5 KB\r",
    "",
  ]);
});

test("a pipe gets nothing", () => expect(shown(undefined)).toEqual([]));
