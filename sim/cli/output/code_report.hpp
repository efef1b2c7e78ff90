// What `fecsim code` prints.
#pragma once

#include "codes/analysis/report.hpp"
#include "codes/graph/graph_report.hpp"

namespace fecsim {

// Of a code with feedback, which has no one distance or matrix. Its n and rate are those of the first transmission.
std::string transmissions_report(const Code& code, bool as_json);
// Of a stream of blocks, which the bounds on one block do not bind.
std::string stream_report(const Code& code, bool as_json);

// `t` is the radius of the code's decoder, if it has one.
std::string report_as_json(const Code& code, const Report& report, std::optional<size_t> t,
                           const std::optional<GraphReport>& graph);
std::string report_as_text(const Code& code, const Report& report, std::optional<size_t> t,
                           const std::optional<GraphReport>& graph);

}  // namespace fecsim
