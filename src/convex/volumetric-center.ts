// Vaidya's volumetric center: the point whose inscribed Dikin ellipsoid is largest.
//
// It is the analytic center in which each row weighs its leverage score at that very point, so many nearly equal rows
// count for little. Weights and point are brought to agree by turns. Rows of little leverage are dropped, and come back,
// at no cost on the wire, if the center ever violates them.
import { AnalyticCenter } from "./analytic-center.js";
import { Cholesky } from "./cholesky.js";
import type { Point } from "./polytope.js";

const LEAST_LEVERAGE = 0.005;
const MOST_REWEIGHTINGS = 6;
/** Reweighting stops when no weight is further than this from its leverage. */
const AGREEMENT = 0.05;

export class VolumetricCenter extends AnalyticCenter {
  override find(): Point | null {
    const { rows, weights, slacks, multipliers } = this;
    for (;;) {
      const active = weights.flatMap((weight, row) => (weight > 0 ? [row] : []));
      const solver = new Cholesky(rows, active);
      let leverages: Float64Array = new Float64Array(0);
      for (let turn = 1, gap = 1; gap > AGREEMENT && turn <= MOST_REWEIGHTINGS; turn++) {
        if (!this.converge(active, solver)) return null;
        leverages = solver.leverages(Float64Array.from(slacks, (slack) => 1 / (slack * slack)));
        gap = 0;
        for (const row of active) {
          // The barrier's true curvature is up to three times the one that these steps assume, so go half way.
          const weight = (weights[row] + Math.max(leverages[row], LEAST_LEVERAGE / 2)) / 2;
          gap = Math.max(gap, 2 * Math.abs(weight - weights[row]));
          multipliers[row] *= weight / weights[row];
          weights[row] = weight;
        }
      }

      const violated = weights.flatMap((weight, row) => (weight === 0 && this.room(row) <= 0 ? [row] : []));
      for (const row of violated) this.enter(row);
      if (violated.length > 0) continue;
      // The box and the first row stay, which keeps the polytope bounded.
      for (const row of active) if (row > 2 * rows.dimension && leverages[row] < LEAST_LEVERAGE) weights[row] = 0;
      return this.point();
    }
  }
}
