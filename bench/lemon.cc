// Times LEMON on a whole graph. Usage: lemon PROBLEM < edges, where the input is n and m as 32-bit integers followed by
// m triples of tail, head and weight. It prints the best milliseconds of five to build the graph and to solve.
#include <lemon/bellman_ford.h>
#include <lemon/connectivity.h>
#include <lemon/dijkstra.h>
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

using namespace lemon;

static double now() {
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

int main(int, char** arguments) {
  const std::string problem = arguments[1];
  int sizes[2];
  if (std::fread(sizes, 4, 2, stdin) != 2) return 1;
  const int n = sizes[0], m = sizes[1];
  std::vector<int> edges(3 * size_t(m));
  if (std::fread(edges.data(), 4, edges.size(), stdin) != edges.size()) return 1;

  double building = 1e18, solving = 1e18;
  long long value = 0;
  for (int repeat = 0; repeat < 5; repeat++) {
    const double start = now();
    double built;
    if (problem == "matching" || problem == "bipartite-matching") {
      SmartGraph graph;
      for (int v = 0; v < n; v++) graph.addNode();
      for (int e = 0; e < m; e++) graph.addEdge(graph.nodeFromId(edges[3 * e]), graph.nodeFromId(edges[3 * e + 1]));
      built = now();
      MaxMatching<SmartGraph> matching(graph);
      matching.run();
      value = matching.matchingSize();
    } else {
      SmartDigraph graph;
      for (int v = 0; v < n; v++) graph.addNode();
      for (int e = 0; e < m; e++) graph.addArc(graph.nodeFromId(edges[3 * e]), graph.nodeFromId(edges[3 * e + 1]));
      SmartDigraph::ArcMap<long long> weights(graph);
      bool negative = false;
      for (int e = 0; e < m; e++) negative |= (weights[graph.arcFromId(e)] = edges[3 * e + 2]) < 0;
      built = now();
      auto sumOfDistances = [&](auto&& search) {
        search.run(graph.nodeFromId(0));
        long long sum = 0;
        for (SmartDigraph::NodeIt v(graph); v != INVALID; ++v) sum += search.reached(v) ? search.dist(v) : 0;
        return sum;
      };
      SmartDigraph::NodeMap<int> components(graph);
      if (problem == "scc") value = stronglyConnectedComponents(graph, components);
      else if (negative) value = sumOfDistances(BellmanFord<SmartDigraph, decltype(weights)>(graph, weights));
      else value = sumOfDistances(Dijkstra<SmartDigraph, decltype(weights)>(graph, weights));
    }
    building = std::min(building, built - start);
    solving = std::min(solving, now() - built);
  }
  std::printf("%f %f %lld\n", building, solving, value);
}
