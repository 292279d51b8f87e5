// The cutting-plane framework on a problem of your own: two labs have each tested 50,000 parts, and want one linear
// rule that tells the good parts from the bad in both labs' records. They find it by sending a handful of records.
//
//   node examples/cutting-plane.js
import { linkPair, simulateFeasibility, solveFeasibility } from "edgewise";

/** Made-up records: three measurements from 0 to 999, and whether the part was good. */
function records(seed) {
  const measure = () => (seed = (seed * 48271) % 2147483647) % 1000;
  return Array.from({ length: 50_000 }, () => {
    const [a, b, c] = [measure(), measure(), measure()];
    return { values: [a, b, c], good: 3 * a - 2 * b + c < 900 };
  });
}

// The unknowns are three weights and a threshold. If any rule exists, we promise that there is some room around it.
const polytope = {
  bounds: [...Array(3).fill([-1000, 1000]), [-1_000_000, 1_000_000]],
  side: 0.001,
};

/** A good part scores at least 1 below the threshold, and a bad one at least 1 above it. */
function constraintOf({ values, good }) {
  const sign = good ? 1 : -1;
  return { terms: [...values, -1].map((value, index) => [index, sign * value]), bound: -1 };
}

/** A lab's oracle: of its own constraints, the one that a point violates most, or null. */
function oracleOf(own) {
  const constraints = own.map(constraintOf);
  return (point) => {
    let [worst, most] = [null, 0];
    for (const constraint of constraints) {
      const excess = constraint.terms.reduce((sum, [index, value]) => sum + value * point[index], -constraint.bound);
      if (excess > most) [worst, most] = [constraint, excess];
    }
    return worst;
  };
}

function show({ point, cuts, cost }) {
  const [a, b, c, threshold] = point?.map((value) => value.toFixed(2)) ?? [];
  console.log(point ? `A part is good if (${a}, ${b}, ${c}) . values < ${threshold}.` : "No rule fits both labs.");
  console.log(`That took ${cuts} constraints, ${cost.rounds} rounds and ${cost.bytes} bytes.`);
}

const [first, second] = [records(1), records(2)];

// Both labs in this process.
show(await simulateFeasibility(polytope, [oracleOf(first), oracleOf(second)]));

// One call for each lab, as on two machines, where the links would come from `listen` and `connect`.
// This time the second lab has a record that contradicts the rest.
const [hubEnd, otherEnd] = linkPair();
const [result] = await Promise.all([
  solveFeasibility(polytope, oracleOf(first), [hubEnd]),
  solveFeasibility(polytope, oracleOf([...second, { values: [200, 500, 300], good: false }]), otherEnd),
]);
show(result);
