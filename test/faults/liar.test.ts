// A peer that is honest up to some message, and then says random things that are all well formed. Noise decodes to
// such values, and only the check of a message's length would give it away, so that is turned off here.
import { beforeAll, test } from "vitest";
import { Random } from "../../src/graph/random.js";
import { linkPair, solve } from "../../src/index.js";
import { Coder } from "../../src/wire/coder.js";
import { frame } from "../../src/wire/frames.js";
import { RUNS, SEED, everyMethod, expectClean, smallGraphs } from "./harness.js";

const LIES = 30;

beforeAll(() => {
  const { finish } = Coder.prototype;
  Coder.prototype.finish = function () {
    return this.writing ? finish.call(this) : new Uint8Array(0);
  };
  return () => (Coder.prototype.finish = finish);
});

/** What each of two sites sends in an honest run. */
async function transcripts(problem, graphs) {
  const sent = [[], []];
  const links = linkPair().map((link, site) => ({
    ...link,
    send: (bytes) => (sent[site].push(bytes), link.send(bytes)),
  }));
  await Promise.all([solve(problem, graphs[0], [links[0]]), solve(problem, graphs[1], links[1])]);
  return sent;
}

test.each(everyMethod)("%s ends cleanly against a peer that lies", async (_, problem) => {
  const random = new Random(SEED);
  const lie = () => frame(Uint8Array.from({ length: 100 }, () => random.word()));
  for (let round = 0; round < 2 * RUNS; round++) {
    const graphs = await smallGraphs(problem, 2, SEED + round);
    const sent = await transcripts(problem, graphs);
    for (let trial = 0; trial < 30; trial++) {
      const site = trial % 2;
      const honest = sent[1 - site];
      // The preamble and the hello stay as they are. The first lie may start like the truth.
      const truths = 2 + random.below(honest.length - 2);
      const half = lie();
      half.set(honest[truths].subarray(1, 1 + random.below(Math.min(honest[truths].length, 50))), 1);
      const script = [...honest.slice(0, truths), half];
      let reads = 0;
      const link = {
        send() {},
        close() {},
        receive: async () => script[reads++] ?? (reads < truths + LIES ? lie() : null),
      };
      const options = { timeout: Infinity, maxVertices: 1000 };
      const outcome = await solve(problem, graphs[site], site ? link : [link], options).catch((error) => error);
      await expectClean([outcome], [graphs[site]], `round ${round}, trial ${trial}`);
    }
  }
});
