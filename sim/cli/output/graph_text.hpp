// The part of `fecsim code` that is about a Tanner graph.
#pragma once

#include "codes/graph/graph_report.hpp"
#include "sim/cli/output/json.hpp"

namespace fecsim {

void add_graph(const GraphReport& report, JsonOutput& object);
// `rate` is that of the code as it is sent.
std::string graph_text(const GraphReport& report, double rate);

}  // namespace fecsim
