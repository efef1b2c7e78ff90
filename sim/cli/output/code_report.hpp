// What `fecsim code` prints.
#pragma once

#include "codes/analysis/report.hpp"
#include "codes/graph/graph_report.hpp"

namespace fecsim {

// `t` is the radius of the code's decoder, if it has one.
std::string report_as_json(const Code& code, const Report& report, std::optional<size_t> t,
                           const std::optional<GraphReport>& graph);
std::string report_as_text(const Code& code, const Report& report, std::optional<size_t> t,
                           const std::optional<GraphReport>& graph);

}  // namespace fecsim
