import { byteSize, counted } from "../graph/errors.js";
import type { Definition, Result } from "../problems/problem.js";

/** A result for a person: the answer, the certificate, and the cost beside that of shipping. */
export function summarize(definition: Definition, result: Result): string {
  const { answer, certificate } = definition.describe(result);
  return [answer, `Checked: ${certificate}`, ...costLines(result)].join("\n");
}

function costLines({ cost: { bytes, rounds, edgesRevealed, shipBytes, nameBytes, stages }, method }: Result): string[] {
  if (bytes === 0) return ["Sent nothing: there is one site. Give a second file, --split, --listen or --connect."];
  const sent = `Sent ${byteSize(bytes)} in ${counted(rounds, "round")}, revealing ${counted(edgesRevealed, "edge")}.`;
  if (stages.at(0)?.name === "ship") {
    return [method === "ship" ? sent : `${sent} The edges were shipped, which looked cheaper on a graph this sparse.`];
  }
  const shipping = shipBytes + nameBytes;
  const ratio = shipping / bytes;
  // The estimate leaves out what every run pays, which on a small graph is most of the bytes.
  const saving = ratio >= 1.5 ? `, ${ratio.toFixed(ratio < 10 ? 1 : 0)} times as much` : ", plus handshake and answer";
  const lines = [
    shipBytes === 0 ? sent : `${sent} Shipping the edges would take about ${byteSize(shipping)}${saving}.`,
  ];
  if (stages.length > 1) {
    lines.push(
      `Stages: ${stages.map((stage) => `${stage.name} (${byteSize(stage.bytes)}, ${counted(stage.rounds, "round")})`).join(", ")}.`,
    );
  }
  return lines;
}
